// Times libavoid as it follows dragged nodes, in the snapshot that peers.c gives on standard input.
import { readFileSync } from 'node:fs';

import { AvoidLib } from 'libavoid-js';

const DRAGS = 5;
const PIN = 1;

await AvoidLib.load();
const { Router, RouterFlag, RoutingParameter, ConnDirFlag } = AvoidLib.getInstance();
const { nodes, edges } = JSON.parse(readFileSync(0, 'utf8'));
const router = new Router(RouterFlag.OrthogonalRouting);
router.setRoutingParameter(RoutingParameter.shapeBufferDistance, 6);

const shapes = new Map(nodes.map((node) => [node.id, router.addShape(node)]));
for (const shape of shapes.values()) {
  shape.addPin({ classId: PIN, x: 0.5, y: 0.5, directions: ConnDirFlag.ConnDirAll }).setExclusive(false);
}
for (const { source, target } of edges) {
  router.addConnector({ shape: shapes.get(source), pin: PIN }, { shape: shapes.get(target), pin: PIN });
}
router.processTransaction();

const times = nodes.slice(0, DRAGS).map(({ id }) => {
  const start = performance.now();
  router.moveShape(shapes.get(id), 9, 7);
  router.processTransaction();
  return performance.now() - start;
});
console.log(`ms: ${times.sort((a, b) => a - b)[DRAGS >> 1]}`);
