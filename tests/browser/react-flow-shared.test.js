// The hook on a flow that others have open too.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../support/daemon.js';
import { startProxy } from '../support/proxy.js';
import { addTo, chain, dragBy, edge, node, setUp, showsGraph, stateOf, updateIn } from './react-flow-user.js';

const { daemon, start, graphOf } = await setUp();

const shared = { mode: 'shared' };
const remove = (page, id) => page.evaluate((key) => globalThis.app.flow.deleteElements({ nodes: [{ id: key }] }), id);

test("two tabs keep each other's nodes, with their types and data, and echo nothing", async (t) => {
  const [graph, one] = [await graphOf(t), await start(t, chain('a b'), shared)];
  await showsGraph(one, graph, 'a b');
  await remove(one, 'b');
  await showsGraph(one, graph, 'a');
  const other = await start(t, chain('a b'), { ...shared, version: 12 });
  await showsGraph(other, graph, 'a');

  const mine = node('mine', { type: 'switch', data: { rule: { over: 3 } } });
  await Promise.all([
    addTo(one, { nodes: [mine], edges: [edge('mine', 'a', { sourceHandle: 'second', label: 'else' })] }),
    addTo(other, { nodes: [node('yours')], edges: [edge('a', 'yours')] }),
  ]);
  for (const page of [one, other]) await showsGraph(page, graph, 'a mine yours');
  const { type, data } = await stateOf(other, 'mine');
  assert.deepEqual([type, data], [mine.type, mine.data]);

  await updateIn(other, 'mine', { data: { rule: null } });
  await eventually(async () => assert.deepEqual((await stateOf(one, 'mine')).data, { rule: null }));
  await remove(one, 'yours');
  for (const page of [one, other]) await showsGraph(page, graph, 'a mine');
  assert.equal(graph.version, 6);
});

test('edits made offline meet those of others, and an edge to a node that has gone is dropped', async (t) => {
  const [graph, proxy] = [await graphOf(t), await startProxy(t, daemon.url)];
  const page = await start(t, chain('a b'), { ...shared, url: proxy.url });
  await showsGraph(page, graph, 'a b');
  proxy.cut();
  await page.waitForFunction(() => globalThis.app.layout.status === 'offline');
  await addTo(page, { nodes: [node('offline')], edges: [edge('a', 'offline'), edge('b', 'offline')] });
  await page.waitForFunction(() => globalThis.app.layout.live.pending > 0);
  await graph.edit([
    { op: 'remove_node', id: 'b' },
    { op: 'add_node', id: 'meanwhile' },
  ]);
  proxy.mend();
  await showsGraph(page, graph, 'a offline meanwhile');
  assert.deepEqual([...graph.edges.keys()], ['a-offline']);
});

test("a read-only flow follows a backend's graph, and sends nothing", async (t) => {
  const page = await start(t, chain('stale'), { mode: 'read-only' });
  const graph = await graphOf(t);
  const nodes = [
    { id: 'job', label: 'Job', data: { state: 'running' }, parent: 'host' },
    { id: 'host', kind: 'group' },
  ];
  await graph.sync({ nodes, edges: [], options: { direction: 'LR' } });
  await showsGraph(page, graph, 'host job');
  assert.deepEqual((await stateOf(page, 'job')).data, { label: 'Job', state: 'running' });

  await dragBy(page, 'job', [100, 0]);
  await addTo(page, { nodes: [node('unsent')] });
  await graph.edit([
    { op: 'add_node', id: 'next' },
    { op: 'add_edge', id: 'on', source: 'job', target: 'next' },
  ]);
  await showsGraph(page, graph, 'host job next');
  assert.equal(graph.version, 2);
});
