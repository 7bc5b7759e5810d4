// From an ELK graph to layoutd's records.
import { FLOW_SIDES } from '../geometry.js';
import { LABEL_INSET, labelPlacement, labelStack } from './labels.js';

/** @import { ConstraintInput, EdgeInput, GraphInput, NodeInput, Port, Side } from '../protocol.js' */
/** @import { OptionReader } from './options.js' */
/** @import { Tree, TreeEdge, TreeNode } from './tree.js' */
/** @import { ElkNode, ElkPort } from './types.js' */

/** @type {Record<string, Side>} */
const SIDES = { NORTH: 'top', SOUTH: 'bottom', WEST: 'left', EAST: 'right' };
const PORT_RULES = {
  UNDEFINED: '',
  FREE: '',
  FIXED_SIDE: '',
  FIXED_ORDER: 'order',
  FIXED_POS: 'place',
  FIXED_RATIO: 'place',
};
/** @type {Record<string, 'first_layer' | 'last_layer'>} */
const LAYER_RULES = { FIRST: 'first_layer', LAST: 'last_layer' };

/** @param {Side} side */
export const isLevel = (side) => side === 'top' || side === 'bottom';

/**
 * @param {ElkNode} node
 * @param {ElkPort} port
 * @returns {Side}
 */
function nearestSide({ width = 0, height = 0 }, { x = 0, y = 0 }) {
  /** @type {[Side, number][]} */
  const distances = [
    ['left', x],
    ['right', width - x],
    ['top', y],
    ['bottom', height - y],
  ];
  return distances.reduce((best, next) => (next[1] < best[1] ? next : best))[0];
}

/**
 * @param {ElkNode} node
 * @param {ElkPort} port
 * @param {Side} side
 */
function givenOffset(node, { x = 0, y = 0, width = 0, height = 0 }, side) {
  const [middle, length] = isLevel(side) ? [x + width / 2, node.width] : [y + height / 2, node.height];
  return length ? Math.min(1, Math.max(0, middle / length)) : 0.5;
}

/**
 * @param {ElkNode} node
 * @param {OptionReader} options
 * @param {(port: string) => Side} sideByFlow
 * @returns {Port[] | undefined}
 */
function portsOf(node, options, sideByFlow) {
  const rule = options.choice(node, 'portConstraints', PORT_RULES);
  const ports = (node.ports ?? []).map((port, position) => {
    const id = String(port.id);
    const side =
      options.choice(port, 'port.side', SIDES) ?? (rule === 'place' ? nearestSide(node, port) : sideByFlow(id));
    // ELK's ports stand outside the border and layoutd's straddle it, so ELK's is the outer half of one twice as thick.
    const [width, height] = [(port.width ?? 0) * (isLevel(side) ? 1 : 2), (port.height ?? 0) * (isLevel(side) ? 2 : 1)];
    const offset = rule === 'place' ? givenOffset(node, port, side) : undefined;
    // ELK counts ports clockwise.
    const index = options.number(port, 'port.index') ?? position;
    const rank = rule === 'order' && (side === 'bottom' || side === 'left') ? -index : index;
    return { rank, port: { id, side, offset, ...(width > 0 && height > 0 && { width, height }) } };
  });
  return ports.length ? ports.sort((a, b) => a.rank - b.rank).map(({ port }) => port) : undefined;
}

/**
 * @param {ElkNode} node
 * @param {OptionReader} options
 * @returns {Partial<NodeInput>}
 */
function groupMembers(node, options) {
  const { top, left, bottom, right } = options.padding(node);
  const padding = Math.max(left, bottom, right);
  const placement = labelPlacement(node, options);
  const title = placement && !placement.outside && placement.down === 0 ? labelStack(node).height + LABEL_INSET : 0;
  return { kind: 'group', padding, header: Math.max(0, top - padding) + title };
}

/**
 * @param {ElkNode} node
 * @param {OptionReader} options
 * @returns {Partial<NodeInput>}
 */
function leafMembers(node, options) {
  const size = { width: node.width ?? 0, height: node.height ?? 0 };
  return labelPlacement(node, options)?.outside ? { ...size, ...labelMembers(node), label_outside: true } : size;
}

/** @param {ElkNode | TreeEdge['element']} element */
function labelMembers(element) {
  const { labels, width, height } = labelStack(element);
  if (!width || !height) return {};
  return { label: labels.map(({ text }) => text).join('\n'), label_width: width, label_height: height };
}

/**
 * @param {TreeEdge} edge
 * @returns {EdgeInput}
 */
function edgeRecord({ id, element, source, target }) {
  const ports = { source_port: source.port, target_port: target.port };
  return { id, source: source.node.id, target: target.node.id, ...ports, ...labelMembers(element) };
}

/**
 * @param {TreeNode[]} nodes
 * @param {OptionReader} options
 * @returns {ConstraintInput[]}
 */
function layerConstraints(nodes, options) {
  return nodes.flatMap(({ id, element }) => {
    const type = !element.children?.length && options.choice(element, 'layered.layering.layerConstraint', LAYER_RULES);
    return type ? [{ id: `${type}:${id}`, type, nodes: [id] }] : [];
  });
}

/**
 * @param {Tree} tree
 * @param {OptionReader} options
 * @returns {GraphInput}
 */
export function toRequest(tree, options) {
  for (const element of tree.elements()) options.visit(element);
  const graphOptions = options.graphOptions(tree.root.element);
  const flow = FLOW_SIDES[graphOptions.direction ?? 'LR'];
  const sourcePorts = new Set(tree.edges.map(({ source }) => source.port));
  const nodes = tree.nodes.map(({ id, element, parent }) => ({
    id,
    parent: parent === tree.root ? undefined : parent?.id,
    ports: portsOf(element, options, (port) => (sourcePorts.has(port) ? flow.outgoing : flow.incoming)),
    ...(element.children?.length ? groupMembers(element, options) : leafMembers(element, options)),
  }));
  const constraints = layerConstraints(tree.nodes, options);
  return { nodes, edges: tree.edges.map(edgeRecord), constraints, options: graphOptions };
}
