// The application's nodes and edges, as React Flow is to show them.
import { FLOW_SIDES, edgePath } from '../geometry.js';
import { hasPosition, positionOf } from './places.js';

/** @import { Edge, Node, NodeHandle, Position } from '@xyflow/react' */
/** @import { Direction, EdgeRecord, NodeRecord, Options } from '../protocol.js' */
/** @import { Places, Scene } from './places.js' */
/** @import { Handles } from './records.js' */

/** @typedef {{path: string, label?: {x: number, y: number}}} Route an edge's `data.route`; `label` is the centre */

/**
 * @typedef {object} Showing
 * @property {Map<string, EdgeRecord>} routes
 * @property {Pick<Options, 'direction' | 'routing'>} options
 * @property {Places} places
 * @property {(id: string) => Handles | undefined} handlesOf
 * @property {(element: Node | Edge) => boolean} isAwaited the layout is about to place it
 * @property {(record: NodeRecord) => boolean} hasOwnSize it is as large as the layout says, whatever is in it
 * @property {boolean} readOnly
 */

const CORNER_RADIUS = 8;
/** Of the handles that a collapsed sub-flow is lent. */
export const LENT_HANDLE = 'layoutd';
/** On a shown element: what was laid over it, and the element beneath. */
const OVERLAID = Symbol('layoutd');

/**
 * React Flow's `updateNode` and the like hand shown elements back to the application. This takes off them what is
 * still the overlay's, or a node that was once hidden would stay so. A position stays, as if it had been written.
 * @template {Node | Edge} T
 * @param {T & {[OVERLAID]?: {overlay: Partial<T>, under: T}}} element
 * @returns {T}
 */
export function withoutOverlay(element) {
  const { [OVERLAID]: laid, ...rest } = element;
  if (!laid) return element;
  const plain = /** @type {T} */ (/** @type {unknown} */ (rest));
  for (const key of /** @type {(keyof T)[]} */ (Object.keys(laid.overlay))) {
    if (key !== 'position' && plain[key] === laid.overlay[key]) plain[key] = laid.under[key];
  }
  return plain;
}

/** Keeps a shown element the same object while nothing of it changes, since React Flow renders by identity. */
export class View {
  /** @type {WeakMap<object, {text: string, shown: any}>} */
  #shown = new WeakMap();
  /** @type {WeakMap<EdgeRecord, Route>} */
  #routes = new WeakMap();

  /**
   * @template {Node | Edge} T
   * @param {T} element
   * @param {Partial<Node & Edge>} overlay plain JSON
   * @param {(overlay: any) => object} [merge] for members that add to the element's own
   * @returns {T}
   */
  #overlaid(element, overlay, merge) {
    const text = JSON.stringify(overlay);
    if (text === '{}') return element;
    const known = this.#shown.get(element);
    if (known?.text === text) return known.shown;
    const whole = { ...overlay, ...merge?.(overlay) };
    const shown = { ...element, ...whole, [OVERLAID]: { overlay: whole, under: element } };
    this.#shown.set(element, { text, shown });
    return shown;
  }

  /**
   * @template {Node} N
   * @param {N} node
   * @param {Scene & Showing} scene
   */
  node(node, scene) {
    const { outline, options, readOnly } = scene;
    /** @type {Partial<Node>} */
    const overlay = {};
    if (!Number.isFinite(node.position?.x + node.position?.y)) overlay.position = { x: 0, y: 0 };
    if (node.parentId && !outline.parents.has(node.id)) overlay.parentId = '';
    if (outline.laidOut.has(node.id)) {
      const { incoming, outgoing } = FLOW_SIDES[directionAt(node, scene) ?? options.direction];
      overlay.targetPosition = node.targetPosition ?? /** @type {Position} */ (incoming);
      overlay.sourcePosition = node.sourcePosition ?? /** @type {Position} */ (outgoing);
      Object.assign(
        overlay,
        placed(node, scene),
        readOnly && { draggable: false, connectable: false, deletable: false },
      );
    }
    if (outline.hidden.has(node.id) || isFolded(node.id, scene)) overlay.hidden = true;
    return this.#overlaid(node, overlay, ({ style }) => style && { style: { ...node.style, ...style } });
  }

  /**
   * @template {Edge} E
   * @param {E} edge
   * @param {Scene & Showing} scene
   * @param {boolean} isRouted
   */
  edge(edge, scene, isRouted) {
    const { outline, options, places } = scene;
    if (outline.hidden.has(edge.source) || outline.hidden.has(edge.target)) {
      return this.#overlaid(edge, { hidden: true });
    }
    if (!isRouted) return edge;
    const record = scene.routes.get(edge.id);
    const ends = [edge.source, edge.target].map((id) => [...outline.lineage(id)]);
    const isStale =
      record?.source !== edge.source || record.target !== edge.target || ends.flat().some((end) => places.holds(end));
    const [source, target] = ends.map((lineage) => lineage.find(({ id }) => !scene.drawn.get(id)?.hidden)?.id);
    const isInside = source === target && (source !== edge.source || target !== edge.target);
    if (isInside || (!record && scene.isAwaited(edge))) return this.#overlaid(edge, { hidden: true });

    const overlay = {
      type: edge.type ?? 'layoutd',
      data: { route: isStale ? null : this.#route(record, options.routing), routing: options.routing },
      ...(source !== edge.source && { source, sourceHandle: null }),
      ...(target !== edge.target && { target, targetHandle: null }),
      ...(scene.readOnly && { deletable: false, reconnectable: false }),
    };
    return this.#overlaid(edge, overlay, ({ data }) => ({
      data: { ...edge.data, ...data, route: data.route ?? undefined },
    }));
  }

  /**
   * @param {EdgeRecord} record
   * @param {Options['routing']} routing
   */
  #route(record, routing) {
    const { points, label_x: x, label_y: y = 0, label_width: width = 0, label_height: height = 0 } = record;
    const route = this.#routes.get(record) ?? {
      path: edgePath(points ?? [], routing, routing === 'orthogonal' ? CORNER_RADIUS : 0),
      label: x === undefined ? undefined : { x: x + width / 2, y: y + height / 2 },
    };
    this.#routes.set(record, route);
    return route;
  }
}

