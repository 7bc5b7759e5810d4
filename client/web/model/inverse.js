// The ops that take one change back, while keeping what other people have done since.
import { PARTS, chosen, isPlain, nodesNamedBy, same } from './records.js';
import { placeOf } from './routes.js';
import { contains, grown, isFree } from './space.js';

/** @import { Drawing, Difference, Step } from '../../js/src/drawing.js' */
/** @import { EdgeRecord, NodeRecord, Op } from '../../js/src/protocol.js' */
/** @import { AnyRecord } from './records.js' */

/**
 * A record that has gone or changed, so that an op could not be applied. `needed` is the record that needed it.
 * @typedef {{part: (typeof PARTS)[number], id: string, needed?: Loss}} Loss
 */

/** How far from its node's box a route may end, as at a port. */
const END_SLACK = 24;

/**
 * The members that went from `before` to `after`: the old values of those that are still so, and whether all are.
 * @param {Record<string, any>} before
 * @param {Record<string, any>} after
 * @param {Record<string, any>} now
 */
function oldValues(before, after, now) {
  const changed = Object.keys({ ...before, ...after }).filter((member) => !same(before[member], after[member]));
  const mine = changed.filter((member) => same(now[member], after[member]));
  const whole = changed.every((member) => mine.includes(member) || same(now[member], before[member]));
  return { patch: Object.fromEntries(mine.map((member) => [member, before[member] ?? null])), whole };
}

/**
 * Sorts one kind of record's steps by what taking them back means now.
 * @param {Step<AnyRecord>[]} steps
 * @param {Map<string, AnyRecord>} records
 */
function classify(steps, records) {
  const plan = {
    remove: /** @type {Set<string>} */ (new Set()),
    restore: /** @type {AnyRecord[]} */ ([]),
    patches: /** @type {AnyRecord[]} */ ([]),
    lost: /** @type {string[]} */ ([]),
  };
  for (const { id, before, after } of steps) {
    const now = records.get(id);
    if (before && after) {
      const { patch, whole } = oldValues(chosen(before), chosen(after), now ? chosen(now) : {});
      if (now && Object.keys(patch).length) plan.patches.push({ id, ...patch });
      if (!whole) plan.lost.push(id);
    } else if (before && !now) {
      plan.restore.push(before);
    } else if (after && now) {
      if (same(chosen(now), chosen(after))) plan.remove.add(id);
      else plan.lost.push(id);
    }
  }
  return plan;
}

/**
 * The nodes that records which stay will still name.
 * @param {Drawing} drawing
 * @param {ReturnType<typeof classify>[]} plans one for each part
 */
function nodesInUse(drawing, plans) {
  const staying = PARTS.flatMap((part, i) => {
    const patches = new Map(plans[i].patches.map((patch) => [patch.id, patch]));
    const kept = [...drawing[part].values()].filter(({ id }) => !plans[i].remove.has(id));
    return kept.map((record) => /** @type {AnyRecord} */ ({ ...record, ...patches.get(record.id) }));
  });
  return new Set(staying.flatMap((record) => [record.parent, ...nodesNamedBy(record)]));
}

/**
 * In a free graph the drawing is the user's own, so all that has stayed as the change left it goes back.
 * @param {Difference} change
 * @param {Drawing} drawing
 * @param {Set<string>} [placed]
 */
function oldPlaces(change, drawing, placed) {
  const free = isFree(drawing);
  /** @param {NodeRecord} node */
  const placeOfNode = ({ id, kind, x, y, width, height }) => ({
    id,
    x,
    y,
    ...(free && !isPlain({ kind }) && { width, height }),
  });
  const nodes = change.nodes.flatMap(({ id, before, after }) => {
    const now = drawing.nodes.get(id);
    if (!before || !after || !now || before.hidden || same(placeOfNode(before), placeOfNode(after))) return [];
    const goesBack = free ? same(placeOfNode(now), placeOfNode(after)) : (placed?.has(id) ?? isPlain(now));
    return goesBack ? [placeOfNode(before)] : [];
  });
  const edges = change.edges.flatMap(({ id, before, after }) => {
    const untouched = free && before?.points && after && same(drawing.edges.get(id)?.points, after.points);
    return untouched && !same(before.points, after.points) ? [{ id, points: before.points }] : [];
  });
  return { nodes, edges };
}

/**
 * An edge that comes back into a free graph keeps its route, if that still reaches its ends.
 * @param {AnyRecord} record
 * @param {Drawing} drawing
 */
function restoredEdge(record, drawing) {
  const { source, target, points } = /** @type {EdgeRecord} */ (record);
  const reaches = [source, target].every((id, end) => {
    const [node, point] = [drawing.nodes.get(id), points?.at(-end)];
    return point && (!node || contains(grown(node, END_SLACK), placeOf(point)));
  });
  const drawable = drawing.options.routing !== 'spline' || points?.length % 3 === 1;
  return { ...chosen(record), ...(isFree(drawing) && reaches && drawable && { points }) };
}

/** @type {(op: string, records: object[]) => Op[]} */
const each = (op, records) => records.map((record) => /** @type {Op} */ ({ op, ...record }));

/** @param {Iterable<string>} list */
const ids = (list) => [...list].map((id) => ({ id }));

/**
 * Ops that name a node which has gone are among them: a draft tells which those are.
 * @param {Difference} change
 * @param {Drawing} drawing as it is now
 * @param {Set<string>} [placed] the nodes that the user put somewhere, which go back; without it, all that moved do
 * @returns {{ops: Op[], losses: Loss[]}} `losses` stay as they are, because others have changed or built on them
 */
export function inverseOf(change, drawing, placed) {
  const plans = PARTS.map((part) => classify(change[part], drawing[part]));
  const [nodes, edges, constraints] = plans;
  const inUse = nodes.remove.size ? nodesInUse(drawing, plans) : new Set();
  const unused = [...nodes.remove].filter((id) => !inUse.has(id));
  nodes.lost.push(...[...nodes.remove].filter((id) => inUse.has(id)));
  const places = oldPlaces(change, drawing, placed);
  const options = change.options ? oldValues(change.options.before, change.options.after, drawing.options).patch : {};
  const restoredNodes = nodes.restore.map((node) => ({ ...chosen(node), x: node.x, y: node.y, parent: undefined }));
  const ops = [
    ...each('remove_constraint', ids(constraints.remove)),
    ...each('remove_edge', ids(edges.remove)),
    // Parents are set afterwards, when all exist.
    ...each('add_node', restoredNodes),
    ...each('update_node', [
      ...nodes.restore.map(({ id, parent }) => ({ id, parent })),
      ...nodes.patches,
      ...places.nodes,
    ]),
    ...edges.restore.flatMap((edge) => each('add_edge', [restoredEdge(edge, drawing)])),
    ...each('update_edge', [...edges.patches, ...(change.options ? [] : places.edges)]),
    ...each('add_constraint', constraints.restore),
    ...each('update_constraint', constraints.patches),
    ...each('remove_node', ids(unused)),
    ...each('set_options', Object.keys(options).length ? [options] : []),
  ];
  return { ops, losses: PARTS.flatMap((part, i) => plans[i].lost.map((id) => ({ part, id }))) };
}
