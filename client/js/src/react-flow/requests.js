// What to send for a flow that has changed.
import { asObject, same } from './records.js';

/** @import { Drawing } from '../drawing.js' */
/** @import { ConstraintInput, GraphInput, NodeRecord, Op, Options } from '../protocol.js' */
/** @import { Moves } from './places.js' */
/** @import { Records } from './records.js' */

/**
 * @typedef {Records & {constraints?: ConstraintInput[], options: Partial<Options>}} Graph
 * @typedef {Pick<Drawing, 'nodes' | 'edges'>} Drawn
 * @typedef {GraphInput | {ops: Op[]}} Request
 * @typedef {object} Versions
 * @property {Graph} now
 * @property {Graph} [before] at the last exchange
 * @property {Drawn} [taken] what has gone into the application's state since
 * @property {Drawing} drawing
 */

/** @param {Graph} graph */
const asLists = (graph) => ({ ...graph, nodes: [...graph.nodes.values()], edges: [...graph.edges.values()] });

/**
 * For a graph that is the application's own, and is made equal to its flow.
 * @param {Graph} now
 * @param {Graph | undefined} before
 * @param {Moves} moves
 * @param {boolean} isFree only then does `sync` move a node that it knows
 * @returns {Request[]}
 */
export function syncRequests(now, before, moves, isFree) {
  // An application that is still loading its nodes must not wipe the stored drawing.
  if (!now.nodes.size) return [];
  const lists = asLists(now);
  /** @type {Op[]} */
  const ops = [...moves].map(([id, place]) => ({ op: 'update_node', id, ...place }));
  const edits = ops.length ? [{ ops }] : [];
  if (before && same(lists, asLists(before))) return edits;
  if (!isFree) return [lists, ...edits];
  return [{ ...lists, nodes: lists.nodes.map((node) => ({ ...node, ...moves.get(node.id) })) }];
}

/**
 * The members that the application has changed, and not by taking them from the graph.
 * @param {Record<string, any>} now
 * @param {Record<string, any>} before
 * @param {Record<string, any> | undefined} taken
 */
function changedMembers(now, before, taken) {
  const keys = Object.keys({ ...before, ...now }).filter((key) => !same(now[key], before[key]));
  const isTaken = (/** @type {string} */ key) =>
    taken && (key === 'data' ? same(asObject(now.data), asObject(taken.data)) : same(now[key], taken[key]));
  const own = keys.filter((key) => !isTaken(key));
  return own.length ? Object.fromEntries(own.map((key) => [key, now[key] ?? null])) : undefined;
}

/**
 * @param {'node' | 'edge' | 'constraint'} kind
 * @param {{[Name in keyof Versions]: Map<string, object>}} versions of that kind's records
 */
function partOps(kind, { now, before = new Map(), taken, drawing }) {
  /** @type {Map<string, any>} */
  const puts = new Map();
  for (const [id, record] of now) {
    const old = before.get(id);
    const changes = old && drawing.has(id) && changedMembers(record, old, taken?.get(id));
    if (changes) puts.set(id, { op: `update_${kind}`, id, ...changes });
    if (!old && !drawing.has(id) && !taken?.has(id)) puts.set(id, { op: `add_${kind}`, ...record, id });
  }
  const gone = [...before.keys()].filter((id) => !now.has(id) && drawing.has(id) && (taken?.has(id) ?? true));
  return { puts, removals: gone.map((id) => ({ op: `remove_${kind}`, id })) };
}

/**
 * One without an id is named for what it says, so that all who give it give the same one.
 * @param {Graph | undefined} graph
 */
function constraintsById(graph) {
  const hash = (/** @type {string} */ text) =>
    [...text].reduce((sum, letter) => BigInt.asUintN(64, sum * 131n + BigInt(letter.charCodeAt(0))), 0n).toString(36);
  return new Map(graph?.constraints?.map((each) => [each.id ?? `react-flow:${hash(JSON.stringify(each))}`, each]));
}

/**
 * For a shared graph: only what this application has done, as far as it still applies, so that nobody's stale copy
 * undoes another's work.
 * @param {Versions} versions
 * @param {Moves} moves
 * @returns {Request[]}
 */
export function editRequests({ now, before, taken, drawing }, moves) {
  const nodes = partOps('node', { now: now.nodes, before: before?.nodes, taken: taken?.nodes, drawing: drawing.nodes });
  const edges = partOps('edge', { now: now.edges, before: before?.edges, taken: taken?.edges, drawing: drawing.edges });
  const given = { now: constraintsById(now), before: constraintsById(before) };
  const constraints = partOps('constraint', { ...given, drawing: drawing.constraints });
  const options = changedMembers(now.options, before?.options ?? {}, drawing.options);

  const exists = (/** @type {string | undefined} */ id) => !id || nodes.puts.has(id) || drawing.nodes.has(id);
  for (const [id, place] of moves) {
    if (exists(id)) nodes.puts.set(id, { op: 'update_node', id, ...nodes.puts.get(id), ...place });
  }
  for (const op of nodes.puts.values()) if (!exists(op.parent)) op.parent = null;
  for (const [id, op] of edges.puts) {
    for (const end of /** @type {const} */ (['source', 'target'])) {
      const node = now.edges.get(id)?.[end] ?? '';
      /** @type {NodeRecord} */
      const { ports } = { ...drawing.nodes.get(node), ...nodes.puts.get(node) };
      if (op[`${end}_port`] && !ports?.some((port) => port.id === op[`${end}_port`])) op[`${end}_port`] = null;
      if (!exists(node)) edges.puts.delete(id);
    }
  }

  const ops = [
    ...(options ? [{ op: 'set_options', ...options }] : []),
    ...[edges.removals, constraints.removals].flat(),
    ...[nodes, edges, constraints].flatMap(({ puts }) => [...puts.values()]),
    ...nodes.removals,
  ];
  return ops.length ? [{ ops }] : [];
}
