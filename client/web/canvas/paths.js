// SVG path data for outlines, routes and arrowheads.
import { edgePath } from '../../js/src/index.js';
import { distance, mixPoints } from '../model/routes.js';

/** @import { Box, NodeRecord, Options, Point } from '../../js/src/protocol.js' */

const NODE_RADIUS = 6;
const BEND_RADIUS = 7;
const ARROW_LENGTH = 8;
const ARROW_HALF_WIDTH = 3.6;

/**
 * @param {Box} box
 * @param {Pick<NodeRecord, 'shape' | 'kind'>} [look]
 */
export function outlinePath({ x, y, width, height }, { shape, kind } = {}) {
  const [rx, ry] = [width / 2, height / 2];
  if (shape === 'diamond') return `M${x + rx},${y}l${rx},${ry} ${-rx},${ry} ${-rx},${-ry}z`;
  if (shape === 'ellipse') return `M${x},${y + ry}a${rx},${ry} 0 1 0 ${width},0a${rx},${ry} 0 1 0 ${-width},0z`;
  const r = kind === 'lane' ? 0 : Math.min(NODE_RADIUS, rx, ry);
  const [across, down, arc] = [width - 2 * r, height - 2 * r, `a${r},${r} 0 0 1 `];
  return `M${x + r},${y}h${across}${arc}${r},${r}v${down}${arc}${-r},${r}h${-across}${arc}${-r},${-r}v${-down}${arc}${r},${-r}z`;
}

/**
 * @param {Point[]} points
 * @param {Options['routing']} routing
 */
export function routePath(points, routing) {
  // A waiting change of the routing finds routes of the old kind.
  if (routing !== 'orthogonal') return edgePath(points, points.length % 3 === 1 ? routing : 'polyline');
  const bends = points.slice(1, -1).map((corner, i) => {
    const ends = [points[i], points[i + 2]];
    const radius = Math.min(BEND_RADIUS, ...ends.map((end) => distance(corner, end) / 2));
    const [from, to] = ends.map((end) => mixPoints(corner, end, radius / (distance(corner, end) || 1)));
    return `L${from}Q${corner} ${to}`;
  });
  return `M${points[0]}${bends.join('')}L${points.at(-1)}`;
}

/**
 * An arrowhead whose tip is the last point.
 * @param {Point[]} points corners
 */
export function arrowPath(points) {
  const tip = points[points.length - 1];
  const back = points.findLast((point) => distance(point, tip) >= ARROW_LENGTH / 2);
  if (!back) return '';
  const [dx, dy] = [0, 1].map((axis) => (back[axis] - tip[axis]) / distance(back, tip));
  const [x, y] = [tip[0] + dx * ARROW_LENGTH, tip[1] + dy * ARROW_LENGTH];
  const [sideX, sideY] = [-dy * ARROW_HALF_WIDTH, dx * ARROW_HALF_WIDTH];
  return `M${tip}L${x + sideX},${y + sideY} ${x - sideX},${y - sideY}z`;
}
