/** @import { Box, NodeRecord, Options, Point, Port } from './protocol.js' */

/**
 * An edge's route as SVG path data.
 * @param {Point[]} points
 * @param {Options['routing']} routing the graph's option, which says whether the points are corners or control points
 */
export function edgePath(points, routing) {
  const [first, ...rest] = points.map((point) => point.join(','));
  return rest.length ? `M${first}${routing === 'spline' ? 'C' : 'L'}${rest.join(' ')}` : '';
}

/**
 * Where a port lies: a box centred on its node's outline.
 * @param {NodeRecord} node
 * @param {Port} port one of `node.ports`
 * @returns {Box}
 */
export function portBox(node, port) {
  const { side, width = 0, height = 0 } = port;
  const neighbours = (node.ports ?? []).filter((other) => other.side === side);
  const offset = port.offset ?? (neighbours.indexOf(port) + 1) / (neighbours.length + 1);
  // Both run from -1 to 1 over the node's box.
  const along = 2 * offset - 1;
  const reach = { box: 1, ellipse: Math.sqrt(1 - along ** 2), diamond: 1 - Math.abs(along) }[node.shape ?? 'box'];
  const outward = side === 'top' || side === 'left' ? -reach : reach;
  const [across, down] = side === 'top' || side === 'bottom' ? [along, outward] : [outward, along];
  const x = node.x + ((1 + across) * node.width - width) / 2;
  return { x, y: node.y + ((1 + down) * node.height - height) / 2, width, height };
}

/** The sides of a node at which edges arrive and leave, for each direction. */
export const FLOW_SIDES = /** @type {const} */ ({
  TB: { incoming: 'top', outgoing: 'bottom' },
  BT: { incoming: 'bottom', outgoing: 'top' },
  LR: { incoming: 'left', outgoing: 'right' },
  RL: { incoming: 'right', outgoing: 'left' },
});
