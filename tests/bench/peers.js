// Times engines on the graph that peers.c gives on standard input, once they are loaded and warm: `elkjs`, `dagre`, or
// both `together` with the npm package's.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const ELK_DIRECTIONS = { TB: 'DOWN', BT: 'UP', LR: 'RIGHT', RL: 'LEFT' };
const WARMING_NODES = 50;
const [ROUNDS, EDITS] = [9, 101];

/** @param elk elkjs, or what stands in for it */
function throughElk(elk) {
  return ({ direction, nodes, edges }) =>
    elk.layout({
      id: 'root',
      layoutOptions: { 'elk.algorithm': 'layered', 'elk.direction': ELK_DIRECTIONS[direction] },
      children: nodes.map(([width, height], i) => ({ id: `n${i}`, width, height })),
      edges: edges.map(([source, target], i) => ({ id: `e${i}`, sources: [`n${source}`], targets: [`n${target}`] })),
    });
}

const engines = {
  elkjs: () => throughElk(new (require('elkjs'))()),
  dagre() {
    const dagre = require('@dagrejs/dagre');
    return ({ direction, nodes, edges }) => {
      const graph = new dagre.graphlib.Graph({ multigraph: true }).setGraph({ rankdir: direction });
      nodes.forEach(([width, height], i) => graph.setNode(`n${i}`, { width, height }));
      edges.forEach(([source, target], i) => graph.setEdge(`n${source}`, `n${target}`, {}, `e${i}`));
      dagre.layout(graph);
    };
  },
};

const recordsOf = ({ direction, nodes, edges }) => ({
  options: { direction },
  nodes: nodes.map(([width, height], i) => ({ id: `n${i}`, width, height })),
  edges: edges.map(([source, target]) => ({ source: `n${source}`, target: `n${target}` })),
});

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

async function warmUp(layout, { direction }) {
  const nodes = Array.from({ length: WARMING_NODES }, () => [80, 40]);
  const edges = nodes.slice(1).flatMap((_, i) => [i >> 1, i >> 2].map((source) => [source, i + 1]));
  for (let i = 0; i < 3; i++) await layout({ direction, nodes, edges });
}

/** Each edit hangs a new node on an old one, and is timed until the live graph has it. */
async function timeEdits(live, count) {
  const times = [];
  for (let i = 0; i < EDITS; i++) {
    const [id, source] = [`new${i}`, `n${Math.floor((i * count) / EDITS)}`];
    const ops = [
      { op: 'add_node', id, width: 80, height: 36 },
      { op: 'add_edge', source, target: id },
    ];
    times.push(await timed(() => live.edit(ops)));
  }
  live.close();
  return median(times);
}

/** The engines take turns, so that a busy moment costs all alike. */
async function timeTogether(graph) {
  const { Client } = await import('../../client/js/src/index.js');
  const { ELK } = await import('../../client/js/src/elk/index.js');
  const client = new Client({ local: true });
  const layouts = {
    layoutd: (bare) => client.layout(recordsOf(bare)),
    elk_entry: throughElk(new ELK({ local: true })),
    elkjs: engines.elkjs(),
    dagre: engines.dagre(),
  };
  const times = new Map(Object.keys(layouts).map((engine) => [engine, []]));
  for (const layout of Object.values(layouts)) await warmUp(layout, graph);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [engine, list] of times) list.push(await timed(() => layouts[engine](graph)));
  }
  const live = await client.open('edited');
  await live.sync(recordsOf(graph));
  const edit = await timeEdits(live, graph.nodes.length);
  return { edit, ...Object.fromEntries([...times].map(([engine, list]) => [engine, median(list)])) };
}

const [name] = process.argv.slice(2);
const readGraph = () => JSON.parse(readFileSync(0, 'utf8'));
if (name === 'versions') {
  const { version } = require('@dagrejs/dagre');
  console.log(`elkjs ${require('elkjs/package.json').version} and dagre ${version} on Node ${process.versions.node}`);
} else if (name === 'together') {
  console.log(JSON.stringify(await timeTogether(readGraph())));
} else {
  const [layout, graph] = [engines[name](), readGraph()];
  await warmUp(layout, graph);
  console.log(`ms: ${await timed(() => layout(graph))}`);
}
