import { byId, svg } from '../dom.js';
import { ICONS } from '../icons.js';
import { isContainer, nodesNamedBy } from '../model/records.js';
import { bendsOf, placeOf } from '../model/routes.js';
import { FLOW, beyond, centreOf, grown } from '../model/space.js';
import { outlinePath } from './paths.js';

/** @import { Step } from '../../js/src/drawing.js' */
/** @import { EdgeRecord, NodeRecord } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Place } from '../model/space.js' */

/** In pixels of the screen. */
export const PLUS_RADIUS = 9;
const LEAST_HANDLE_SCALE = 0.6;
const MOST_TRACES = 80;
const TRACE_MS = 1600;

/** @type {(kind: string, d: string) => SVGElement} */
export const guide = (kind, d) => svg('path', { class: kind, d });

/** @type {(kind: string, ...places: Place[]) => SVGElement} */
export const line = (kind, ...places) => guide(kind, `M${places.map(({ x, y }) => `${x},${y}`).join(' ')}`);

/** @param {Place[]} places */
export const tether = (...places) => line('tether', ...places);

/** @param {NodeRecord | undefined} node */
export const targetMark = (node) => guide('target', node ? outlinePath(grown(node, 3), node) : '');

/** What is drawn over the graph: handles, rules, a gesture's guides, and where moved nodes were. */
export class Overlay {
  /** @type {string | undefined} the node under the pointer */
  hovered;
  #editor;

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
  }

  draw() {
    const { canEdit, scene } = this.#editor;
    byId('handles', SVGGElement).replaceChildren(...(canEdit && !scene.showsOverview ? this.#handles() : []));
    byId('ties', SVGGElement).replaceChildren(...this.#ties());
  }

  /** @param {SVGElement[]} guides */
  showGuides(...guides) {
    byId('guides', SVGGElement).replaceChildren(...guides);
  }

  /** @param {Step<NodeRecord>[]} moves */
  trace(moves) {
    const outlines = moves
      .slice(0, MOST_TRACES)
      .map(({ before }) => (before && !before.hidden ? outlinePath(before, before) : ''));
    const traces = guide('trace', outlines.join(''));
    byId('traces', SVGGElement).replaceChildren(traces);
    traces.animate({ opacity: [1, 1, 0] }, TRACE_MS).onfinish = () => traces.remove();
  }

  /** A line through the nodes of each rule that binds a selected node to others. */
  #ties() {
    const { drawing, selection } = this.#editor;
    return selection.constraints
      .filter(({ type }) => type === 'order' || type === 'same_layer')
      .map((rule) => nodesNamedBy(rule).flatMap((id) => drawing.nodes.get(id) ?? []))
      .map((nodes) => tether(...nodes.filter(({ hidden }) => !hidden).map(centreOf)));
  }

  #handles() {
    const { drawing, selection } = this.#editor;
    const { soleNode, soleEdge } = selection;
    const hovered = this.hovered === undefined ? undefined : drawing.nodes.get(this.hovered);
    const connectable = [...new Set([soleNode, hovered])].flatMap((node) =>
      node && !isContainer(node) && !node.hidden ? node : [],
    );
    return [
      ...connectable.map((node) => this.#connectHandle(node)),
      ...(soleNode ? [this.#resizeHandle(soleNode)] : []),
      ...(soleEdge ? this.#edgeHandles(soleEdge) : []),
    ];
  }

  /** Handles keep their size on the screen, but shrink a little where they would hide a distant drawing. */
  get #scale() {
    const { zoom } = this.#editor.camera.pose;
    return Math.min(1, Math.max(LEAST_HANDLE_SCALE, zoom)) / zoom;
  }

  /**
   * It reaches only a third of the way to the next layer, and so leaves even a short edge to be clicked.
   * @param {NodeRecord} node
   */
  #connectHandle(node) {
    const { direction, layer_spacing: gap } = this.#editor.drawing.options;
    const radius = PLUS_RADIUS * this.#scale;
    return this.#handle(
      { handle: 'connect', of: node.id },
      beyond(node, FLOW[direction], Math.min(radius / 2, gap / 3 - radius)),
      [
        svg('title', {}, 'Drag to connect, or click to add the next node'),
        svg('circle', { r: PLUS_RADIUS }),
        svg('path', { d: ICONS.plus, transform: 'scale(0.8) translate(-10,-10)' }),
      ],
    );
  }

  /** @param {NodeRecord} node */
  #resizeHandle(node) {
    return this.#handle({ handle: 'resize', of: node.id }, { x: node.x + node.width, y: node.y + node.height }, [
      svg('circle', { class: 'reach', r: 9 }),
      svg('rect', { x: -4, y: -4, width: 8, height: 8, rx: 2 }),
    ]);
  }

  /** @param {EdgeRecord} edge */
  #edgeHandles({ id, points }) {
    /** @type {(r: number, title: string) => SVGElement[]} */
    const dot = (r, title) => [svg('title', {}, title), svg('circle', { class: 'reach', r: 8 }), svg('circle', { r })];
    const bends = bendsOf(points, this.#editor.drawing.options.routing).map(({ place, corner }, index) =>
      this.#handle({ handle: 'bend', on: id, index: String(index) }, place, dot(corner ? 4 : 3, 'Drag to bend')),
    );
    const ends = Object.entries({ source: points[0], target: points[points.length - 1] }).map(([handle, point]) =>
      this.#handle({ handle, on: id }, placeOf(point), dot(5, 'Drag to another node')),
    );
    return [...bends, ...ends];
  }

  /**
   * @param {{handle: string, of?: string, on?: string, index?: string}} data `of` names a node, and `on` an edge
   * @param {Place} place
   * @param {SVGElement[]} parts
   */
  #handle(data, { x, y }, parts) {
    const transform = `translate(${x},${y}) scale(${this.#scale})`;
    const element = svg('g', { class: `handle ${data.handle}`, transform }, ...parts);
    Object.assign(element.dataset, data);
    return element;
  }
}
