// From layoutd's absolute coordinates to ELK's, which start at the parent's corner.
import { from, round } from '../geometry.js';
import { LABEL_INSET, edgeLabels, labelPlacement, placeInRoom, placeLabels } from './labels.js';
import { placePort } from './ports.js';
import { containerOf } from './tree.js';

/** @import { Drawing } from '../drawing.js' */
/** @import { Box, EdgeRecord, NodeRecord } from '../protocol.js' */
/** @import { OptionReader } from './options.js' */
/** @import { Tree, TreeEdge, TreeNode } from './tree.js' */
/** @import { ElkInput, ElkPoint } from './types.js' */

/** @param {NodeRecord | EdgeRecord} record */
const labelBox = (record) => ({
  x: record.label_x,
  y: record.label_y,
  width: record.label_width,
  height: record.label_height,
});

/**
 * @param {ElkInput} element
 * @param {NodeRecord} record
 * @param {ElkPoint} origin
 * @param {OptionReader} options
 */
function placeNode(element, record, origin, options) {
  const { width, height } = record;
  Object.assign(element, from(record, origin), { width, height });
  for (const port of element.ports ?? []) placePort(port, element, record, options);
  const placement = labelPlacement(element, options);
  const inset = placement?.outside ? -LABEL_INSET : LABEL_INSET;
  if (placement)
    placeLabels(element, { x: inset, y: inset, width: width - 2 * inset, height: height - 2 * inset }, placement);
  if (record.label_outside) placeInRoom(element, labelBox(record), record);
}

/**
 * @param {TreeEdge} edge
 * @param {EdgeRecord} record
 * @param {ElkPoint} origin
 * @param {OptionReader} options
 */
function placeEdge({ id, element, source, target }, record, origin, options) {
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
  const labels = edgeLabels(element, options);
  placeInRoom(labels.middle, labelBox(record), origin);
  placeInRoom(labels.source, record.source_label, origin);
  placeInRoom(labels.target, record.target_label, origin);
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
  /** @param {TreeNode} node */
  const recordOf = (node) => /** @type {NodeRecord} */ (drawing.nodes.get(node.id));
  /** @param {TreeNode | undefined} node */
  const originOf = (node) => (node && node !== tree.root ? recordOf(node) : corner);
  for (const element of tree.elements()) {
    for (const label of element.labels ?? []) Object.assign(label, { x: 0, y: 0, width: 0, height: 0, ...label });
  }
  for (const node of tree.nodes) placeNode(node.element, recordOf(node), originOf(node.parent), options);
  // A label that is wider than its node is still inside the picture.
  for (const node of tree.nodes) {
    const { x, y } = from(recordOf(node), corner);
    for (const label of /** @type {Box[]} */ (node.element.labels ?? [])) {
      far.x = Math.max(far.x, round(x + label.x + label.width + right));
      far.y = Math.max(far.y, round(y + label.y + label.height + bottom));
    }
  }
  Object.assign(tree.root.element, { x: 0, y: 0, width: far.x, height: far.y });
  for (const edge of tree.edges) {
    const container = containerOf(edge);
    placeEdge(edge, /** @type {EdgeRecord} */ (drawing.edges.get(edge.id)), originOf(container), options);
    edge.element.container = container.id;
  }
  return corner;
}
