// Direct manipulation in a layered graph.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { contentOf } from '../support/two-people.js';
import { IN_FIREFOX } from './browser.js';
import { FORK, becomes, centreOf, chains, drag, find, node, notice, onEdge, press, saved } from './editor-page.js';
import { select, setUp, shows, typeLabel, visit } from './editor-page.js';

const { daemon, browser, graphOf, start } = await setUp();

const LANES = {
  options: { direction: 'LR', routing: 'orthogonal' },
  nodes: ['one', 'two', 'three'].flatMap((id, index) => [
    { id, label: id, kind: 'lane', index },
    { id: 'abc'[index], label: 'abc'[index], parent: id },
  ]),
  edges: chains('a b c').edges,
};

const edgesOf = (graph) => contentOf(graph).filter((fact) => fact.includes('>'));
const parentsOf = (graph) => [...'abc'].map((id) => graph.nodes.get(id).parent);
const rulesOf = (graph) => [...graph.constraints.values()].map(({ type, before }) => before ?? type);

test('a node is inserted into an edge, by a key and by a drop', async (t) => {
  const { graph, page } = await start(t, chains('a b', 'loose'));
  await page.mouse.click(...(await onEdge(page, 'a-b')));
  await press(page, 'i');
  await typeLabel(page, 'new');
  await shows(page, graph, 4, 2);
  await drag(page, await centreOf(node(page, 'loose')), await onEdge(page, 'a-b'));
  await becomes(() => edgesOf(graph), ['a>loose', 'loose>new', 'new>b']);
  await press(page, 'Control+z');
  await becomes(() => edgesOf(graph), ['a>new', 'new>b']);
});

test('the ends of an edge go to other nodes, by mouse and by keyboard', async (t) => {
  const { graph, page } = await start(t, chains('a b', 'c', 'd'));
  await page.mouse.click(...(await onEdge(page, 'a-b')));
  for (const [end, label, result] of [
    ['target', 'c', 'a>c'],
    ['source', 'd', 'd>c'],
  ]) {
    await drag(page, await centreOf(page.locator(`[data-handle=${end}]`)), await centreOf(node(page, label)));
    await becomes(() => edgesOf(graph), [result]);
    await shows(page, graph, 4, 1);
  }
  await press(page, 'c');
  await find(page, 'b');
  await press(page, 'Enter');
  await becomes(() => [edgesOf(graph), [...graph.edges.keys()]], [['d>b'], ['a-b']]);
});

test('nodes are duplicated, and cut and pasted into another graph, with their edges and rules', async (t) => {
  const { graph, page } = await start(t, { ...FORK, constraints: [{ type: 'order', before: 'left', after: 'right' }] });
  const whole = contentOf(graph);
  await press(page, 'Control+a', 'Control+d');
  await shows(page, graph, 6, 4);
  await press(page, 'Control+x');
  await shows(page, graph, 3, 2);
  assert.ok(graph.nodes.has('top'), 'the copy was selected, and so was cut');
  const other = await graphOf(t, chains(), 'pasted into');
  await page.goto(`${daemon.url}/?graph=pasted into`);
  await page.getByText('An empty graph').waitFor();
  await press(page, 'Control+v');
  await becomes(() => [contentOf(other), other.constraints.size], [whole, 1]);
});

test('keys that need a selection do nothing without one', async (t) => {
  const { graph, page } = await start(t);
  await press(page, ...'icposrx', 'Delete', 'Alt+ArrowDown', 'Control+d');
  await select(page, 'left');
  await saved(page, graph);
  assert.deepEqual([graph.version, await page.locator('.notice').count()], [1, 0]);
});

test('a finger renames a node with two taps', { skip: IN_FIREFOX }, async (t) => {
  const { graph, page } = await start(t, FORK, { hasTouch: true, viewport: { width: 375, height: 667 } });
  const [x, y] = await centreOf(node(page, 'left'));
  const device = await page.context().newCDPSession(page);
  // The times are given, since a busy machine would stretch them.
  const now = Date.now() / 1000;
  for (const [i, type] of ['touchStart', 'touchEnd', 'touchStart', 'touchEnd'].entries())
    await device.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: i % 2 ? [] : [{ x, y }],
      timestamp: now + i / 20,
    });
  await typeLabel(page, 'tapped');
  await becomes(() => graph.nodes.get('left').label, 'tapped');
  const share = await page.getByRole('button', { name: 'Share' }).boundingBox();
  assert.ok(share.x + share.width <= 375, 'the header fits');
});

test('lanes are reordered by their titles', async (t) => {
  const { graph, page } = await start(t, LANES);
  const title = (lane) => centreOf(node(page, lane).locator('text'));
  await drag(page, await title('one'), await title('three'));
  const order = () => [...graph.nodes.values()].filter(({ kind }) => kind === 'lane').sort((a, b) => a.y - b.y);
  await becomes(() => order().map(({ id }) => id), ['two', 'three', 'one']);
});

test('steps of several lanes keep them in a short drag, and Alt and an arrow changes the lane', async (t) => {
  const { graph, page } = await start(t, LANES);
  await select(page, 'a', 'b', 'c');
  const [x, y] = await centreOf(node(page, 'b'));
  await drag(page, [x, y], [x, y + 8]);
  await saved(page, graph);
  assert.deepEqual(parentsOf(graph), ['one', 'two', 'three']);
  await select(page, 'a');
  await press(page, 'Alt+ArrowDown');
  await becomes(() => parentsOf(graph), ['two', 'two', 'three']);
});

