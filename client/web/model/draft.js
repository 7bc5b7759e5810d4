// A guess at what the daemon will make of edits: the records exactly, and their places roughly.
import { Drawing } from '../../js/src/index.js';
import { PARTS, isContainer, isPlain, nodesNamedBy } from './records.js';
import { directRoute, middleOf } from './routes.js';
import { FLOW, ancestorsOf, beyond, boxHolding, centreOf, grown, isFree, overlaps, shifted } from './space.js';
import { standIn, withMembers } from './space.js';

/** @import { Difference, Step } from '../../js/src/drawing.js' */
/** @import { Box, EdgeRecord, NodeRecord, Op } from '../../js/src/protocol.js' */
/** @import { Loss } from './inverse.js' */
/** @import { AnyRecord } from './records.js' */

/** @typedef {(typeof PARTS)[number]} Part */

// About what the daemon makes of a label, in pixels.
const LETTER_WIDTH = 7;
const LINE_HEIGHT = 18;
const LABEL_MARGIN = { x: 14, y: 11 };
const HEADER = 26;
const PADDING = 12;
const MOST_SIDESTEPS = 40;

/** @param {string} [label] */
function textSize(label = '') {
  const lines = label.split('\n');
  return { width: Math.max(...lines.map(({ length }) => length)) * LETTER_WIDTH, height: lines.length * LINE_HEIGHT };
}

/** @param {string} [label] */
export function usualSize(label) {
  const { width, height } = textSize(label);
  return { width: Math.max(40, width + 2 * LABEL_MARGIN.x), height: height + 2 * LABEL_MARGIN.y };
}

/**
 * Fits the sizes that the user has not given.
 * @param {AnyRecord} node with the op applied
 * @param {AnyRecord} patch
 * @param {NodeRecord | undefined} old
 */
function sized(node, patch, old) {
  if (!isPlain({ kind: node.kind })) return { header: node.label ? HEADER : 0, ...usualSize(node.label), ...node };
  const fitted = /** @type {const} */ (['width', 'height']).filter((side) =>
    patch[side] === undefined ? !old || old.fitted?.includes(side) : patch[side] === null,
  );
  const usual = usualSize(node.label);
  const stale = fitted.filter((side) => node[side] === undefined || 'label' in patch);
  return { ...node, ...Object.fromEntries(stale.map((side) => [side, usual[side]])), fitted };
}

/** One batch of ops on its way into a draft. */
class Batch {
  /** @type {Op[]} those that apply */
  ops = [];
  /** @type {Loss[]} what the other ops needed */
  missing = [];
  /** @type {Record<Part, Map<string, Step<any>>>} */
  steps = { nodes: new Map(), edges: new Map(), constraints: new Map() };
  /** @type {Set<string>} */
  #placed = new Set();
  #draft;

  /** @param {Draft} draft */
  constructor(draft) {
    this.#draft = draft;
  }

  /** @param {Op} whole */
  take(whole) {
    const { op, ...patch } = /** @type {AnyRecord} */ (whole);
    const draft = this.#draft;
    if (op === 'set_options') {
      draft.options = { ...draft.options, ...withoutNulls(patch) };
      this.ops.push(whole);
      return;
    }
    const [verb, noun] = op.split('_');
    const part = /** @type {Part} */ (`${noun}s`);
    const old = draft[part].get(patch.id);
    const lost = nodesNamedBy(patch).find((id) => !draft.nodes.has(id));
    if (verb === 'update' && !old) this.missing.push({ part, id: patch.id });
    else if (lost !== undefined) this.missing.push({ part: 'nodes', id: lost, needed: { part, id: patch.id } });
    else if (verb === 'remove' ? old : verb === 'update' || !old) {
      if (patch.parent && !draft.nodes.has(patch.parent)) delete patch.parent;
      this.ops.push(/** @type {Op} */ ({ op, ...patch }));
      if (verb === 'remove') this.#set(part, patch.id, undefined);
      else this.#write(part, patch, old);
    }
  }

  /** What follows from the ops, once all are in. */
  finish() {
    this.#dropOrphans();
    for (const { after } of [...this.steps.nodes.values()]) if (after && after.x === undefined) this.#place(after);
    this.#carryMembers();
    this.#fold();
    this.#growContainers();
    for (const edge of this.#draft.edges.values()) this.#route(edge);
  }

  /**
   * @param {Part} part
   * @param {string} id
   * @param {any} after
   */
  #set(part, id, after) {
    const records = this.#draft[part];
    const { before } = this.steps[part].get(id) ?? { before: records.get(id) };
    this.steps[part].set(id, { id, before, after });
    if (after) records.set(id, after);
    else records.delete(id);
  }

