// From layoutd's absolute coordinates to ELK's, which start at the parent's corner.
import { portBox } from '../geometry.js';
import { LABEL_INSET, labelPlacement, labelStack, placeLabels } from './labels.js';
import { isLevel } from './request.js';
import { containerOf } from './tree.js';

/** @import { Drawing } from '../drawing.js' */
/** @import { EdgeRecord, NodeRecord, Port } from '../protocol.js' */
/** @import { OptionReader } from './options.js' */
/** @import { Tree, TreeEdge, TreeNode } from './tree.js' */
/** @import { ElkElement, ElkNode, ElkPoint, ElkPort } from './types.js' */

/** ELK's gap between a port and its label. */
const PORT_LABEL_GAP = 1;

/** @param {number} value */
const round = (value) => Math.round(value * 100) / 100;

/**
 * @param {ElkPoint} point
 * @param {ElkPoint} origin
 */
const from = (point, origin) => ({ x: round(point.x - origin.x), y: round(point.y - origin.y) });

/**
 * Puts labels where layoutd left room for them.
 * @param {ElkElement} element
 * @param {NodeRecord | EdgeRecord} record
 * @param {ElkPoint} origin
 */
function placeFreeLabels(
  element,
  { label_x: x, label_y: y, label_width: width = 0, label_height: height = 0 },
  origin,
) {
  if (x !== undefined && y !== undefined) placeLabels(element, { ...from({ x, y }, origin), width, height });
}

/**
 * @param {ElkPort} element
 * @param {Port} port
 * @param {NodeRecord} node
 */
function placePort(element, port, node) {
  const { width = 0, height = 0 } = element;
  const box = portBox(node, port);
  const centre = from({ x: box.x + box.width / 2, y: box.y + box.height / 2 }, node);
  const x = isLevel(port.side) ? centre.x - width / 2 : centre.x - (port.side === 'left' ? width : 0);
  const y = isLevel(port.side) ? centre.y - (port.side === 'top' ? height : 0) : centre.y - height / 2;
  Object.assign(element, { x, y, width, height });
  const stack = labelStack(element);
  placeLabels(element, {
    ...stack,
    x: port.side === 'left' ? -stack.width - PORT_LABEL_GAP : width + PORT_LABEL_GAP,
    y: port.side === 'top' ? -stack.height - PORT_LABEL_GAP : height + PORT_LABEL_GAP,
  });
}

/**
 * @param {ElkNode} element
 * @param {NodeRecord} record
 * @param {ElkPoint} origin
 * @param {OptionReader} options
 */
function placeNode(element, record, origin, options) {
  const { width, height } = record;
  Object.assign(element, from(record, origin), { width, height });
  const ports = new Map(record.ports?.map((port) => [port.id, port]));
  for (const port of element.ports ?? []) placePort(port, /** @type {Port} */ (ports.get(String(port.id))), record);
  const placement = labelPlacement(element, options);
  const inside = { x: LABEL_INSET, y: LABEL_INSET, width: width - 2 * LABEL_INSET, height: height - 2 * LABEL_INSET };
  if (placement) placeLabels(element, inside, placement);
  placeFreeLabels(element, record, record);
}

/**
 * @param {TreeEdge} edge
 * @param {EdgeRecord} record
 * @param {ElkPoint} origin
 */
function placeEdge({ id, element, source, target }, record, origin) {
  const points = record.points.map(([x, y]) => from({ x, y }, origin));
  const section = {
    id: `${id}_s0`,
    startPoint: points[0],
    endPoint: points[points.length - 1],
    ...(points.length > 2 && { bendPoints: points.slice(1, -1) }),
    incomingShape: source.port ?? source.node.id,
    outgoingShape: target.port ?? target.node.id,
  };
  element.sections = [section];
  placeFreeLabels(element, record, origin);
}

/**
 * Writes a drawing into the tree's elements.
 * @param {Tree} tree
 * @param {Drawing} drawing
 * @param {OptionReader} options
 * @param {ElkPoint} [earlierCorner] the last call's result; keeping it keeps the coordinates of nodes that stood still
 * @returns {ElkPoint} the root's top-left corner in the drawing
 */
export function writeResult(tree, drawing, options, earlierCorner = { x: Infinity, y: Infinity }) {
  const { bounds } = drawing;
  const { top, left, bottom, right } = options.padding(tree.root.element);
  const corner = { x: Math.min(earlierCorner.x, bounds.x - left), y: Math.min(earlierCorner.y, bounds.y - top) };
  const far = from({ x: bounds.x + bounds.width + right, y: bounds.y + bounds.height + bottom }, corner);
  Object.assign(tree.root.element, { x: 0, y: 0, width: far.x, height: far.y });
  /** @param {TreeNode} node */
  const recordOf = (node) => /** @type {NodeRecord} */ (drawing.nodes.get(node.id));
  /** @param {TreeNode | undefined} node */
  const originOf = (node) => (node && node !== tree.root ? recordOf(node) : corner);
  for (const element of tree.elements()) {
    for (const label of element.labels ?? []) Object.assign(label, { x: 0, y: 0, width: 0, height: 0, ...label });
  }
  for (const node of tree.nodes) placeNode(node.element, recordOf(node), originOf(node.parent), options);
  for (const edge of tree.edges) {
    const container = containerOf(edge);
    placeEdge(edge, /** @type {EdgeRecord} */ (drawing.edges.get(edge.id)), originOf(container));
    edge.element.container = container.id;
  }
  return corner;
}
