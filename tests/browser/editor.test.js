import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { eventually, startDaemon } from '../support/daemon.js';
import { FORK, addAfter, becomes, centreOf, chains, drag, find, node, notice, press, setUp } from './editor-page.js';
import { download, shows, typeLabel, visit } from './editor-page.js';

const { daemon, browser, pageOf, start } = await setUp();

test('a newcomer starts from an example, finds it listed, and deletes it', async (t) => {
  const page = await visit(t, browser, daemon.url);
  await page.getByRole('button', { name: /Release pipeline/ }).click();
  await node(page, 'Staging').waitFor();
  await page.getByRole('link', { name: 'All graphs' }).click();
  await page.getByRole('button', { name: 'Delete release' }).click();
  await page.getByRole('button', { name: 'Delete', exact: true }).click();
  await eventually(async () => assert.deepEqual(await new Client({ url: daemon.url }).list(), []));
});

test('two pages edit one graph by mouse, and agree', async (t) => {
  const { graph, page } = await start(t, { nodes: [], edges: [] });
  const other = await pageOf(t);
  await page.mouse.dblclick(400, 300);
  await typeLabel(page, 'first');
  await shows(other, graph, 1, 0);
  await node(other, 'first').hover();
  await other.locator('[data-handle=connect]').click();
  await typeLabel(other, 'second');
  await shows(page, graph, 2, 1);
  await drag(page, await centreOf(page.locator('[data-handle=connect]')), await centreOf(node(page, 'second')));
  await shows(other, graph, 2, 2);
  await node(other, 'first').dblclick();
  await typeLabel(other, 'renamed');
  await node(page, 'renamed').waitFor();
  for (const each of [page, other]) await shows(each, graph, 2, 2);
});

test('the daemon restarts under two pages, and they carry on', async (t) => {
  const { graph, page } = await start(t);
  const other = await pageOf(t);
  await shows(other, graph, 3, 2);
  await daemon.stop('SIGKILL');
  await addAfter(page, 'left', 'while away');
  await page.getByText('Offline. 1 edit will be sent').waitFor();
  await daemon.start();
  await addAfter(other, 'while away', 'afterwards');
  for (const each of [page, other]) await shows(each, graph, 5, 4);
  assert.equal(graph.version, 3);
});

test('a dragged node stays, through a later edit and a reload', async (t) => {
  const { graph, page } = await start(t);
  const [x, y] = await centreOf(node(page, 'right'));
  await drag(page, await centreOf(node(page, 'left')), [x + 200, y]);
  await eventually(() => assert.ok(graph.nodes.get('left').x > graph.nodes.get('right').x));
  await shows(page, graph, 3, 2);
  assert.ok(Math.abs((await centreOf(node(page, 'left')))[0] - (x + 200)) < 3, 'it is where it was dropped');
  const dropped = graph.nodes.get('left');
  await addAfter(page, 'right', 'more');
  await shows(page, graph, 4, 3);
  await page.reload();
  await shows(page, graph, 4, 3);
  assert.deepEqual(graph.nodes.get('left'), dropped);
});

test('a node is resized by its corner, and dragged into a group', async (t) => {
  const { graph, page } = await start(t, {
    nodes: [{ id: 'box', kind: 'group' }, { id: 'in', parent: 'box' }, { id: 'out' }],
    edges: [],
  });
  await node(page, 'out').click();
  const [x, y] = await centreOf(page.locator('[data-handle=resize]'));
  await drag(page, [x, y], [x + 50, y + 25]);
  await eventually(() => assert.deepEqual([graph.nodes.get('out').width, graph.nodes.get('out').height], [120, 60]));
  await shows(page, graph, 3, 0);
  await drag(page, await centreOf(node(page, 'out')), await centreOf(node(page, 'in')));
  await eventually(() => assert.equal(graph.nodes.get('out').parent, 'box'));
});

