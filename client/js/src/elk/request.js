// From an ELK graph to layoutd's records.
import { FLOW_SIDES } from '../geometry.js';
import { LABEL_INSET, edgeLabels, labelPlacement, labelStack, roomFor } from './labels.js';
import { portsOf } from './ports.js';
import { containerOf } from './tree.js';

/** @import { ConstraintInput, EdgeInput, GraphInput, NodeInput } from '../protocol.js' */
/** @import { Flow, OptionReader } from './options.js' */
/** @import { Tree, TreeEdge, TreeNode } from './tree.js' */
/** @import { ElkGraphElement, ElkInput } from './types.js' */

/** @type {Record<string, {type: 'first_layer' | 'last_layer', alone?: boolean}>} */
const LAYER_RULES = {
  FIRST: { type: 'first_layer' },
  LAST: { type: 'last_layer' },
  FIRST_SEPARATE: { type: 'first_layer', alone: true },
  LAST_SEPARATE: { type: 'last_layer', alone: true },
};

/**
 * The room that a node's labels need inside it.
 * @param {ElkInput} node
 * @param {OptionReader} options
 */
function roomInside(node, options) {
  const { labels, width, height } = labelStack(node);
  const isInside = labels.length > 0 && labelPlacement(node, options)?.outside === false;
  return isInside ? { width: width + 2 * LABEL_INSET, height: height + 2 * LABEL_INSET } : { width: 0, height: 0 };
}

/**
 * @param {ElkInput} node
 * @param {OptionReader} options
 * @returns {Partial<NodeInput>}
 */
function groupMembers(node, options) {
  const { top, left, bottom, right } = options.padding(node);
  const [title, least] = [roomInside(node, options), options.leastSize(node)];
  const strip = (/** @type {number} */ down) =>
    title.height && labelPlacement(node, options)?.down === down ? title.height - LABEL_INSET : 0;
  return {
    ...{ kind: 'group', header: strip(0) },
    ...{ padding_top: top, padding_left: left, padding_bottom: bottom + strip(1), padding_right: right },
    min_width: Math.max(title.width, least?.width ?? 0) || undefined,
    min_height: least?.height || undefined,
  };
}

/**
 * @param {ElkInput} node
 * @param {OptionReader} options
 * @returns {Partial<NodeInput>}
 */
function leafMembers(node, options) {
  const least = options.leastSize(node);
  const room = least?.fitsLabels ? roomInside(node, options) : { width: 0, height: 0 };
  const { width = 0, height = 0 } = least ?? node;
  const size = { width: Math.max(width, room.width), height: Math.max(height, room.height) };
  const stack = labelStack(node);
  const needsRoom = labelPlacement(node, options)?.outside && stack.width > 0 && stack.height > 0;
  return needsRoom ? { ...size, ...labelMembers(node), label_outside: true } : size;
}

/** @param {ElkGraphElement} element */
function labelMembers(element) {
  const room = roomFor(element);
  return room && { label: room.text, label_width: room.width, label_height: room.height };
}

/**
 * @param {TreeEdge} edge
 * @param {OptionReader} options
 * @returns {EdgeInput}
 */
function edgeRecord({ id, element, source, target }, options) {
  const labels = edgeLabels(element, options);
  return {
    ...{ id, source: source.node.id, target: target.node.id, source_port: source.port, target_port: target.port },
    ...{ ...labelMembers(labels.middle), source_label: roomFor(labels.source), target_label: roomFor(labels.target) },
  };
}

/**
 * @param {TreeNode[]} nodes
 * @param {OptionReader} options
 * @returns {ConstraintInput[]}
 */
function layerConstraints(nodes, options) {
  return nodes.flatMap(({ id, element }) => {
    const rule = !element.children?.length && options.choice(element, 'layered.layering.layerConstraint', LAYER_RULES);
    return rule ? [{ id: `${rule.type}:${id}`, ...rule, nodes: [id] }] : [];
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
  const { direction, node_spacing, layer_spacing } = graphOptions;
  /** @type {Map<TreeNode | undefined, Flow>} inside each compound node */
  const flows = new Map([[tree.root, { direction, node_spacing, layer_spacing }]]);
  const sourcePorts = new Set(tree.edges.map(({ source }) => source.port));
  const enteringPorts = new Set(
    tree.edges
      .filter(({ source, target }) => containerOf({ source, target }) === source.node)
      .map(({ source }) => source.port),
  );
  const nodes = tree.nodes.map((node) => {
    const { id, element, parent } = node;
    const around = flows.get(parent) ?? {};
    const isGroup = !!element.children?.length;
    const own = isGroup ? options.ownFlow(element, around) : undefined;
    flows.set(node, own ?? around);
    const members = isGroup ? { ...groupMembers(element, options), ...own } : leafMembers(element, options);
    const { incoming, outgoing } = FLOW_SIDES[around.direction ?? 'LR'];
    const sideByFlow = (/** @type {string} */ port) =>
      sourcePorts.has(port) && !enteringPorts.has(port) ? outgoing : incoming;
    const ports = portsOf(
      { ...element, ...(!isGroup && { width: members.width, height: members.height }) },
      options,
      sideByFlow,
    );
    return { id, parent: parent === tree.root ? undefined : parent?.id, ports, ...members };
  });
  const constraints = layerConstraints(tree.nodes, options);
  return { nodes, edges: tree.edges.map((edge) => edgeRecord(edge, options)), constraints, options: graphOptions };
}