  /**
   * @param {Part} part
   * @param {AnyRecord} patch
   * @param {any} old
   */
  #write(part, patch, old) {
    const record = /** @type {AnyRecord} */ (withoutNulls({ ...old, ...patch }));
    this.#set(part, patch.id, part === 'nodes' ? sized(record, patch, old) : record);
    if (typeof patch.x !== 'number') return;
    const node = this.#draft.nodes.get(part === 'nodes' ? patch.id : record.node);
    if (!node) return;
    this.#placed.add(node.id);
    this.#set('nodes', node.id, { ...node, x: patch.x, y: patch.y });
  }

  #dropOrphans() {
    const { nodes, edges, constraints } = this.#draft;
    const removed = this.steps.nodes;
    if (![...removed.values()].some(({ after }) => !after)) return;
    for (const { id, source, target } of edges.values()) {
      if (!nodes.has(source) || !nodes.has(target)) this.#set('edges', id, undefined);
    }
    for (const rule of constraints.values()) {
      const left = nodesNamedBy(rule).filter((id) => nodes.has(id));
      if (left.length === nodesNamedBy(rule).length) continue;
      this.#set('constraints', rule.id, 'nodes' in rule && left.length ? { ...rule, nodes: left } : undefined);
    }
    for (const node of nodes.values()) {
      let { parent } = node;
      while (parent !== undefined && !nodes.has(parent)) parent = removed.get(parent)?.before?.parent;
      if (parent !== node.parent) this.#set('nodes', node.id, withoutNulls({ ...node, parent }));
    }
  }

  /**
   * After its source, else in its parent, else beside the drawing; and then aside until there is room.
   * @param {NodeRecord} node
   */
  #place(node) {
    const { nodes, options, bounds } = this.#draft;
    const placed = [...nodes.values()].filter(({ x }) => x !== undefined);
    const member = placed.find(({ parent }) => parent === node.id);
    const feeder = [...this.steps.edges.values()].find(({ after }) => after?.target === node.id)?.after;
    const [source, parent] = [feeder?.source, node.parent].map((id) => placed.find((other) => other.id === id));
    const flow = FLOW[options.direction];
    const aside = { x: Math.abs(flow.y), y: Math.abs(flow.x) };
    const half = (flow.x ? node.width : node.height) / 2;
    const home = member ?? parent;
    const centre = source
      ? beyond(source, flow, options.layer_spacing + half)
      : home
        ? centreOf(home)
        : beyond(bounds, aside, 0);
    let box = { ...node, x: centre.x - node.width / 2, y: centre.y - node.height / 2 };
    const inTheWay = () => placed.find((other) => !isContainer(other) && overlaps(other, box));
    for (let step = 0, other; !member && step < MOST_SIDESTEPS && (other = inTheWay()); step++) {
      const past = grown(other, options.node_spacing + 1);
      box = aside.x ? { ...box, x: past.x + past.width } : { ...box, y: past.y + past.height };
    }
    this.#set('nodes', node.id, box);
  }

  #carryMembers() {
    const draft = this.#draft;
    if (![...this.#placed].some((id) => !isPlain(draft.nodes.get(id) ?? {}))) return;
    for (const node of draft.nodes.values()) {
      const carrier = ancestorsOf(draft, node).find((id) => this.#placed.has(id));
      const step = carrier === undefined || this.#placed.has(node.id) ? undefined : this.steps.nodes.get(carrier);
      if (!step?.before) continue;
      this.#set('nodes', node.id, shifted(node, { x: step.after.x - step.before.x, y: step.after.y - step.before.y }));
    }
  }

  /** Hides what a collapsed group holds, or shows it again. */
  #fold() {
    const draft = this.#draft;
    const toggled = [...this.steps.nodes.values()].flatMap(({ before, after }) =>
      after && Boolean(before?.collapsed) !== Boolean(after.collapsed) ? after : [],
    );
    if (!toggled.length) return;
    for (const group of toggled.filter(({ collapsed }) => collapsed)) {
      const [{ x, y }, size] = [centreOf(group), usualSize(group.label)];
      this.#set('nodes', group.id, { ...group, ...size, x: x - size.width / 2, y: y - size.height / 2 });
    }
    for (const node of withMembers(draft, toggled)) {
      const hidden = ancestorsOf(draft, node).some((id) => draft.nodes.get(id)?.collapsed) || undefined;
      this.#set('nodes', node.id, withoutNulls({ ...node, hidden }));
    }
    for (const edge of draft.edges.values()) {
      if (!this.steps.nodes.has(edge.source) && !this.steps.nodes.has(edge.target)) continue;
      const [source, target] = this.#drawnEnds(edge);
      const hidden = (source === target && (source?.id !== edge.source || source?.id !== edge.target)) || undefined;
      this.#set('edges', edge.id, withoutNulls({ ...edge, hidden, points: undefined }));
    }
  }

  /** @param {EdgeRecord} edge */
  #drawnEnds({ source, target }) {
    const ends = [source, target].map((id) => this.#draft.nodes.get(id));
    return ends.map((node) => node && standIn(this.#draft, node));
  }

  #growContainers() {
    const draft = this.#draft;
    const changed = [...this.steps.nodes.values()].flatMap(({ after }) => after ?? []);
    const parents = [...new Set(changed.flatMap((node) => ancestorsOf(draft, node)))];
    const innermostFirst = parents
      .flatMap((id) => draft.nodes.get(id) ?? [])
      .sort((a, b) => ancestorsOf(draft, b).length - ancestorsOf(draft, a).length);
    for (const container of innermostFirst.filter(isContainer)) {
      const members = [...draft.nodes.values()].filter(({ parent }) => parent === container.id);
      const lane = container.kind === 'lane';
      const { x, y, width, height } = grown(boxHolding(members), lane ? 0 : (container.padding ?? PADDING));
      const header = lane ? 0 : (container.header ?? 0);
      /** @type {Box[]} */
      const boxes = [{ x, y: y - header, width, height: height + header }];
      if (lane || isFree(draft)) boxes.push(container);
      this.#set('nodes', container.id, { ...container, ...boxHolding(boxes) });
    }
    draft.bounds = boxHolding([...(draft.nodes.size > changed.length ? [draft.bounds] : []), ...changed]);
  }

  /** @param {EdgeRecord} edge */
  #route(edge) {
    const { options } = this.#draft;
    const step = this.steps.edges.get(edge.id);
    const endMoved = [edge.source, edge.target].some((id) => {
      const { before, after } = this.steps.nodes.get(id) ?? {};
      return after && (before?.x !== after.x || before?.y !== after.y || before.width !== after.width);
    });
    if (!step && !endMoved) return;
    const [source, target] = this.#drawnEnds(edge);
    const rewired = step && (step.before?.source !== edge.source || step.before?.target !== edge.target);
    const given = step && edge.points && edge.points !== step.before?.points;
    const stale = !edge.points || (!given && (rewired || endMoved));
    const points = stale && source && target ? directRoute(source, target, options) : edge.points;
    /** @type {Partial<EdgeRecord>} */
    let label = {};
    if (edge.label && (stale || edge.label !== step?.before?.label)) {
      const [{ x, y }, { width, height }] = [middleOf(points, options.routing), textSize(edge.label)];
      const fitted = !step?.before?.label && {
        label_width: width,
        label_height: height,
        fitted: ['label_width', 'label_height'],
      };
      label = { label_x: x + 4, label_y: y - height, ...fitted };
    }
    this.#set('edges', edge.id, { ...edge, points, ...label });
  }
}

/** @param {Record<string, any>} record */
const withoutNulls = (record) =>
  Object.fromEntries(Object.entries(record).filter(([, value]) => value !== null && value !== undefined));

/** A copy of a drawing that takes ops. The records that they leave alone stay the same objects. */
export class Draft extends Drawing {
  /** @param {Drawing} base */
  constructor({ nodes, edges, constraints, options, bounds, crossings }) {
    super();
    Object.assign(this, { options, bounds, crossings });
    [this.nodes, this.edges, this.constraints] = [new Map(nodes), new Map(edges), new Map(constraints)];
  }

  /**
   * Applies the ops that still can be. Each must name its record by an id.
   * @param {Op[]} ops
   */
  take(ops) {
    const before = this.options;
    const batch = new Batch(this);
    for (const op of ops) batch.take(op);
    batch.finish();
    const [nodes, edges, constraints] = PARTS.map((part) => [...batch.steps[part].values()]);
    /** @type {Difference} */
    const change = {
      nodes,
      edges,
      constraints,
      options: before === this.options ? undefined : { before, after: this.options },
    };
    return { ops: batch.ops, missing: batch.missing, change };
  }
}
