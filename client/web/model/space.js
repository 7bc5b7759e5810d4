// Questions about where things are in a drawing.
import { isContainer, visible } from './records.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { Box, EdgeRecord, NodeRecord, Options } from '../../js/src/protocol.js' */

/** @typedef {{x: number, y: number}} Place */

/** @param {Drawing} drawing */
export const isFree = ({ options }) => options.arrangement === 'free';

/** @param {Options} options */
export const flowsSideways = ({ direction }) => direction === 'LR' || direction === 'RL';

/**
 * The axis that lanes and the nodes of a layer are ordered on.
 * @param {Options} options
 */
export const acrossFlow = (options) => (flowsSideways(options) ? 'y' : 'x');

export const EXTENT = /** @type {const} */ ({ x: 'width', y: 'height' });

/** @type {<T extends Place>(place: T, shift: Place) => T} */
export const shifted = (place, shift) => ({ ...place, x: place.x + shift.x, y: place.y + shift.y });

/** @type {(from: Place, to: Place) => Place} */
export const shiftBetween = (from, to) => ({ x: to.x - from.x, y: to.y - from.y });

/**
 * The daemon keeps two decimals.
 * @param {number} coordinate
 */
export const rounded = (coordinate) => Math.round(coordinate * 100) / 100;

/** @param {Box} box */
export const centreOf = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

/** @param {Box} box */
export const boxOf = ({ x, y, width, height }) => ({ x, y, width, height });

/** @type {(box: Box, margin: number) => Box} */
export const grown = ({ x, y, width, height }, margin) => ({
  x: x - margin,
  y: y - margin,
  width: width + 2 * margin,
  height: height + 2 * margin,
});

/** @type {(a: Box, b: Box) => boolean} */
export const overlaps = (a, b) =>
  a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;

/** @type {(outer: Box, inner: Place & Partial<Box>) => boolean} */
export const contains = (outer, { x, y, width = 0, height = 0 }) =>
  x >= outer.x && y >= outer.y && x + width <= outer.x + outer.width && y + height <= outer.y + outer.height;

/**
 * @param {number[][]} points
 * @returns {Box}
 */
export function boxAround(points) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** @param {Box[]} boxes */
export function boxHolding(boxes) {
  const corners = boxes.flatMap(({ x, y, width, height }) => [
    [x, y],
    [x + width, y + height],
  ]);
  return boxAround(corners.length ? corners : [[0, 0]]);
}

/** @type {WeakMap<EdgeRecord, Box>} */
const edgeBoxes = new WeakMap();

/** @param {EdgeRecord} edge */
export function edgeBox(edge) {
  let box = edgeBoxes.get(edge);
  if (!box) edgeBoxes.set(edge, (box = boxAround(edge.points)));
  return box;
}

/**
 * The ids of the containers around a node, innermost first.
 * @param {Drawing} drawing
 * @param {NodeRecord} node
 */
export function ancestorsOf(drawing, node) {
  /** @type {string[]} */
  const ids = [];
  // Waiting edits may close a cycle with somebody else's, until the daemon refuses them.
  for (let id = node.parent; id !== undefined && !ids.includes(id); id = drawing.nodes.get(id)?.parent) ids.push(id);
  return ids;
}

/**
 * The nodes that are inside none of the others.
 * @param {Drawing} drawing
 * @param {NodeRecord[]} nodes
 */
export function outermost(drawing, nodes) {
  const ids = new Set(nodes.map(({ id }) => id));
  return nodes.filter((node) => !ancestorsOf(drawing, node).some((id) => ids.has(id)));
}

/**
 * The node itself, or the collapsed group that stands for it.
 * @param {Drawing} drawing
 * @param {NodeRecord} node
 */
export function standIn(drawing, node) {
  const around = ancestorsOf(drawing, node).flatMap((id) => drawing.nodes.get(id) ?? []);
  return [node, ...around].find(({ hidden }) => !hidden) ?? node;
}

/**
 * Layer by layer, and within each as the eye reads it.
 * @param {Drawing} drawing
 * @param {NodeRecord[]} nodes
 */
export function inReadingOrder({ options }, nodes) {
  const [across, flow] = /** @type {const} */ ([acrossFlow(options), FLOW[options.direction]]);
  /** @param {NodeRecord} node */
  const depth = (node) => centreOf(node).x * flow.x + centreOf(node).y * flow.y;
  return nodes.toSorted(
    (a, b) => (a.layer !== undefined && a.layer === b.layer ? 0 : depth(a) - depth(b)) || a[across] - b[across],
  );
}

