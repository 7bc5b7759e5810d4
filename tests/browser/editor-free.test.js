// The free arrangement.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { becomes, centreOf, chains, drag, find, node, notice, onEdge, press, saved } from './editor-page.js';
import { select, setUp, shows } from './editor-page.js';

const { start } = await setUp();

const FREE = { arrangement: 'free', routing: 'orthogonal' };
/** The zoom at which a small drawing opens. */
const ZOOM = 1.25;

const placeOf = (graph, id) => [graph.nodes.get(id).x, graph.nodes.get(id).y];

function placed(places, ...lists) {
  const { nodes, edges } = chains(...lists);
  const at = ({ id }) => ({ x: places[id][0], y: places[id][1], width: 80, height: 40 });
  return { options: FREE, nodes: nodes.map((each) => ({ ...each, ...at(each) })), edges };
}

test('going free moves nothing, and then a node stays where it is dropped, or in line', async (t) => {
  const { graph, page } = await start(t);
  const [top, [left, level]] = [placeOf(graph, 'top'), placeOf(graph, 'left')];
  await page.getByRole('radio', { name: 'Free' }).click();
  await saved(page, graph);
  assert.deepEqual([graph.options.arrangement, placeOf(graph, 'top')], ['free', top]);
  const [x, y] = await centreOf(node(page, 'left'));
  await drag(page, [x, y], [x - 100 * ZOOM, y + 60 * ZOOM]);
  await becomes(() => placeOf(graph, 'left'), [Math.round(left - 100), level + 60]);
  await shows(page, graph, 3, 2);
  await page.mouse.down();
  await page.mouse.move(x - 100 * ZOOM, y + 4, { steps: 4 });
  await page.locator('#guides .alignment').waitFor({ state: 'attached' });
  await page.mouse.up();
  await becomes(() => graph.nodes.get('left').y, level);
});

test('others make room while a node is dragged, and Esc puts all back', async (t) => {
  const { graph, page } = await start(t, placed({ a: [0, 0], b: [200, 0] }, 'a', 'b'));
  const [x, y] = await centreOf(node(page, 'b'));
  await node(page, 'a').hover();
  await page.mouse.down();
  await page.mouse.move(x - 30, y, { steps: 4 });
  await becomes(async () => (await node(page, 'b').getAttribute('transform')) !== 'translate(200,0)', true);
  await press(page, 'Escape');
  await shows(page, graph, 2, 0);
  assert.equal(graph.version, 1);
});

test('a drop that layers cannot honour says why, and one click makes it so', async (t) => {
  const { graph, page } = await start(t, chains('a b c'));
  const [from, [x, y]] = [await centreOf(node(page, 'b')), await centreOf(node(page, 'a'))];
  const [[left], [, top]] = [placeOf(graph, 'b'), placeOf(graph, 'a')];
  await drag(page, from, [x + 160 * ZOOM, y]);
  await notice(page, 'its edge keeps it after “a”');
  await page.getByRole('button', { name: 'Arrange freely' }).click();
  await becomes(() => [graph.options.arrangement, ...placeOf(graph, 'b')], ['free', Math.round(left + 160), top]);
});

test('a route is bent by hand, taken back beside another’s edit, and handed back', async (t) => {
  const { graph, page } = await start(t, placed({ a: [0, 0], b: [0, 200] }, 'a b'));
  const { points } = graph.edges.get('a-b');
  const reach = () => Math.max(...graph.edges.get('a-b').points.map(([x]) => x));
  const [x, y] = await onEdge(page, 'a-b');
  await page.mouse.click(x, y);
  await page.locator('[data-handle=bend]').waitFor();
  await drag(page, [x, y], [x + 100 * ZOOM, y]);
  await becomes(() => Math.round(reach()), 140);
  await graph.edit([{ op: 'update_node', id: 'a', data: 1 }]);
  await press(page, 'Control+z');
  await becomes(() => graph.edges.get('a-b').points, points);
  await press(page, 'Control+Shift+z');
  await becomes(() => Math.round(reach()), 140);
  await page.getByRole('button', { name: 'Reroute' }).click();
  await becomes(() => graph.edges.get('a-b').points, points);
});

test('a label is dragged, which in an automatic graph needs a yes', async (t) => {
  const { graph, page } = await start(t, {
    ...chains('a b'),
    edges: [{ id: 'e', source: 'a', target: 'b', label: 'on' }],
  });
  const { label_x: left } = graph.edges.get('e');
  const [x, y] = await centreOf(page.locator('[data-edge=e] text'));
  await drag(page, [x, y], [x + 40 * ZOOM, y]);
  await notice(page, 'places the labels itself');
  await press(page, 'y');
  await becomes(() => [graph.options.arrangement, graph.edges.get('e').label_x], ['free', Math.round(left + 40)]);
});

test('tidying a selection leaves the rest', async (t) => {
  const { graph, page } = await start(t, placed({ a: [0, 0], b: [170, -90], far: [500, 33] }, 'a b', 'far'));
  await select(page, 'a', 'b');
  await press(page, 't');
  await becomes(() => graph.nodes.get('b').y > graph.nodes.get('a').y, true);
  assert.deepEqual(placeOf(graph, 'far'), [500, 33]);
});

test('free lanes change places with their members', async (t) => {
  const lanes = ['one', 'two'].map((id, index) => ({ id, label: id, kind: 'lane', index }));
  const nodes = [...lanes, { id: 'a', parent: 'one' }, { id: 'b', parent: 'two' }];
  const { graph, page } = await start(t, { options: { ...FREE, direction: 'LR' }, nodes, edges: chains('a b').edges });
  const { y } = graph.nodes.get('one');
  await find(page, 'one');
  await press(page, 'Alt+ArrowDown');
  await becomes(() => [graph.nodes.get('two').y, graph.nodes.get('b').y < graph.nodes.get('a').y], [y, true]);
});
