// The ops that take one change back, while keeping what other people have done since.
import { nodesNamedBy } from './rules.js';

/** @import { Drawing, Difference, Step } from '../js/src/drawing.js' */
/** @import { NodeRecord, Op } from '../js/src/protocol.js' */

/** @typedef {{id: string} & Record<string, any>} AnyRecord */

const SET_BY_DAEMON = ['layer', 'points', 'reversed', 'label_x', 'label_y', 'fitted'];

/** @type {(a: unknown, b: unknown) => boolean} */
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/**
 * The members of a record that a user chose.
 * @param {AnyRecord} record
 */
function chosen(record) {
  const place = record.type === 'pin' ? [] : ['x', 'y'];
  const size = record.kind === 'group' || record.kind === 'lane' ? ['width', 'height'] : [];
  const others = [...SET_BY_DAEMON, ...place, ...size, ...(record.fitted ?? [])];
  return Object.fromEntries(Object.entries(record).filter(([member]) => !others.includes(member)));
}

/**
 * The old values of the members that went from `before` to `after` and are still so.
 * @param {Record<string, any>} before
 * @param {Record<string, any>} after
 * @param {Record<string, any>} now
 */
function oldValues(before, after, now) {
  const members = Object.keys({ ...before, ...after });
  const mine = members.filter((member) => !same(before[member], after[member]) && same(now[member], after[member]));
  return Object.fromEntries(mine.map((member) => [member, before[member] ?? null]));
}

/**
 * Sorts one kind of record's steps by what taking them back means now.
 * @template {AnyRecord} T
 * @param {Step<T>[]} steps
 * @param {Map<string, T>} records
 */
function classify(steps, records) {
  const plan = {
    remove: /** @type {Set<string>} */ (new Set()),
    restore: /** @type {T[]} */ ([]),
    patches: /** @type {AnyRecord[]} */ ([]),
  };
  for (const { id, before, after } of steps) {
    const now = records.get(id);
    if (!before && after && now && same(chosen(now), chosen(after))) plan.remove.add(id);
    if (before && !after && !now) plan.restore.push(before);
    const patch = before && after && now ? oldValues(chosen(before), chosen(after), chosen(now)) : {};
    if (Object.keys(patch).length) plan.patches.push({ id, ...patch });
  }
  return plan;
}

/**
 * The nodes that records which stay will still name.
 * @param {Drawing} drawing
 * @param {Record<'nodes' | 'edges' | 'constraints', {remove: Set<string>, patches: AnyRecord[]}>} plans
 */
function nodesInUse(drawing, plans) {
  /** @type {<T extends {id: string}>(kind: keyof typeof plans, records: Map<string, T>) => T[]} */
  const staying = (kind, records) => {
    const patches = new Map(plans[kind].patches.map((patch) => [patch.id, patch]));
    const kept = [...records.values()].filter(({ id }) => !plans[kind].remove.has(id));
    return kept.map((record) => ({ ...record, ...patches.get(record.id) }));
  };
  return new Set([
    ...staying('nodes', drawing.nodes).map(({ parent }) => parent),
    ...staying('edges', drawing.edges).flatMap(({ source, target }) => [source, target]),
    ...staying('constraints', drawing.constraints).flatMap(nodesNamedBy),
  ]);
}

/**
 * @param {Difference} change
 * @param {Drawing} drawing as it is now
 * @param {Set<string>} placed the nodes that the user put somewhere, which go back to where they were
 * @returns {{ops: Op[], whole: boolean}} `whole` is false if something stays because others have built on it
 */
export function inverseOf(change, drawing, placed) {
  const nodes = classify(change.nodes, drawing.nodes);
  const edges = classify(change.edges, drawing.edges);
  const constraints = classify(change.constraints, drawing.constraints);
  const inUse = nodesInUse(drawing, { nodes, edges, constraints });
  const unused = [...nodes.remove].filter((id) => !inUse.has(id));
  const restored = new Set(nodes.restore.map(({ id }) => id));
  /** @param {string | null | undefined} id */
  const exists = (id) => id === undefined || id === null || drawing.nodes.has(id) || restored.has(id);
  /** @param {AnyRecord} record */
  const fits = ({ parent, source, target, node, before, after, nodes: list = [] }) =>
    [parent, source, target, node, before, after, ...list].every(exists);
  /** @type {(op: string, records: object[]) => Op[]} */
  const each = (op, records) => records.map((record) => /** @type {Op} */ ({ op, ...record }));
  /** @param {Iterable<string>} list */
  const ids = (list) => [...list].map((id) => ({ id }));
  /** @param {NodeRecord} node */
  const place = ({ id, x, y }) => ({ id, x, y });
  const moved = change.nodes.flatMap(({ id, before }) =>
    before && placed.has(id) && drawing.nodes.has(id) ? before : [],
  );
  const options = change.options ? oldValues(change.options.before, change.options.after, drawing.options) : {};
  const ops = [
    ...each('remove_constraint', ids(constraints.remove)),
    ...each('remove_edge', ids(edges.remove)),
    // Parents are set afterwards, when all exist.
    ...each(
      'add_node',
      nodes.restore.map((node) => ({ ...chosen(node), ...place(node), parent: undefined })),
    ),
    ...each('update_node', nodes.restore.map(({ id, parent }) => ({ id, parent })).filter(fits)),
    ...each('update_node', [...nodes.patches.filter(fits), ...moved.map(place)]),
    ...each('add_edge', edges.restore.filter(fits).map(chosen)),
    ...each('update_edge', edges.patches.filter(fits)),
    ...each('add_constraint', constraints.restore.filter(fits)),
    ...each('update_constraint', constraints.patches.filter(fits)),
    ...each('remove_node', ids(unused)),
    ...each('set_options', Object.keys(options).length ? [options] : []),
  ];
  const added = [
    ...change.nodes.filter(({ id }) => drawing.nodes.has(id)),
    ...change.edges.filter(({ id }) => drawing.edges.has(id)),
  ];
  return { ops, whole: added.filter(({ before }) => !before).length === unused.length + edges.remove.size };
}
