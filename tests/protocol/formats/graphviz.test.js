// DOT in and out, beside Graphviz itself.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { draw, sample, snapshotOf } from '../../support/draw.js';

const DOT_SAMPLES = ['dot/services.gv', 'dot/tables.gv', 'dot/undirected.gv'];
const OTHER_SAMPLES = ['bpmn/orders.bpmn', 'graphml/yed.graphml', 'elk/circuit.json'];

function graphviz(program, flags, input) {
  const { status, stdout, stderr } = spawnSync(program, [...flags, '-Tjson0'], { input, encoding: 'utf8' });
  assert.equal(status, 0, stderr);
  const { objects = [], edges = [], _subgraph_cnt: count } = JSON.parse(stdout);
  const clusters = objects.slice(0, count).filter(({ name, nodes }) => name.startsWith('cluster') && nodes);
  return { objects, nodes: objects.slice(count), clusters, edges, stderr };
}

/** Statements of every kind, nested at random, from a seed. */
function randomDot(seed) {
  const below = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
  const pick = (...choices) => choices[below(choices.length)];
  const directed = below(2) === 1;
  const node = () => pick(`n${below(9)}`, `"n${below(9)}"`, `"n" + "${below(9)}"`, `${below(3)}.5`, `n${below(9)}:s`);
  const end = (depth) =>
    depth < 2 && below(4) === 0 ? `${pick('', 'subgraph ', `subgraph s${below(3)} `)}{ ${body(depth + 1)} }` : node();
  const chain = (depth) => Array.from({ length: 1 + below(3) }, () => end(depth)).join(directed ? ' -> ' : ' -- ');
  const statement = (depth) =>
    below(4) === 0 ? pick('node [shape=diamond]', 'NODE [shape=ellipse]', 'edge [minlen=2]') : chain(depth);
  const body = (depth) => Array.from({ length: 1 + below(4) }, () => statement(depth)).join(pick('; ', ';\n// }\n'));
  return `${pick('', 'strict ')}${directed ? 'digraph' : 'graph'} { ${body(0)} }`;
}

for (const name of DOT_SAMPLES) {
  test(`dot counts the same nodes, clusters and edges in ${name}`, () => {
    const theirs = graphviz('dot', [], sample(name));
    const { nodes, edges } = snapshotOf(sample(name));
    assert.equal(nodes.filter(({ kind }) => !kind).length, theirs.nodes.length);
    assert.equal(nodes.filter(({ kind }) => kind).length, theirs.clusters.length);
    assert.equal(edges.length, theirs.edges.length);
  });
}

test('dot reads random statements as the same graph with the same defaults', () => {
  for (let seed = 1; seed <= 40; seed++) {
    const text = randomDot(seed * 7919);
    const theirs = graphviz('dot', [], text);
    const ours = snapshotOf(text);
    assert.deepEqual(
      [
        ...ours.nodes.map(({ id, shape }) => `${id} ${shape}`),
        ...ours.edges.map((edge) => `${[edge.source, edge.target].sort()} ${edge.min_length ?? 1}`),
      ].sort(),
      [
        ...theirs.nodes.map(({ name, shape }) => `${name} ${shape || 'ellipse'}`),
        ...theirs.edges.map(
          ({ tail, head, minlen }) => `${[tail, head].map((at) => theirs.objects[at].name).sort()} ${minlen || 1}`,
        ),
      ].sort(),
      text,
    );
  }
});

for (const name of [...DOT_SAMPLES, ...OTHER_SAMPLES]) {
  test(`neato -n2 draws ${name} where we do`, () => {
    const ours = snapshotOf(sample(name));
    const theirs = graphviz('neato', ['-n2'], draw(sample(name), 'dot'));
    assert.doesNotMatch(theirs.stderr, /Error|syntax|unrecognized|unknown/i);
    const point = (text) => text.split(',').slice(-2).map(Number);
    const pairs = theirs.nodes.map((node) => [node, ours.nodes.find(({ id }) => id === (node.name || '""'))]);
    const offsetOf = ([x, y], [ourX, ourY]) => [x - ourX, y + ourY];
    const centre = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
    const shift = offsetOf(point(pairs[0][0].pos), centre(pairs[0][1]));
    const assertAt = (text, place, what) =>
      assert.ok(
        offsetOf(point(text), place).every((offset, axis) => Math.abs(offset - shift[axis]) < 0.6),
        `${what} is at ${text}, not at ${place} moved by ${shift}`,
      );
    for (const [node, record] of pairs) assertAt(node.pos, centre(record), record.id);
    assert.equal(theirs.edges.length, ours.edges.length);
    const tips = theirs.edges.map(({ pos }) => pos.match(/e,\S+/)?.[0] ?? pos.split(' ').at(-1)).map(point);
    for (const { id, points } of ours.edges) {
      const near = (tip) => offsetOf(tip, points.at(-1)).every((offset, axis) => Math.abs(offset - shift[axis]) < 0.6);
      assert.ok(tips.some(near), `no spline ends where ${id} does`);
    }
  });
}
