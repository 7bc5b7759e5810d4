/** @import { Box, NodeRecord, Options, Point, Port } from './protocol.js' */

/**
 * To hundredths, as drawings are.
 * @param {number} value
 */
export const round = (value) => Math.round(value * 100) / 100 + 0;

/** @type {(point: {x: number, y: number}, origin: {x: number, y: number}) => {x: number, y: number}} */
export const from = (point, origin) => ({ x: round(point.x - origin.x), y: round(point.y - origin.y) });

/**
 * A point so far along a segment, but not past its middle.
 * @param {Point} start
 * @param {Point} end
 * @param {number} distance
 */
function towards(start, end, distance) {
  const share = Math.min(0.5, distance / Math.hypot(end[0] - start[0], end[1] - start[1]));
  return start.map((value, axis) => round(value + share * (end[axis] - value)));
}

/**
 * An edge's route as SVG path data.
 * @param {Point[]} points
 * @param {Options['routing']} routing the graph's option, which says whether the points are corners or control points
 * @param {number} [radius] rounds the corners
 */
export function edgePath(points, routing, radius = 0) {
  if (radius > 0 && routing !== 'spline' && points.length > 2) {
    const corners = points.slice(1, -1).map((corner, i) => {
      return `L${towards(corner, points[i], radius)}Q${corner} ${towards(corner, points[i + 2], radius)}`;
    });
    return `M${points[0]}${corners.join('')}L${points.at(-1)}`;
  }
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
