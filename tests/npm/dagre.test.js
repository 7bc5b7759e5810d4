// layoutd/dagre beside dagre, on graphlib's graphs.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import realDagre from '@dagrejs/dagre';
import dagre from '../../client/js/src/dagre/index.js';
import { startDaemon } from '../support/daemon.js';

function graphOf(edges, attributes = {}) {
  const graph = new realDagre.graphlib.Graph({ compound: true, multigraph: true }).setGraph({ ...attributes });
  for (const [source, target, label] of edges) {
    for (const id of [source, target]) graph.setNode(id, { width: 60, height: 40, mine: id });
    graph.setEdge(source, target, { ...label });
  }
  return graph;
}

const placesOf = (graph) => graph.nodes().map((id) => [id, graph.node(id).x, graph.node(id).y]);
const routesOf = (graph) => graph.edges().map((edge) => graph.edge(edge).points);
const holds = (box, { x, y }) => Math.abs(x - box.x) < box.width / 2 && Math.abs(y - box.y) < box.height / 2;

test('before the engine has loaded, it says what to do', async () => {
  assert.throws(() => dagre.layout(graphOf(['ab'])), /await dagre.load/);
  await dagre.load();
});

for (const rankdir of ['TB', 'BT', 'LR', 'rl']) {
  test(`a chain that runs ${rankdir} gets dagre's very coordinates, at once`, () => {
    const [theirs, ours] = [0, 1].map(() => graphOf(['ab', 'bc'], { rankdir, ranksep: 70, marginx: 10, marginy: 5 }));
    realDagre.layout(theirs);
    dagre.layout(ours);
    assert.deepEqual(placesOf(ours), placesOf(theirs));
    assert.deepEqual(routesOf(ours), routesOf(theirs));
    assert.deepEqual([ours.graph().width, ours.graph().height], [theirs.graph().width, theirs.graph().height]);
    assert.equal(ours.node('a').mine, 'a');
  });
}

test('clusters get a box, labels a place, and parallel edges and loops a route each', () => {
  const graph = graphOf([['a', 'b', { width: 80, height: 20 }], ['b', ''], 'bb']);
  graph.setEdge('a', 'b', {}, 'second').setParent('b', 'cluster').setParent('', 'cluster');
  dagre.layout(graph);
  const [cluster, label] = [graph.node('cluster'), graph.edge('a', 'b')];
  assert.deepEqual(
    ['a', 'b', ''].map((id) => holds(cluster, graph.node(id))),
    [false, true, true],
  );
  assert.ok(label.y > graph.node('a').y && label.y < graph.node('b').y);
  assert.equal(new Set(routesOf(graph).map((points) => JSON.stringify(points))).size, 4);
});

test('a cluster has its own rankdir', () => {
  const graph = graphOf(['ab', 'bc']);
  graph.setNode('cluster', { rankdir: 'LR' }).setParent('b', 'cluster').setParent('c', 'cluster');
  const [a, b, c] = dagre
    .layout(graph)
    .nodes()
    .map((id) => graph.node(id));
  assert.ok(a.y < b.y && b.y === c.y && b.x < c.x);
});

test('with a name, what was drawn stays where it is', () => {
  const first = dagre.layout(graphOf(['ab', 'ac']), { graph: 'kept' });
  const second = dagre.layout(graphOf(['cd', 'ac', 'ab']), { graph: 'kept' });
  assert.deepEqual(placesOf(second).sort().slice(0, 3), placesOf(first));
});

test('with a url, a daemon draws the same', async (t) => {
  const daemon = await startDaemon();
  t.after(() => daemon.stop());
  const edges = ['ab', 'ac', 'cd', 'da'];
  for (const graph of [undefined, 'named']) {
    const there = await dagre.layout(graphOf(edges), { url: daemon.url, graph });
    assert.deepEqual(placesOf(there), placesOf(dagre.layout(graphOf(edges), { graph })));
  }
});