test('markup in a label, an id or a name stays text <img src=x>', async (t) => {
  const markup = '<img src=x onerror="document.title=1"><b>&amp;';
  const { graph, page } = await start(t, {
    nodes: [{ id: markup, label: markup, data: { style: { fill: 'url(x)' } } }],
    edges: [{ source: markup, target: markup, label: markup }],
    constraints: [{ type: 'pin', node: markup }],
  });
  await shows(page, graph, 1, 1);
  assert.deepEqual(await page.locator('#world text').allTextContents(), [markup, markup]);
  assert.equal(await page.locator('#rules').textContent(), `${markup} is pinned`);
  assert.equal(await page.locator('#graph-name').textContent(), t.name);
  assert.equal(await page.locator('img[src=x]').count(), 0);
});

test('a label wraps to the width that its node was given', async (t) => {
  const label = 'check the stock and the price';
  const { page } = await start(t, { nodes: [{ id: 'a', label, width: 110, height: 60 }], edges: [] });
  await node(page, label).waitFor();
  assert.deepEqual(await page.locator('#world tspan').allTextContents(), ['check the stock', 'and the price']);
});

test('an imported line is dashed only where its style says so', async (t) => {
  const edges = ['solid', 'dashed'].map((dash) => ({ id: dash, source: 'a', target: 'b', data: { style: { dash } } }));
  const { graph, page } = await start(t, { nodes: [{ id: 'a' }, { id: 'b' }], edges });
  await shows(page, graph, 2, 2);
  assert.equal(await page.locator('#world .dashed').getAttribute('data-edge'), 'dashed');
});

test('a weak edge is dashed, as in the exported picture', async (t) => {
  const edges = [false, true].map((weak) => ({ id: weak ? 'message' : 'flow', source: 'a', target: 'b', weak }));
  const { graph, page } = await start(t, { nodes: [{ id: 'a' }, { id: 'b' }], edges });
  await shows(page, graph, 2, 2);
  assert.equal(await page.locator('#world .dashed').getAttribute('data-edge'), 'message');
});

test('a delta touches only the elements that it changes', async (t) => {
  const { graph, page } = await start(t);
  await shows(page, graph, 3, 2);
  await page.evaluate(() => {
    window.touched = new Set();
    const note = ({ target }) => window.touched.add(target.closest('[data-node], [data-edge]')?.dataset.node);
    const observer = new MutationObserver((records) => records.forEach(note));
    for (const layer of document.querySelectorAll('#nodes, #edges')) {
      observer.observe(layer, { subtree: true, childList: true, attributes: true });
    }
  });
  await graph.edit([{ op: 'update_node', id: 'left', data: { style: { fill: '#ff0000' } } }]);
  await eventually(async () => assert.deepEqual(await page.evaluate(() => [...window.touched]), ['left']));
});

test('a graph is built, constrained and pruned by keyboard alone', async (t) => {
  const { graph, page } = await start(t);
  await press(page, '/', 'l', 'e', 'Enter', 'Shift+ArrowRight', 'o', 's');
  await eventually(() =>
    assert.deepEqual(
      [...graph.constraints.values()].map(({ type }) => type),
      ['order', 'same_layer'],
    ),
  );
  await press(page, 'g');
  await typeLabel(page, 'pair');
  await shows(page, graph, 4, 2);
  assert.equal(graph.nodes.get(graph.nodes.get('right').parent).label, 'pair');
  await press(page, '/', 't', 'o', 'Enter', 'e', 'Delete');
  await shows(page, graph, 4, 1);
  await press(page, '/', 't', 'o', 'Enter', 'c', 'ArrowDown', 'Enter');
  await shows(page, graph, 4, 2);
  await press(page, 'p');
  await page.locator('#world .pin').waitFor();
});

test('a refused edit says what is in the way', async (t) => {
  const { graph, page } = await start(t, { ...FORK, constraints: [{ type: 'order', before: 'left', after: 'right' }] });
  await node(page, 'right').click();
  await node(page, 'left').click({ modifiers: ['Shift'] });
  await page.getByRole('button', { name: 'Keep order' }).click();
  assert.match(await page.getByRole('alert').textContent(), /refused.*left before right/);
  assert.equal(graph.version, 1);
});

test('undo takes back my edit and keeps the later one of another', async (t) => {
  const { graph, page } = await start(t);
  await addAfter(page, 'left', 'mine');
  await shows(page, graph, 4, 3);
  await graph.edit([{ op: 'add_node', id: 'theirs' }]);
  await page.keyboard.press('Control+z');
  await shows(page, graph, 4, 2);
  assert.ok(graph.nodes.has('theirs'));
});

