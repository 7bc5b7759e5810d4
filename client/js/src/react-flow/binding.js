import { Drawing } from '../drawing.js';
import { Outline } from './outline.js';
import { Places } from './places.js';
import { nodesOf, sizeOf, toRecords } from './records.js';
import { Refusals } from './refusals.js';
import { editRequests, syncRequests } from './requests.js';
import { addSharedData, isForeign, takeRecords } from './sharing.js';
import { View, withoutOverlay } from './view.js';

/** @import { Edge, Node, NodeOrigin } from '@xyflow/react' */
/** @import { LayoutdError } from '../error.js' */
/** @import { LiveGraph } from '../live-graph.js' */
/** @import { ConstraintInput, Options } from '../protocol.js' */
/** @import { Handles } from './records.js' */
/** @import { Drawn, Graph } from './requests.js' */

/**
 * @typedef {'own' | 'shared' | 'read-only'} Mode
 * @typedef {object} Flow the application's side, at one render
 * @property {Node[]} nodes
 * @property {Edge[]} edges
 * @property {Partial<Options>} [options]
 * @property {ConstraintInput[]} [constraints]
 * @property {(update: (nodes: any[]) => any[]) => void} [setNodes]
 * @property {(update: (edges: any[]) => any[]) => void} [setEdges]
 * @property {(id: string) => Handles | undefined} handlesOf
 * @property {NodeOrigin} nodeOrigin
 * @property {number} turn the last number that `onChange` gave, which went into the state with what was written there
 *
 * @typedef {Flow & {outline: Outline, routed: Edge[]}} ReadFlow
 */

/** A node that React Flow has not measured by then, as one that is not displayed, is laid out without its size. */
const MEASURING_FRAMES = 10;

let lastTurn = 0;

/**
 * Keeps a flow and a live graph in step, one exchange at a time: what the application has changed goes out, and once
 * nothing of that is left, what the graph has comes in.
 */
export class Binding {
  /** @type {LayoutdError | undefined} */
  error;
  /** @type {LiveGraph | undefined} */
  live;

  #mode;
  #onChange;
  #view = new View();
  #places = new Places();
  /** @type {WeakMap<object, any>} */
  #plain = new WeakMap();
  #refusals = new Refusals();

  /** @type {ReadFlow | undefined} */
  #flow;
  /** @type {Graph | undefined} the flow at the last exchange */
  #sent;
  /** @type {Drawn | undefined} what has gone into the application's state since then */
  #taken;
  #hasSettled = false;
  #busy = false;
  /** The graph may have something that the application's state lacks. */
  #isBehind = true;
  #writtenTurn = 0;
  #waitedFrames = 0;
  #unschedule = () => {};

  /**
   * @param {Mode} mode
   * @param {(turn: number) => void} onChange asks for a render
   */
  constructor(mode, onChange) {
    this.#mode = mode;
    this.#onChange = onChange;
  }

  /** @param {LiveGraph | undefined} live */
  attach(live) {
    this.#unschedule();
    this.live = live;
    this.#sent = this.#taken = undefined;
    this.#busy = this.#hasSettled = false;
    this.report(undefined);
  }

  /** @param {LayoutdError | undefined} error */
  report(error) {
    this.error = error;
    this.changed();
  }

  changed() {
    this.#isBehind = true;
    this.#onChange(++lastTurn);
  }

