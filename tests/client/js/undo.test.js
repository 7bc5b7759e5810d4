// The editor's undo, on a graph that two people edit.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { Client } from '../../../client/js/src/index.js';
import { UndoHistory } from '../../../client/web/undo.js';
import { startDaemon } from '../../support/daemon.js';

const daemon = await startDaemon();
after(() => daemon.stop());

async function twoEditors(t) {
  const client = new Client({ url: daemon.url });
  const [graph, other] = [await client.open(t.name), await client.open(t.name)];
  t.after(() => [graph, other].forEach((each) => each.close()));
  const history = new UndoHistory(graph);
  await other.sync({
    nodes: [
      { id: 'g', kind: 'group' },
      { id: 'a', label: 'A', parent: 'g' },
      { id: 'b', width: 33 },
    ],
    edges: [{ id: 'ab', source: 'a', target: 'b', label: 'on' }],
    constraints: [{ id: 'still', type: 'movement', node: 'a', k: 0.5 }],
  });
  await graph.get();
  return {
    graph,
    history,
    mine: (...ops) => history.record(graph.edit(ops), new Set()),
    theirs: (...ops) => other.edit(ops),
  };
}

const drawingOf = (graph) => ({ ...graph.toJSON(), version: 0 });

test('alone, undo and redo restore each drawing exactly', async (t) => {
  const { graph, history, mine } = await twoEditors(t);
  const drawings = [drawingOf(graph)];
  for (const id of ['c', 'd']) {
    await mine({ op: 'add_node', id }, { op: 'add_edge', source: id, target: 'a' });
    drawings.push(drawingOf(graph));
  }
  for (const [way, expected] of [
    ['undo', 1],
    ['undo', 0],
    ['redo', 1],
    ['redo', 2],
  ]) {
    await history.step(way);
    assert.deepEqual(drawingOf(graph), drawings[expected]);
  }
});

test('undoing a removal brings everything back, and keeps what others added', async (t) => {
  const { graph, history, mine, theirs } = await twoEditors(t);
  await mine({ op: 'remove_node', id: 'a' }, { op: 'remove_node', id: 'g' });
  await theirs({ op: 'add_node', id: 'theirs' });
  assert.equal(await history.step('undo'), true);
  assert.deepEqual([...graph.nodes.keys()].sort(), ['a', 'b', 'g', 'theirs']);
  assert.deepEqual(
    [graph.nodes.get('a').parent, graph.edges.get('ab').label, graph.constraints.get('still').k],
    ['g', 'on', 0.5],
  );
});

test('a member that somebody has changed since keeps their value', async (t) => {
  const { graph, history, mine, theirs } = await twoEditors(t);
  await mine({ op: 'update_node', id: 'b', label: 'mine', width: 99 }, { op: 'set_options', routing: 'polyline' });
  await theirs({ op: 'update_node', id: 'b', label: 'theirs' }, { op: 'set_options', node_spacing: 50 });
  await history.step('undo');
  const { label, width } = graph.nodes.get('b');
  assert.deepEqual([label, width, graph.options.routing, graph.options.node_spacing], ['theirs', 33, 'spline', 50]);
});

test('a node that somebody has built on stays', async (t) => {
  const { graph, history, mine, theirs } = await twoEditors(t);
  await mine({ op: 'add_node', id: 'used' }, { op: 'add_node', id: 'unused' });
  await theirs({ op: 'add_edge', id: 'theirs', source: 'b', target: 'used' });
  assert.equal(await history.step('undo'), false);
  assert.deepEqual([graph.edges.has('theirs'), graph.nodes.has('unused')], [true, false]);
});