test('steps of two lanes are not grouped', async (t) => {
  const { graph, page } = await start(t, LANES);
  await select(page, 'a', 'b');
  await press(page, 'g');
  await notice(page, '“a” is in “one” and “b” is in “two”');
  assert.equal(graph.version, 1);
});

test('a double click labels a short edge, restores once, and opens one label on a plus', async (t) => {
  const { graph, page } = await start(t, { ...chains('a b'), options: { layer_spacing: 24 } });
  await select(page, 'a');
  await page.mouse.dblclick(...(await onEdge(page, 'a-b')));
  await typeLabel(page, 'yes');
  await becomes(() => graph.edges.get('a-b').label, 'yes');
  await press(page, 'h');
  await page.getByRole('button', { name: /^1 / }).click();
  await page.getByRole('button', { name: 'Restore' }).dblclick();
  await saved(page, graph);
  assert.deepEqual([graph.version, await page.locator('#label-input').isVisible()], [3, false]);
  await select(page, 'b');
  await page.locator('[data-handle=connect]').dblclick();
  await typeLabel(page, 'c');
  await saved(page, graph);
  assert.deepEqual(contentOf(graph), ['a', 'a>b', 'b', 'b>c', 'c']);
});

test('an area is kept in its order on screen, once, and two layers get a hint', async (t) => {
  const { graph, page } = await start(t, {
    ...FORK,
    constraints: [{ id: 'swap', type: 'order', before: 'right', after: 'left' }],
  });
  await graph.edit([{ op: 'remove_constraint', id: 'swap' }]);
  await shows(page, graph, 3, 2);
  const [first, last] = [await node(page, 'right').boundingBox(), await node(page, 'left').boundingBox()];
  await page.keyboard.down('Shift');
  await drag(page, [first.x - 9, first.y - 9], [last.x + last.width + 9, last.y + last.height + 9]);
  await page.keyboard.up('Shift');
  await press(page, 'o', 'o');
  await notice(page, 'such a rule already');
  await becomes(() => rulesOf(graph), ['right']);
  await select(page, 'top', 'left');
  await press(page, 'o');
  await notice(page, 'only within one layer');
  await press(page, 'y');
  await becomes(() => rulesOf(graph), ['right', 'same_layer', 'top']);
});

test('Find matches across lines and on edges, and otherwise selects nothing', async (t) => {
  const { page } = await start(t, {
    nodes: [{ id: 'a', label: 'Check\nthe stock' }, { id: 'b' }],
    edges: [{ id: 'ab', source: 'a', target: 'b', label: 'in time' }],
  });
  const selected = () =>
    page.locator('#world .selected').evaluateAll((all) => all.map(({ dataset }) => dataset.node ?? dataset.edge));
  for (const [text, expected] of [
    ['check the', ['a']],
    ['TIME', ['ab']],
    ['stocking', []],
  ]) {
    await page.getByPlaceholder('Find').fill(text);
    await becomes(selected, expected);
  }
});

test('the side panel cancels with Esc, speaks in labels, and shows that a list goes on', async (t) => {
  const nodes = Array.from({ length: 35 }, (_, i) => ({ id: `id${i}`, label: `Step ${i}` }));
  const constraints = nodes.map(({ id }) => ({ type: 'movement', node: id, k: 0.5 }));
  const { graph, page } = await start(t, { nodes, edges: [], constraints });
  await page.getByRole('button', { name: 'And 5 more' }).click();
  assert.equal(await page.locator('#rules li').count(), 35);
  await page.getByLabel('Gap between nodes').fill('1e12');
  await press(page, 'Tab');
  await notice(page, 'The gap between nodes');
  await press(page, 'Escape');
  await find(page, 'Step 3');
  await page.locator('#selection [name=label]').fill('never');
  await press(page, 'Escape');
  await saved(page, graph);
  assert.deepEqual([graph.version, await page.locator('#selection [name=label]').inputValue()], [1, 'Step 3']);
});

test('the address of a deleted graph makes none', async (t) => {
  const { page } = await start(t);
  const client = new Client({ url: daemon.url });
  await client.drop(t.name);
  for (const each of [page, await visit(t, browser, page.url())])
    await each.getByText('There is no such graph').waitFor();
  await assert.rejects(client.get(t.name), { kind: 'not_found' });
});

test('a phone that follows keeps new nodes clear of the panels, and has Find', async (t) => {
  const { graph, page } = await start(t, chains('n0'), { suffix: '&view', viewport: { width: 375, height: 667 } });
  for (let i = 1; i < 9; i++) {
    await graph.edit([
      { op: 'add_node', id: `n${i}` },
      { op: 'add_edge', source: `n${i - 1}`, target: `n${i}` },
    ]);
    await shows(page, graph, i + 1, i);
    const [last, footer] = [await node(page, `n${i}`).boundingBox(), await page.locator('#footer').boundingBox()];
    assert.ok(last.y + last.height < footer.y);
  }
  assert.ok(await page.getByPlaceholder('Find').isVisible());
  assert.ok((await page.locator('#graph-name').boundingBox()).width > 150);
});