  /**
   * The flow as it is to be shown. The same flow gives the same answer, so a render may be repeated.
   * @param {Flow} given
   */
  show(given) {
    const flow = this.#read(given);
    const isFree = this.#options(flow).arrangement === 'free';
    const { nodes: drawn, edges: routes } = this.live ?? new Drawing();
    const keepsPosition = (/** @type {string} */ id) => isFree && (this.#mode === 'own' || !drawn.has(id));
    if (this.#mode !== 'read-only') this.#places.notice(flow.outline, keepsPosition);
    const isExpecting = !this.error && this.live?.status !== 'offline';
    const scene = {
      ...{ ...flow, drawn, routes, options: this.#options(flow), places: this.#places },
      readOnly: this.#mode === 'read-only',
      hasOwnSize: this.#mode === 'own' ? () => false : isForeign,
      isAwaited: (/** @type {Node | Edge} */ element) =>
        isExpecting && !this.#sent?.['source' in element ? 'edges' : 'nodes'].has(element.id),
    };
    const routed = new Set(flow.routed);
    const laidOut = [...flow.outline.laidOut.keys()];
    return {
      nodes: flow.nodes.map((node) => this.#view.node(node, scene)),
      edges: flow.edges.map((edge) => this.#view.edge(edge, scene, routed.has(edge))),
      ready: this.#hasSettled && laidOut.length > 0 && laidOut.every((id) => drawn.has(id)),
    };
  }

  /**
   * After each render, and whenever handles may have moved.
   * @param {Flow} [given]
   */
  update(given) {
    if (given) this.#flow = this.#read(given);
    this.#unschedule();
    // Left for the next task, by when React Flow has dealt with this render.
    const timer = setTimeout(() => this.#step());
    this.#unschedule = () => clearTimeout(timer);
  }

  /** @param {Flow} flow */
  #options(flow) {
    const usual = /** @type {const} */ ({ arrangement: 'layered', direction: 'TB', routing: 'spline' });
    const [given, stored] = [
      JSON.parse(JSON.stringify(flow.options ?? {})),
      this.live?.version ? this.live.options : undefined,
    ];
    const options = this.#mode === 'own' ? { ...usual, ...stored, ...given } : { ...usual, ...given, ...stored };
    // Stored routes can only be read as what they are.
    return /** @type {Options} */ ({ ...options, routing: stored?.routing ?? options.routing });
  }

  /** @param {Flow} flow */
  #read(flow) {
    /** @type {<T extends Node | Edge>(element: T) => T} */
    const plain = (element) => {
      if (!this.#plain.has(element)) this.#plain.set(element, withoutOverlay(element));
      return this.#plain.get(element);
    };
    /** @type {(part: string, element: Node | Edge, isHidden?: boolean) => boolean} */
    const isLeftAlone = (part, { id, data }, isHidden) =>
      data?.layout === false || (isHidden && this.#mode === 'own') || this.#refusals.has([part, id]);
    const [nodes, edges] = [flow.nodes.map(plain), flow.edges.map(plain)];
    const outline = new Outline(nodes, (node, isHidden) => isLeftAlone('nodes', node, isHidden));
    const joins = (/** @type {Edge} */ edge) => outline.laidOut.has(edge.source) && outline.laidOut.has(edge.target);
    const routed = edges.filter((edge) => joins(edge) && !isLeftAlone('edges', edge, edge.hidden));
    return { ...flow, nodes, edges, outline, routed };
  }

  /** @param {Outline} outline */
  #waitsForSizes({ laidOut, containers, hidden }) {
    const isUnmeasured = (/** @type {Node} */ node) =>
      !containers.has(node.id) && !hidden.has(node.id) && !this.#sent?.nodes.has(node.id) && !this.#isMeasured(node);
    if (![...laidOut.values()].some(isUnmeasured) || this.#waitedFrames >= MEASURING_FRAMES) {
      this.#waitedFrames = 0;
      return false;
    }
    const frame = requestAnimationFrame(() => {
      this.#waitedFrames++;
      this.update();
    });
    this.#unschedule = () => cancelAnimationFrame(frame);
    return true;
  }

  /** @param {Node} node */
  #isMeasured(node) {
    if (this.live?.nodes.get(node.id)?.hidden) return true;
    return sizeOf(node).width !== undefined && sizeOf(node).height !== undefined && !!this.#flow?.handlesOf(node.id);
  }

  async #step() {
    const [flow, live] = [this.#flow, this.live];
    if (!flow || !live || live.status === 'closed' || this.#busy || flow.turn < this.#writtenTurn) return;
    const isInHand = flow.nodes.some((node) => node.dragging || node.resizing);
    if (this.#mode !== 'read-only' && (isInHand || this.#waitsForSizes(flow.outline))) return;

    this.#busy = true;
    const hasSent = this.#mode !== 'read-only' && (await this.#send(flow, live));
    if (this.live !== live) return;
    this.#busy = false;
    if (hasSent) this.changed();
    else this.#take(flow, live);
  }

  /**
   * @param {ReadFlow} flow
   * @param {LiveGraph} live
   * @returns {Graph}
   */
  #graphOf({ outline, routed, handlesOf, constraints, options = {} }, live) {
    const refusals = this.#refusals;
    const records = toRecords(outline, routed, { handlesOf, extrasOf: (element) => refusals.extrasOf(element) });
    if (this.#mode === 'shared') addSharedData(records, outline.laidOut, routed, live);
    const kept = constraints?.filter(
      (each) => !refusals.has(each) && nodesOf(each).every((id) => records.nodes.has(id)),
    );
    return { ...records, constraints: kept, options };
  }

  /**
   * @param {ReadFlow} flow
   * @param {LiveGraph} live
   * @returns {Promise<boolean>} whether there was anything to send
   */
  async #send(flow, live) {
    const now = this.#graphOf(flow, live);
    const { version } = live;
    const isFree = this.#options(flow).arrangement === 'free';
    // Who joins a shared flow takes it as it is. Only the first to come brings nodes along.
    const isJoining = this.#mode === 'shared' && !this.#sent && version > 0;
    const { moves, release } = this.#places.pending({ ...flow, drawn: live.nodes }, isFree);
    const before = isJoining ? now : this.#sent;
    const requests =
      this.#mode === 'own'
        ? syncRequests(now, before, moves, isFree)
        : editRequests({ now, before, taken: this.#taken, drawing: live }, isJoining ? new Map() : moves);

    for (const request of requests) {
      const error = await ('ops' in request ? live.edit(request.ops) : live.sync(request)).then(
        () => undefined,
        (/** @type {LayoutdError} */ cause) => cause,
      );
      if (this.live !== live || error?.kind === 'closed') return true;
      const isOvertaken = this.#mode === 'shared' && live.version !== version && !!error?.path;
      if (error && (isOvertaken || this.#refusals.learn(error, request, flow, release))) return true;
      this.error = error;
    }
    this.#sent = now;
    this.#taken = undefined;
    this.#isBehind ||= requests.length > 0;
    return release() || requests.length > 0;
  }

  /**
   * @param {ReadFlow} flow
   * @param {LiveGraph} live
   */
  #take(flow, live) {
    if (!this.#isBehind) return;
    this.#isBehind = false;
    this.#hasSettled = true;
    const drawn = { nodes: new Map(live.nodes), edges: new Map(live.edges) };
    const routed = new Set(flow.routed.map(({ id }) => id));
    const follows = this.#mode !== 'own';
    const takeNodes = follows && takeRecords(flow.nodes, drawn.nodes, (id) => flow.outline.laidOut.has(id));
    const takeEdges = follows && takeRecords(flow.edges, drawn.edges, (id) => routed.has(id));
    const write = this.#places.writer({ ...flow, drawn: drawn.nodes }, live.options.arrangement === 'free');
    if (takeNodes) flow.setNodes?.((nodes) => write(takeNodes(nodes)));
    else if (write(flow.nodes) !== flow.nodes) flow.setNodes?.(write);
    if (takeEdges) flow.setEdges?.(takeEdges);
    if (follows) this.#taken = drawn;
    this.#writtenTurn = ++lastTurn;
    this.#onChange(lastTurn);
  }
}
