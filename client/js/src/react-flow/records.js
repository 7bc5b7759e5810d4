// From React Flow's nodes and edges to layoutd's records.

/** @import { Edge, InternalNode, Node } from '@xyflow/react' */
/** @import { ConstraintInput, EdgeInput, NodeInput, Port } from '../protocol.js' */
/** @import { Outline } from './outline.js' */

/**
 * @typedef {NonNullable<InternalNode['internals']['handleBounds']>} Handles
 * @typedef {{nodes: Map<string, NodeInput>, edges: Map<string, EdgeInput & {id: string}>}} Records
 * @typedef {object} Sources
 * @property {(id: string) => Handles | undefined} handlesOf
 * @property {(element: Node | Edge) => object | undefined} extrasOf what `data.layout` adds to its record
 */

const LABELLED = ['label', 'label_width', 'label_height', 'label_x', 'label_y', 'data'];
/** @type {Set<string>} */
const MEMBERS = new Set([
  ...LABELLED,
  ...['x', 'y', 'width', 'height', 'shape', 'kind', 'parent', 'ports', 'label_outside', 'header', 'index'],
  ...['padding', 'padding_top', 'padding_bottom', 'padding_left', 'padding_right', 'min_width', 'min_height'],
  ...['direction', 'node_spacing', 'layer_spacing', 'collapsed', 'collapsed_width', 'collapsed_height'],
  ...['weight', 'min_length', 'weak', 'source_port', 'target_port', 'source_label', 'target_label', 'points'],
]);
/** A label here only reserves room and names the node to other viewers. */
export const LONGEST_LABEL = 1000;
/** A container's size follows from the layout, so its ports are rounded coarsely, lest the two chase each other. */
const CONTAINER_OFFSET_STEPS = 20;
const OFFSET_STEPS = 500;

/** @type {(one: unknown, other: unknown) => boolean} as JSON */
export const same = (one, other) => one === other || JSON.stringify(one ?? null) === JSON.stringify(other ?? null);

/** @param {unknown} value */
export const asObject = (value) => /** @type {Record<string, any>} */ (value?.constructor === Object ? value : {});

/**
 * `data.layout`, unless it is something of the application's own.
 * @param {Node | Edge} element
 */
export function layoutMembers({ data }) {
  const layout = data?.layout;
  const isOurs = layout && typeof layout === 'object' && Object.keys(layout).every((member) => MEMBERS.has(member));
  return isOurs ? layout : undefined;
}

/**
 * @param {Node} node
 * @returns {{width?: number, height?: number}} nothing until React Flow has measured it
 */
export function sizeOf({ width, height, measured }) {
  return { width: width ?? measured?.width, height: height ?? measured?.height };
}

/** @param {unknown} label */
const textOf = (label) => (typeof label === 'string' && label.length <= LONGEST_LABEL ? label : undefined);

/** @param {{type: string, id?: string | null}} handle */
const portId = ({ type, id }) => `${type}:${id ?? ''}`;

/**
 * @param {Node} node
 * @param {Handles | undefined} handles
 * @param {number} steps
 * @returns {Port[] | undefined} in the order of their sides
 */
function portsOf(node, handles, steps) {
  const size = { ...sizeOf(node), ...node.measured };
  /** @type {Map<string, Port>} */
  const ports = new Map();
  for (const handle of [...(handles?.target ?? []), ...(handles?.source ?? [])]) {
    const { position: side, x, y, width, height } = handle;
    const isLevel = side === 'top' || side === 'bottom';
    const share = isLevel ? (x + width / 2) / (size.width || 1) : (y + height / 2) / (size.height || 1);
    const offset = Math.round(Math.min(1, Math.max(0, share)) * steps) / steps;
    // A handle that covers its node, for connecting from anywhere, says nothing of where edges belong.
    const covers = 2 * width > (size.width ?? 0) && 2 * height > (size.height ?? 0);
    const id = portId(handle);
    if (!covers && !ports.has(id))
      ports.set(id, { id, side, offset, ...(width > 0 && height > 0 && { width, height }) });
  }
  return ports.size ? [...ports.values()] : undefined;
}

/**
 * @param {Node} node
 * @param {Outline} outline
 * @param {Sources} sources
 * @returns {NodeInput}
 */
function nodeRecord(node, outline, { handlesOf, extrasOf }) {
  const isContainer = outline.containers.has(node.id);
  return {
    id: node.id,
    parent: outline.parents.get(node.id)?.id,
    label: textOf(node.data?.label),
    ...(isContainer ? { kind: 'group' } : sizeOf(node)),
    ports: portsOf(node, handlesOf(node.id), isContainer ? CONTAINER_OFFSET_STEPS : OFFSET_STEPS),
    ...extrasOf(node),
  };
}

/**
 * As React Flow chooses: without an id the first handle, and in its loose mode a source handle for a target too.
 * @param {NodeInput | undefined} node
 * @param {'source' | 'target'} type
 * @param {string | null | undefined} id
 */
function portFor(node, type, id) {
  const ports = node?.ports?.map((port) => port.id) ?? [];
  if (!id) return ports.find((port) => port.startsWith(`${type}:`));
  return [id, portId({ type, id }), portId({ type: 'source', id })].find((port) => ports.includes(port));
}

/**
 * @param {Outline} outline
 * @param {Edge[]} edges those that are to be routed
 * @param {Sources} sources
 * @returns {Records}
 */
export function toRecords(outline, edges, sources) {
  /** @type {Records} */
  const records = { nodes: new Map(), edges: new Map() };
  for (const node of outline.laidOut.values()) records.nodes.set(node.id, nodeRecord(node, outline, sources));
  for (const edge of edges) {
    const { id, source, target } = edge;
    records.edges.set(id, {
      ...{ id, source, target, label: textOf(edge.label) },
      source_port: portFor(records.nodes.get(source), 'source', edge.sourceHandle),
      target_port: portFor(records.nodes.get(target), 'target', edge.targetHandle),
      ...sources.extrasOf(edge),
    });
  }
  return records;
}

/** @param {ConstraintInput} constraint */
export function nodesOf(constraint) {
  if (constraint.type === 'order') return [constraint.before, constraint.after];
  return 'node' in constraint ? [constraint.node] : (constraint.nodes ?? []);
}
