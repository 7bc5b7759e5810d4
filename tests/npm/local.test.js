// The client on the engine in the package, with no daemon.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { startDaemon } from '../support/daemon.js';

const client = new Client({ local: true, author: 'me' });
const add = (id, source) => [{ op: 'add_node', id }, ...(source ? [{ op: 'add_edge', source, target: id }] : [])];
const drawingOf = (graph) => ({ ...graph.toJSON(), graph: '', epoch: '', version: 0 });

async function open(t, name = t.name, opening = {}) {
  const graph = await client.open(name, opening);
  t.after(() => graph.close());
  return graph;
}

test('edits reach all who have the graph open, a preview changes nothing, and revert goes back', async (t) => {
  const [graph, other] = [await open(t), await open(t)];
  await graph.edit(add('a'));
  const first = drawingOf(graph);
  const preview = await graph.preview(add('b', 'a'));
  assert.deepEqual(drawingOf(graph), first);
  assert.deepEqual((await graph.edit(add('b', 'a'))).nodes, preview.nodes);
  assert.deepEqual(other.toJSON(), graph.toJSON());

  await other.revert(1);
  assert.deepEqual(drawingOf(graph), first);
  assert.equal((await graph.history())[0].author, 'me');
});

test('a refusal names its cause and changes nothing', async (t) => {
  const graph = await open(t);
  await assert.rejects(graph.edit(add('a', 'nobody')), { kind: 'not_found', path: '/ops/1/source' });
  await assert.rejects(graph.edit(add('a'), { base_version: 7 }), { kind: 'version_conflict' });
  await assert.rejects(graph.export('svg'), { kind: 'unknown_method', message: /local engine/ });
  await assert.rejects(client.open('missing', { create: false }), { kind: 'not_found' });
  assert.equal((await graph.get()).nodes.length, 0);
});

test('a saved graph is restored as it was drawn, and goes on alike', async (t) => {
  const graph = await open(t, t.name, { options: { direction: 'LR' } });
  for (const [id, source] of [['a'], ['b', 'a'], ['c', 'a'], ['d', 'c']]) await graph.edit(add(id, source));
  await graph.edit([{ op: 'update_node', id: 'c', x: 100, y: -300 }]);
  const saved = await client.save(graph.name);
  await client.restore('copy', saved);
  const copy = await open(t, 'copy');
  assert.deepEqual(drawingOf(copy), drawingOf(graph));

  const before = drawingOf(graph);
  for (const each of [graph, copy]) await each.edit(add('e', 'b'));
  assert.deepEqual(copy.nodes, graph.nodes);
  await client.restore(graph.name, saved);
  assert.deepEqual(drawingOf(graph), before);
});

test('a saved graph goes to a daemon, and back', async (t) => {
  const daemon = await startDaemon();
  t.after(() => daemon.stop());
  const remote = new Client({ url: daemon.url });
  for (const arrangement of ['free', 'layered']) {
    const graph = await open(t, arrangement, { options: { arrangement } });
    for (const [id, source] of [['a'], ['b', 'a'], ['c', 'a'], ['d', 'c']]) await graph.edit(add(id, source));
    await graph.edit([{ op: 'update_node', id: 'c', x: -300, y: 100 }]);
    const { nodes, options } = graph.toJSON();
    await remote.restore('there', await client.save(graph.name));
    await graph.edit([{ op: 'remove_node', id: 'c' }]);
    await client.restore(graph.name, await remote.save('there'));
    // A sketch keeps the layers and the order within them.
    const kept = ({ x, y, ...node }) => (arrangement === 'free' ? { x, y, ...node } : node);
    assert.deepEqual(
      nodes.map(({ id }) => kept(graph.nodes.get(id))),
      nodes.map(kept),
    );
    assert.ok(graph.nodes.get('c').x < graph.nodes.get('b').x);
    assert.deepEqual(graph.options, options);
  }
});

test('a damaged save is refused, and makes no graph', async (t) => {
  const graph = await open(t);
  await graph.edit(add('a'));
  const saved = await client.save(graph.name);
  for (const text of [saved.slice(0, -12), 'not saved', '', undefined]) {
    await assert.rejects(client.restore('never', text), { kind: 'invalid_params' });
  }
  assert.ok(!(await client.list()).some((each) => each.graph === 'never'));
});

test('a long history forgets its start, and keeps a thousand versions', async (t) => {
  const graph = await open(t);
  await graph.edit(add('a'));
  while (graph.version < 2010) await graph.edit([{ op: 'update_node', id: 'a', data: graph.version + 1 }]);
  for (const version of [1000, 1500, 2005]) assert.equal((await graph.get(version)).nodes[0].data, version);
  await assert.rejects(graph.get(999), { kind: 'not_found' });
  await graph.revert(1010);
  assert.equal(graph.nodes.get('a').data, 1010);
});

test('renaming and dropping are followed', async (t) => {
  const graph = await open(t);
  await client.rename(t.name, 'renamed');
  await graph.edit(add('a'));
  assert.equal((await client.get('renamed')).nodes.length, 1);
  await client.drop('renamed');
  assert.equal(graph.status, 'closed');
});

test('a layout ends at its time limit, and a waiting one at its signal', async () => {
  const nodes = Array.from({ length: 600 }, (_, i) => ({ id: `${i}` }));
  const edges = nodes.flatMap(({ id }, i) =>
    [7, 31].map((factor) => ({ source: id, target: `${(i * factor + 1) % 600}` })),
  );
  await assert.rejects(client.layout({ nodes, edges }, { timeout_ms: 1 }), { kind: 'timed_out' });
  const stop = new AbortController();
  const stopped = client.layout({ nodes, edges }, { signal: stop.signal });
  stop.abort();
  await assert.rejects(stopped, { kind: 'cancelled' });
});
