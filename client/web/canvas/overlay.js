import { byId, svg } from '../dom.js';
import { ICONS } from '../icons.js';
import { nodesNamedBy } from '../rules.js';
import { outlinePath } from './paths.js';
import { FLOW, beyond, centreOf, isContainer } from './space.js';

/** @import { Step } from '../../js/src/drawing.js' */
/** @import { NodeRecord } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Place } from './space.js' */

/** In pixels of the screen. */
export const HANDLE_GAP = 15;
const MOST_TRACES = 80;
const TRACE_MS = 1600;

/** @type {(kind: string, d: string) => SVGElement} */
export const guide = (kind, d) => svg('path', { class: kind, d });

/** @type {(...places: Place[]) => SVGElement} */
export const tether = (...places) => guide('tether', `M${places.map(({ x, y }) => `${x},${y}`).join(' ')}`);

/** What is drawn over the graph: handles, constraints, a gesture's guides, and where moved nodes were. */
export class Overlay {
  /** @type {string | undefined} the node under the pointer */
  hovered;
  #editor;

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
  }

  draw() {
    const { canEdit, drawing, selection, scene } = this.#editor;
    const sole = selection.soleNode;
    const hovered = this.hovered === undefined ? undefined : drawing.nodes.get(this.hovered);
    const handles = [];
    if (canEdit && !scene.showsOverview) {
      for (const node of new Set([sole, hovered])) {
        if (node && !isContainer(node)) handles.push(this.#connectHandle(node));
      }
      if (sole && !isContainer(sole)) handles.push(this.#resizeHandle(sole));
    }
    byId('handles', SVGGElement).replaceChildren(...handles);
    byId('ties', SVGGElement).replaceChildren(...this.#ties());
  }

  /** @param {SVGElement[]} guides */
  showGuides(...guides) {
    byId('guides', SVGGElement).replaceChildren(...guides);
  }

  /** @param {Step<NodeRecord>[]} moves */
  trace(moves) {
    const outlines = moves.slice(0, MOST_TRACES).map(({ before }) => (before ? outlinePath(before, before) : ''));
    const traces = guide('trace', outlines.join(''));
    byId('traces', SVGGElement).replaceChildren(traces);
    traces.animate({ opacity: [1, 1, 0] }, TRACE_MS).onfinish = () => traces.remove();
  }

  /** A line through the nodes of each constraint that binds a selected node to others. */
  #ties() {
    const { drawing, selection } = this.#editor;
    return selection.constraints
      .filter(({ type }) => type === 'order' || type === 'same_layer')
      .map((rule) =>
        tether(
          ...nodesNamedBy(rule)
            .flatMap((id) => drawing.nodes.get(id) ?? [])
            .map(centreOf),
        ),
      );
  }

  /** @param {NodeRecord} node */
  #connectHandle(node) {
    const { camera, drawing } = this.#editor;
    const place = beyond(node, FLOW[drawing.options.direction], HANDLE_GAP / camera.pose.zoom);
    return this.#handle('connect', node, place, [
      svg('title', {}, 'Drag to connect, or click to add the next node'),
      svg('circle', { r: 9 }),
      svg('path', { d: ICONS.plus, transform: 'scale(0.8) translate(-10,-10)' }),
    ]);
  }

  /** @param {NodeRecord} node */
  #resizeHandle(node) {
    const corner = { x: node.x + node.width, y: node.y + node.height };
    return this.#handle('resize', node, corner, [svg('rect', { x: -4, y: -4, width: 8, height: 8, rx: 2 })]);
  }

  /**
   * Handles keep their size on the screen.
   * @param {string} kind
   * @param {NodeRecord} node
   * @param {Place} place
   * @param {SVGElement[]} parts
   */
  #handle(kind, node, { x, y }, parts) {
    const transform = `translate(${x},${y}) scale(${1 / this.#editor.camera.pose.zoom})`;
    const reach = svg('circle', { class: 'reach', r: kind === 'connect' ? HANDLE_GAP : 9 });
    return svg('g', { class: `handle ${kind}`, 'data-handle': kind, 'data-of': node.id, transform }, reach, ...parts);
  }
}
