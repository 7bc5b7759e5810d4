// The hook in the free arrangement, where positions are the application's.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../support/daemon.js';
import { startProxy } from '../support/proxy.js';
import { addTo, at, chain, dragBy, edge, node, setUp, shownIn, showsGraph, stateOf } from './react-flow-user.js';

const { daemon, start, graphOf } = await setUp();

const options = { arrangement: 'free' };
const DRAWN = { nodes: [node('a'), node('b', at(213, 117)), node('c', at(-40, 260))], edges: chain('a b c').edges };
const cornerOf = ({ x, y }) => [x, y];

test('given positions and drags are kept, and a placed one reaches the state', async (t) => {
  const [graph, page] = [await graphOf(t), await start(t, DRAWN, { options })];
  const { nodes } = await showsGraph(page, graph, 'a b c');
  assert.deepEqual([nodes.a, nodes.b, nodes.c].flatMap(cornerOf), [0, 0, 213, 117, -40, 260]);

  await dragBy(page, 'b', [100, -20]);
  await eventually(() => assert.deepEqual(cornerOf(graph.nodes.get('b')), [313, 97]));
  await addTo(page, { nodes: [node('new'), node('dropped', at(500, 400))], edges: [edge('c', 'new')] });
  const later = await showsGraph(page, graph, 'a b c new dropped');
  assert.deepEqual([later.nodes.b, later.nodes.dropped].flatMap(cornerOf), [313, 97, 500, 400]);
  assert.ok(later.nodes.new.y > 300);
  await eventually(async () =>
    assert.deepEqual(cornerOf((await stateOf(page, 'new')).position), cornerOf(later.nodes.new)),
  );
});

test('a sub-flow keeps its place and size, and takes its members along in a drag', async (t) => {
  const sub = node('sub', { type: 'group', ...at(100, 100), style: { width: 300, height: 200 } });
  const flow = {
    nodes: [sub, node('a', { parentId: 'sub', ...at(50, 60) }), node('b', at(0, 400))],
    edges: [edge('a', 'b')],
  };
  const [graph, page] = [await graphOf(t), await start(t, flow, { options })];
  assert.deepEqual((await showsGraph(page, graph, 'sub a b')).nodes.sub, { x: 100, y: 100, width: 300, height: 200 });
  await dragBy(page, 'sub', [200, 10], [10, 10]);
  await eventually(() => assert.deepEqual(cornerOf(graph.nodes.get('a')), [350, 170]));
  await showsGraph(page, graph, 'sub a b');
  assert.deepEqual((await stateOf(page, 'a')).position, { x: 50, y: 60 });
});

test('nodes show while the daemon is away, and drags made meanwhile stay', async (t) => {
  const [graph, proxy] = [await graphOf(t), await startProxy(t, daemon.url)];
  proxy.cut();
  const page = await start(t, DRAWN, { options, url: proxy.url });
  await eventually(async () => assert.deepEqual(Object.keys((await shownIn(page)).edges), ['a-b', 'b-c']));
  await dragBy(page, 'b', [100, 0]);
  proxy.mend();
  assert.deepEqual(cornerOf((await showsGraph(page, graph, 'a b c')).nodes.b), [313, 117]);

  proxy.cut();
  await page.waitForFunction(() => globalThis.app.layout.status === 'offline');
  await dragBy(page, 'b', [0, 30]);
  await dragBy(page, 'c', [0, 50]);
  await eventually(async () => assert.deepEqual(cornerOf((await shownIn(page)).nodes.b), [313, 147]));
  proxy.mend();
  const { nodes } = await showsGraph(page, graph, 'a b c');
  assert.deepEqual([nodes.b, nodes.c].flatMap(cornerOf), [313, 147, -40, 310]);
});

test("in a shared flow, one tab's drag reaches the other, and who joins later moves nothing", async (t) => {
  const [graph, one] = [await graphOf(t), await start(t, DRAWN, { options, mode: 'shared' })];
  await showsGraph(one, graph, 'a b c');
  await dragBy(one, 'b', [100, 0]);
  await eventually(() => assert.equal(graph.nodes.get('b').x, 313));
  const other = await start(t, DRAWN, { options, mode: 'shared' });
  assert.equal((await showsGraph(other, graph, 'a b c')).nodes.b.x, 313);
  await dragBy(other, 'c', [0, 40]);
  await eventually(async () => assert.deepEqual((await stateOf(one, 'c')).position, { x: -40, y: 300 }));
  assert.equal(graph.version, 3);
});
