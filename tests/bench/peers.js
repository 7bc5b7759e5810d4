// Times elkjs or dagre on the graph that peers.c gives on standard input, once the engine is loaded and warm.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const ELK_DIRECTIONS = { TB: 'DOWN', BT: 'UP', LR: 'RIGHT', RL: 'LEFT' };
const WARMING_NODES = 50;

const engines = {
  elkjs() {
    const ELK = require('elkjs');
    const elk = new ELK();
    return ({ direction, nodes, edges }) =>
      elk.layout({
        id: 'root',
        layoutOptions: { 'elk.algorithm': 'layered', 'elk.direction': ELK_DIRECTIONS[direction] },
        children: nodes.map(([width, height], i) => ({ id: `n${i}`, width, height })),
        edges: edges.map(([source, target], i) => ({ id: `e${i}`, sources: [`n${source}`], targets: [`n${target}`] })),
      });
  },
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

const [name] = process.argv.slice(2);
if (name === 'versions') {
  const { version } = require('@dagrejs/dagre');
  console.log(`elkjs ${require('elkjs/package.json').version} and dagre ${version} on Node ${process.versions.node}`);
} else {
  const layout = engines[name]();
  const graph = JSON.parse(readFileSync(0, 'utf8'));
  const nodes = Array.from({ length: WARMING_NODES }, () => [80, 40]);
  const edges = nodes.slice(1).flatMap((_, i) => [i >> 1, i >> 2].map((source) => [source, i + 1]));
  for (let i = 0; i < 3; i++) await layout({ ...graph, nodes, edges });
  const start = performance.now();
  await layout(graph);
  console.log(`ms: ${performance.now() - start}`);
}
