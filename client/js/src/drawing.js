/** @import { ConstraintRecord, Delta, EdgeRecord, Layout, NodeRecord, Options } from './protocol.js' */

/**
 * One record before and after a change. A new record has no `before`, a removed one no `after`.
 * @template T
 * @typedef {{id: string, before?: T, after?: T}} Step
 */

/**
 * @typedef {object} Difference
 * @property {Step<NodeRecord>[]} nodes
 * @property {Step<EdgeRecord>[]} edges
 * @property {Step<ConstraintRecord>[]} constraints
 * @property {{before: Options, after: Options}} [options]
 */

/**
 * @template {{id: string}} T
 * @param {Map<string, T>} records
 * @param {{id: string}[]} patches
 * @param {string[]} removed
 * @returns {Step<T>[]}
 */
function applyPatches(records, patches = [], removed = []) {
  /** @type {Map<string, Step<T>>} */
  const steps = new Map();
  for (const id of removed) {
    steps.set(id, { id, before: records.get(id) });
    records.delete(id);
  }
  for (const patch of patches) {
    const { id } = patch;
    const members = Object.entries({ ...records.get(id), ...patch }).filter(([, value]) => value !== null);
    const after = /** @type {T} */ (Object.fromEntries(members));
    steps.set(id, { id, before: records.get(id) ?? steps.get(id)?.before, after });
    records.set(id, after);
  }
  return [...steps.values()];
}

/**
 * @template {{id: string}} T
 * @param {Map<string, T>} records
 * @param {T[]} wanted
 * @returns {Step<T>[]}
 */
function replaceRecords(records, wanted) {
  const old = new Map(records);
  const steps = [];
  records.clear();
  for (const after of wanted) {
    const before = old.get(after.id);
    const same = before && JSON.stringify(before) === JSON.stringify(after);
    old.delete(after.id);
    records.set(after.id, same ? before : after);
    if (!same) steps.push({ id: after.id, before, after });
  }
  for (const [id, before] of old) steps.push({ id, before });
  return steps;
}

/** A graph with its geometry. A record is replaced when it changes, never written to, so `===` tells if it has. */
export class Drawing {
  /** @type {Map<string, NodeRecord>} */
  nodes = new Map();
  /** @type {Map<string, EdgeRecord>} */
  edges = new Map();
  /** @type {Map<string, ConstraintRecord>} */
  constraints = new Map();
  options = /** @type {Options} */ ({});
  bounds = { x: 0, y: 0, width: 0, height: 0 };
  crossings = 0;

  /** @param {Layout} [layout] */
  constructor(layout) {
    if (layout) this.replace(layout);
  }

  /**
   * Becomes equal to a snapshot, or to a result of `layout`.
   * @param {Layout} layout
   * @returns {Difference}
   */
  replace(layout) {
    return {
      nodes: replaceRecords(this.nodes, layout.nodes),
      edges: replaceRecords(this.edges, layout.edges),
      constraints: replaceRecords(this.constraints, layout.constraints),
      options: this.#takeTotals(layout),
    };
  }

  /**
   * @param {Delta} delta
   * @returns {Difference}
   */
  apply(delta) {
    return {
      nodes: applyPatches(this.nodes, delta.nodes, delta.removed?.nodes),
      edges: applyPatches(this.edges, delta.edges, delta.removed?.edges),
      constraints: applyPatches(this.constraints, delta.constraints, delta.removed?.constraints),
      options: this.#takeTotals(delta),
    };
  }

  /** @returns {Layout} */
  toJSON() {
    const { options, nodes, edges, constraints, bounds, crossings } = this;
    const records = { nodes: [...nodes.values()], edges: [...edges.values()], constraints: [...constraints.values()] };
    return { options, ...records, bounds, crossings };
  }

  /** @param {Delta | Layout} source */
  #takeTotals({ bounds, crossings, options }) {
    const before = this.options;
    this.bounds = bounds;
    this.crossings = crossings;
    if (!options || JSON.stringify(options) === JSON.stringify(before)) return undefined;
    this.options = options;
    return { before, after: options };
  }
}