test('the history shows an old version, exports it and restores it', async (t) => {
  const { graph, page } = await start(t);
  await page.getByRole('radio', { name: 'Right' }).click();
  await eventually(() => assert.equal(graph.options.direction, 'LR'));
  await graph.edit([{ op: 'remove_node', id: 'left' }]);
  await shows(page, graph, 2, 1);
  await page.keyboard.press('h');
  await page.getByRole('slider', { name: 'Version' }).fill('1');
  await node(page, 'left').waitFor();
  assert.deepEqual(JSON.parse(await download(page, 'JSON')), await graph.get(1));
  assert.match(await download(page, 'SVG'), /<svg.*>left</s);
  await page.getByRole('button', { name: 'Restore' }).click();
  await shows(page, graph, 3, 2);
  assert.deepEqual([graph.version, graph.options.direction], [4, 'TB']);
});

test('the shared view follows the graph and cannot change it', async (t) => {
  const { graph, page } = await start(t);
  await page.getByRole('button', { name: 'Share' }).click();
  const viewer = await visit(t, browser, await page.getByLabel('View only').inputValue());
  await node(viewer, 'left').click();
  await viewer.keyboard.press('Delete');
  await graph.edit([{ op: 'add_node', id: 'later' }]);
  await shows(viewer, graph, 4, 2);
  assert.equal(await viewer.getByRole('button', { name: 'Tidy' }).count(), 0);
});

test('of 5,000 nodes, only those in view have elements', async (t) => {
  const nodes = Array.from({ length: 5000 }, (_, i) => ({ id: `n${i}` }));
  const { page } = await start(t, {
    nodes,
    edges: nodes.slice(70).map(({ id }, i) => ({ source: `n${i}`, target: id })),
  });
  await page.locator('#overview').waitFor();
  await page.getByLabel('Find a node or an edge').fill('n2535');
  await node(page, 'n2535').waitFor();
  assert.ok((await page.locator('#world [data-node]').count()) < 600);
});

test('it asks for the token until it gets the right one', async (t) => {
  const guarded = await startDaemon({ token: 'open-sesame' });
  t.after(() => guarded.stop());
  (await new Client({ url: guarded.url, token: 'open-sesame' }).open('secret')).close();
  const page = await visit(t, browser, `${guarded.url}/?graph=secret`);
  for (const [token, outcome] of [
    ['guess', 'That token was not accepted.'],
    ['open-sesame', 'An empty graph'],
  ]) {
    await page.getByPlaceholder('Token').fill(token);
    await page.keyboard.press('Enter');
    await page.getByText(outcome).waitFor();
  }
});

test('an old version comes into view, and only kept ones are offered', async (t) => {
  const forgetful = await startDaemon({ flags: ['--keep-versions', '3'] });
  t.after(() => forgetful.stop());
  const graph = await new Client({ url: forgetful.url }).open('g');
  t.after(() => graph.close());
  for (const count of [1, 2, 40, 3, 4])
    await graph.sync(chains(Array.from({ length: count }, (_, i) => `n${i}`).join(' ')));
  const page = await visit(t, browser, `${forgetful.url}/?graph=g`);
  await page.getByRole('button', { name: 'History' }).click();
  await becomes(() => page.locator('#versions li').count(), 3);
  await press(page, 'Home');
  await page.getByText('Version 3 of 5').waitFor();
  await eventually(async () => {
    const [last, panel] = [await node(page, 'n39').boundingBox(), await page.locator('#history').boundingBox()];
    assert.ok(last.y < panel.y);
  });
  assert.equal(await page.getByRole('alert').count(), 0);
});

test('a refusal names nodes by their labels', async (t) => {
  const nodes = [
    { id: 'k1', label: 'Box', kind: 'group' },
    { id: 'k2', label: 'Step' },
  ];
  const { page } = await start(t, { nodes, edges: [] });
  await find(page, 'Box');
  await press(page, '/', 'S', 't', 'Shift+Enter', 'o');
  assert.doesNotMatch(await page.getByRole('alert').textContent(), /k1|k2|constraint/);
  await notice(page, '“Box”');
});