/**
 * A lane and its siblings, as they stand.
 * @param {Drawing} drawing
 * @param {NodeRecord} lane
 */
export function lanesBeside(drawing, lane) {
  const across = acrossFlow(drawing.options);
  const lanes = visible(drawing.nodes).filter(({ kind, parent }) => kind === 'lane' && parent === lane.parent);
  return lanes.sort((a, b) => a[across] - b[across]);
}

/**
 * The nodes with everything inside them.
 * @param {Drawing} drawing
 * @param {NodeRecord[]} nodes
 */
export function withMembers(drawing, nodes) {
  const ids = new Set(nodes.map(({ id }) => id));
  return [...drawing.nodes.values()].filter((node) =>
    [node.id, ...ancestorsOf(drawing, node)].some((id) => ids.has(id)),
  );
}

/**
 * The innermost of the accepted nodes.
 * @param {Drawing} drawing
 * @param {(node: NodeRecord) => boolean} accept
 */
function innermost(drawing, accept) {
  const found = visible(drawing.nodes).filter(accept);
  return found.sort((a, b) => ancestorsOf(drawing, b).length - ancestorsOf(drawing, a).length).at(0);
}

/** @type {(drawing: Drawing, place: Place) => NodeRecord | undefined} */
export const nodeAt = (drawing, place) => innermost(drawing, (node) => contains(node, place));

/**
 * The container that something dropped here joins. Lanes count as endless, so that a flow can grow within its lane.
 * @param {Drawing} drawing
 * @param {Place} place
 * @param {Set<string>} [excluded]
 */
export function containerAt(drawing, place, excluded) {
  const along = flowsSideways(drawing.options) ? 'x' : 'y';
  return innermost(drawing, (node) => {
    if (!isContainer(node) || excluded?.has(node.id)) return false;
    return contains(node, node.kind === 'lane' ? { ...place, [along]: node[along] } : place);
  });
}

/**
 * The strip that holds a container's title.
 * @param {Box & Pick<NodeRecord, 'kind' | 'header'>} node
 * @param {Options} options
 */
export function headerOf(node, options) {
  const upright = node.kind === 'lane' && flowsSideways(options);
  return { ...boxOf(node), [upright ? 'width' : 'height']: node.header ?? 0, upright };
}

/**
 * @param {Pick<EdgeRecord, 'label_x' | 'label_y' | 'label_width' | 'label_height'>} record
 * @returns {Box | undefined}
 */
export function labelBox({ label_x: x, label_y: y = 0, label_width: width = 0, label_height: height = 0 }) {
  return x === undefined ? undefined : { x, y, width, height };
}

/**
 * The nearest plain node in a direction, where straying sideways costs double. Without one, simply the nearest.
 * @param {Drawing} drawing
 * @param {Place} from
 * @param {Place} [direction] of length 1
 */
export function nearestNode(drawing, from, direction) {
  let [best, leastCost] = /** @type {[NodeRecord | undefined, number]} */ ([undefined, Infinity]);
  for (const node of visible(drawing.nodes)) {
    const centre = centreOf(node);
    const [dx, dy] = [centre.x - from.x, centre.y - from.y];
    const ahead = direction ? dx * direction.x + dy * direction.y : 1 + Math.hypot(dx, dy);
    const cost = ahead + (direction ? 2 * Math.abs(dx * direction.y - dy * direction.x) : 0);
    if (!isContainer(node) && ahead >= 1 && cost < leastCost) [best, leastCost] = [node, cost];
  }
  return best;
}

/** The way that edges run, on the screen. */
export const FLOW = { TB: { x: 0, y: 1 }, BT: { x: 0, y: -1 }, LR: { x: 1, y: 0 }, RL: { x: -1, y: 0 } };

/**
 * The point at a distance beyond the middle of one of a box's sides.
 * @param {Box} box
 * @param {Place} direction
 * @param {number} distance
 */
export function beyond(box, direction, distance) {
  const { x, y } = centreOf(box);
  return { x: x + direction.x * (box.width / 2 + distance), y: y + direction.y * (box.height / 2 + distance) };
}