/**
 * The direction of the nearest sub-flow around a node that has one.
 * @param {Node} node
 * @param {Scene} scene
 * @returns {Direction | undefined}
 */
function directionAt(node, { outline }) {
  for (let above = outline.parents.get(node.id); above; above = outline.parents.get(above.id)) {
    const { direction } = /** @type {{direction?: Direction}} */ (above.data?.layout ?? {});
    if (direction && Object.hasOwn(FLOW_SIDES, direction)) return direction;
  }
  return undefined;
}

/**
 * Whether a node, be it laid out or left alone, lies inside a collapsed sub-flow.
 * @param {string} id
 * @param {Scene} scene
 */
function isFolded(id, { outline, drawn }) {
  for (let above = outline.parents.get(id); above; above = outline.parents.get(above.id)) {
    if (drawn.get(above.id)?.collapsed) return true;
  }
  return false;
}

/**
 * React Flow draws an edge only between handles, and a sub-flow may have none.
 * @param {NodeRecord} record
 * @param {Scene & Showing} scene
 * @returns {NodeHandle[] | undefined}
 */
function lendHandles({ id, width, height }, { handlesOf, options }) {
  const { source, target } = handlesOf(id) ?? {};
  if (source?.length && target?.length) return undefined;
  const { incoming, outgoing } = FLOW_SIDES[options.direction];
  /** @type {(type: 'source' | 'target', side: string) => NodeHandle} */
  const lent = (type, side) => ({
    ...{ id: LENT_HANDLE, type, position: /** @type {Position} */ (side) },
    x: { left: 0, right: width }[side] ?? width / 2,
    y: { top: 0, bottom: height }[side] ?? height / 2,
  });
  return [...(source ?? []), ...(target ?? []), lent('source', outgoing), lent('target', incoming)];
}

/**
 * @param {Node} node
 * @param {Scene & Showing} scene
 * @returns {Partial<Node>}
 */
function placed(node, scene) {
  const { outline, drawn, places, nodeOrigin } = scene;
  const record = drawn.get(node.id);
  // It must be in the page to be measured, but is not shown before it has a place.
  if (!record)
    return scene.isAwaited(node) && !hasPosition(node) && !places.holds(node) ? { style: { opacity: 0 } } : {};
  if (record.hidden) return {};
  const parent = drawn.get(outline.parents.get(node.id)?.id ?? '');
  const isHeld = places.holds(node);
  const isResized = isHeld && node.width !== undefined && node.height !== undefined && !node.dragging;
  const isSized = (outline.containers.has(node.id) || scene.hasOwnSize(record)) && (record.collapsed || !isResized);
  return {
    ...(!isHeld && { position: positionOf(node, record, parent, nodeOrigin) }),
    ...(isSized && { width: record.width, height: record.height }),
    ...(record.collapsed && { handles: lendHandles(record, scene) }),
  };
}
