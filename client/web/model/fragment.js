// A part of a graph, as the clipboard holds it: the JSON that the daemon's tools read too.
import { chosen, isPlain, newId, nodesNamedBy } from './records.js';
import { isFree, rounded, withMembers } from './space.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { ConstraintRecord, EdgeRecord, NodeRecord, Op, Options } from '../../js/src/protocol.js' */
/** @import { Place } from './space.js' */

/**
 * @typedef {object} Fragment
 * @property {Pick<Options, 'direction' | 'routing'>} options
 * @property {NodeRecord[]} nodes
 * @property {EdgeRecord[]} edges
 * @property {ConstraintRecord[]} constraints
 */

/**
 * Nodes with their members, and the edges and rules among them.
 * @param {Drawing} drawing
 * @param {NodeRecord[]} selected
 * @returns {Fragment}
 */
export function fragmentOf(drawing, selected) {
  const nodes = withMembers(drawing, selected);
  const ids = new Set(nodes.map(({ id }) => id));
  /** @param {object} record */
  const inside = (record) => nodesNamedBy(record).every((id) => ids.has(id));
  const { direction, routing } = drawing.options;
  return {
    options: { direction, routing },
    nodes: nodes.map((node) => ({ ...node, parent: ids.has(String(node.parent)) ? node.parent : undefined })),
    edges: [...drawing.edges.values()].filter(inside),
    constraints: [...drawing.constraints.values()].filter((rule) => rule.type !== 'pin' && inside(rule)),
  };
}

/**
 * Gives nothing for any text but a fragment or a snapshot.
 * @param {string} text
 * @returns {Fragment | undefined}
 */
export function parseFragment(text) {
  try {
    const { options, nodes, edges, constraints } = JSON.parse(text);
    /** @param {any} node */
    const placed = ({ id, x, y, width, height }) =>
      typeof id === 'string' && [x, y, width, height].every(Number.isFinite);
    /** @param {any} edge */
    const routed = ({ points }) => points.every(Array.isArray);
    const whole = options.routing && nodes.every(placed) && edges.every(routed) && constraints.every(nodesNamedBy);
    return whole ? { options, nodes, edges, constraints } : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The ops that add a copy under new ids, and the ids of its outermost nodes.
 * @param {Drawing} drawing
 * @param {Fragment} fragment
 * @param {Place} shift
 * @param {NodeRecord | undefined} container
 */
export function pasteOps(drawing, { options, nodes, edges, constraints }, shift, container) {
  const ids = new Map(nodes.map(({ id }) => [id, newId()]));
  const free = isFree(drawing);
  /** @type {(x: number, y: number) => Place} */
  const moved = (x, y) => ({ x: rounded(x + shift.x), y: rounded(y + shift.y) });
  /** @param {NodeRecord | EdgeRecord} record */
  const labelPlace = ({ label_x: x, label_y: y = 0 }) =>
    free && x !== undefined && { label_x: moved(x, y).x, label_y: moved(x, y).y };
  /** @param {Record<string, any>} record */
  const renamed = ({ ...record }) => {
    delete record.id;
    for (const member of ['source', 'target', 'node', 'before', 'after']) record[member] &&= ids.get(record[member]);
    return { ...record, nodes: record.nodes?.map((/** @type {string} */ id) => ids.get(id)) };
  };
  /** @param {NodeRecord} node */
  const placeOf = (node) => {
    if (node.hidden) return {};
    if (isPlain(node)) return (free || options.direction === drawing.options.direction) && moved(node.x, node.y);
    return free && { ...moved(node.x, node.y), ...(!node.collapsed && { width: node.width, height: node.height }) };
  };
  /** @param {NodeRecord} node */
  const parentOf = ({ parent, kind }) =>
    ids.get(String(parent)) ??
    (kind !== 'lane' ? container?.id : container?.kind === 'lane' ? container.parent : undefined);
  /** @param {EdgeRecord} edge */
  const routeOf = (edge) =>
    free &&
    !edge.hidden &&
    options.routing === drawing.options.routing && {
      points: edge.points.map((point) => Object.values(moved(...point))),
      ...labelPlace(edge),
    };
  const ops = [
    ...(drawing.nodes.size ? [] : [{ op: 'set_options', direction: options.direction, routing: options.routing }]),
    // Parents are set afterwards, when all exist.
    ...nodes.map((node) => ({
      ...chosen(node),
      op: 'add_node',
      id: ids.get(node.id),
      parent: undefined,
      ...placeOf(node),
      ...(isPlain(node) && !node.hidden && labelPlace(node)),
    })),
    ...nodes.filter(parentOf).map((node) => ({ op: 'update_node', id: ids.get(node.id), parent: parentOf(node) })),
    ...edges.map((edge) => ({ ...renamed(chosen(edge)), op: 'add_edge', ...routeOf(edge) })),
    ...constraints.filter(({ type }) => type !== 'pin').map((rule) => ({ ...renamed(rule), op: 'add_constraint' })),
  ];
  const tops = nodes.filter(({ parent }) => !ids.has(String(parent))).flatMap(({ id }) => ids.get(id) ?? []);
  return { ops: /** @type {Op[]} */ (ops), tops };
}
