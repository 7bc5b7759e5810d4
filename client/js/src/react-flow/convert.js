// Between React Flow's nodes and edges and layoutd's records.
import { FLOW_SIDES, edgePath } from '../geometry.js';

/** @import { Edge, Node, Position } from '@xyflow/react' */
/** @import { Drawing } from '../drawing.js' */
/** @import { EdgeInput, NodeInput } from '../protocol.js' */

/** @typedef {{path: string, label?: {x: number, y: number}}} Route an edge's `data.route`; `label` is the centre */

/**
 * @param {Node} node
 * @param {boolean} hasMembers
 * @returns {NodeInput | undefined} nothing until React Flow has measured the node
 */
function nodeRecord({ id, parentId: parent, width, height, measured, data }, hasMembers) {
  const extra = /** @type {Partial<NodeInput> | undefined} */ (data?.layout);
  if (hasMembers || extra?.kind === 'group' || extra?.kind === 'lane') return { id, parent, kind: 'group', ...extra };
  const size = { width: width ?? measured?.width, height: height ?? measured?.height };
  return size.width === undefined || size.height === undefined ? undefined : { id, parent, ...size, ...extra };
}

/**
 * @param {Edge} edge
 * @param {Map<string, NodeInput>} nodes
 * @returns {EdgeInput}
 */
function edgeRecord({ id, source, target, sourceHandle, targetHandle, label, data }, nodes) {
  /** @type {(node: string, handle?: string | null) => string | undefined} */
  const port = (node, handle) => nodes.get(node)?.ports?.find((each) => each.id === handle)?.id;
  return {
    id,
    source,
    target,
    source_port: port(source, sourceHandle),
    target_port: port(target, targetHandle),
    label: typeof label === 'string' ? label : undefined,
    .../** @type {Partial<EdgeInput> | undefined} */ (data?.layout),
  };
}

/**
 * What is visible of a flow, or nothing while it is empty or a node waits to be measured.
 * @param {Node[]} nodes
 * @param {Edge[]} edges
 */
export function toRecords(nodes, edges) {
  const visible = nodes.filter((node) => !node.hidden);
  // An application that is still loading its nodes must not wipe the stored drawing.
  if (!visible.length) return undefined;
  const parents = new Set(visible.map((node) => node.parentId));
  /** @type {Map<string, NodeInput>} */
  const records = new Map();
  for (const node of visible) {
    const record = nodeRecord(node, parents.has(node.id));
    if (!record) return undefined;
    records.set(node.id, record);
  }
  const joined = edges.filter((edge) => !edge.hidden && records.has(edge.source) && records.has(edge.target));
  return { nodes: [...records.values()], edges: joined.map((edge) => edgeRecord(edge, records)) };
}

/**
 * The corner that React Flow measures a node's position from.
 * @param {Node} node
 * @param {Drawing} drawing
 */
export function originOf(node, drawing) {
  return (node.parentId !== undefined && drawing.nodes.get(node.parentId)) || { x: 0, y: 0 };
}

/**
 * @template {Node} N
 * @param {N} node
 * @param {Drawing} drawing
 * @param {boolean} held it stays where the user has it
 * @returns {N}
 */
export function placeNode(node, drawing, held) {
  const record = drawing.nodes.get(node.id);
  // It must be in the page to be measured, but is not shown before it has a place.
  if (!record) return { ...node, style: { ...node.style, opacity: 0 } };
  const origin = originOf(node, drawing);
  const { incoming, outgoing } = FLOW_SIDES[drawing.options.direction];
  return {
    targetPosition: /** @type {Position} */ (incoming),
    sourcePosition: /** @type {Position} */ (outgoing),
    ...node,
    ...(!held && { position: { x: record.x - origin.x, y: record.y - origin.y } }),
    ...((record.kind === 'group' || record.kind === 'lane') && { width: record.width, height: record.height }),
  };
}

/**
 * @template {Edge} E
 * @param {E} edge
 * @param {Drawing} drawing
 * @param {boolean} held the user has one of its ends, so that its route is out of date
 * @returns {E}
 */
export function routeEdge(edge, drawing, held) {
  const record = drawing.edges.get(edge.id);
  if (!record) return { ...edge, hidden: true };
  const { points, label_x: x, label_y: y = 0, label_width: width = 0, label_height: height = 0 } = record;
  /** @type {Route} */
  const route = {
    path: edgePath(points, drawing.options.routing),
    label: x === undefined ? undefined : { x: x + width / 2, y: y + height / 2 },
  };
  return { ...edge, type: edge.type ?? 'layoutd', data: { ...edge.data, route: held ? undefined : route } };
}
