import { byId } from '../dom.js';
import { addNode, finishConnecting, rename } from '../edits/structure.js';
import { isContainer } from '../model/records.js';
import { contains, grown, headerOf, isFree, labelBox, nodeAt } from '../model/space.js';
import { bending, boxSelecting, connecting, labelling, panning, reconnecting, reordering } from './gestures.js';
import { resizing } from './gestures.js';
import { moving } from './moving.js';
import { PLUS_RADIUS } from './overlay.js';

/** @import { EdgeRecord, NodeRecord } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Gesture } from './gestures.js' */
/** @import { Place } from '../model/space.js' */

/** @typedef {{place: Place, node?: NodeRecord, edge?: EdgeRecord, handle?: string, index?: number}} Hit */

const CLICK_SLACK = 4;
/** Longer than any system's, which has the last word. */
const DOUBLE_CLICK_MS = 1000;
/** Two clicks within this time are a double click even where the browser raises none, as for a finger. */
const DOUBLE_TAP_MS = 300;
const WHEEL_LINE = 16;
const ZOOM_A_WHEEL_PIXEL = 0.01;
/** A mouse wheel's notch is far larger than a touchpad's step. */
const MOST_WHEEL_ZOOM_PIXELS = 24;

/** Turns mouse, pen and touch on the canvas into selections, gestures and moves of the camera. */
export class Pointer {
  /** @type {Place | undefined} where the pointer is, while it is over the canvas */
  place;
  #editor;
  #canvas = byId('canvas');
  /** @type {Map<number, PointerEvent>} */
  #touches = new Map();
  /** @type {{event: PointerEvent, hit: Hit, gesture?: Gesture} | undefined} */
  #press;
  /** @type {{event: PointerEvent, hit: Hit} | undefined} */
  #lastClick;
  /** @type {Hit | undefined} what the click before the present press hit, if the two may be a double click */
  #firstHit;

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    this.#canvas.addEventListener('pointerdown', (event) => this.#down(event));
    this.#canvas.addEventListener('pointermove', (event) => this.#move(event));
    this.#canvas.addEventListener('pointerup', (event) => this.#up(event));
    this.#canvas.addEventListener('pointercancel', (event) => this.#up(event));
    this.#canvas.addEventListener('dblclick', () => this.#doubleClick());
    addEventListener('keydown', () => (this.#lastClick = undefined));
    this.#canvas.addEventListener('pointerleave', () => this.#leave());
    this.#canvas.addEventListener('wheel', (event) => this.#wheel(event), { passive: false });
    // The default would take the focus from a label that the press has just opened.
    this.#canvas.addEventListener('mousedown', (event) => event.preventDefault());
  }

  /** @returns {boolean} whether there was a gesture to give up */
  cancel() {
    return this.#end(undefined);
  }

  /** @param {PointerEvent | undefined} drop */
  #end(drop) {
    const gesture = this.#press?.gesture;
    this.#press = undefined;
    this.#canvas.classList.remove('dragging');
    if (gesture) this.#editor.overlay.showGuides();
    if (drop) gesture?.drop?.(this.#editor.camera.placeOf(drop), drop.altKey);
    gesture?.end?.();
    return Boolean(gesture);
  }

  /**
   * @param {MouseEvent} event
   * @returns {Hit}
   */
  #hit(event) {
    const { camera, drawing } = this.#editor;
    const place = camera.placeOf(event);
    const marked = document
      .elementFromPoint(event.clientX, event.clientY)
      ?.closest('[data-handle], [data-edge], [data-node]');
    const data = marked instanceof SVGElement ? marked.dataset : /** @type {DOMStringMap} */ ({});
    const { handle, index, of: node = data.node, on: edge = data.edge } = data;
    if (edge !== undefined) return { place, handle, edge: drawing.edges.get(edge), index: Number(index) };
    return { place, handle, node: node === undefined ? nodeAt(drawing, place) : drawing.nodes.get(node) };
  }

  /** @param {PointerEvent} event */
  #down(event) {
    const last = this.#lastClick;
    const follows =
      last &&
      event.timeStamp - last.event.timeStamp < DOUBLE_CLICK_MS &&
      separation(last.event, event) <= 2 * CLICK_SLACK;
    this.#firstHit = follows ? last.hit : undefined;
    // The second half of a double click on a plus must leave the label that the first has opened.
    if (event.button > 1 || (this.#firstHit?.handle === 'connect' && !byId('label-input').hidden)) return;
    this.#canvas.focus({ preventScroll: true });
    this.#canvas.setPointerCapture(event.pointerId);
    this.#touches.set(event.pointerId, event);
    this.cancel();
    if (this.#touches.size === 1) this.#press = { event, hit: this.#hit(event) };
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const press = this.#press;
    const place = (this.place = this.#editor.camera.placeOf(event));
    if (this.#touches.size === 2) this.#pinch(event);
    else if (!press) this.#hover(place);
    else if (press.gesture || separation(press.event, event) > CLICK_SLACK) {
      press.gesture ??= this.#begin(press.event, press.hit);
      this.#canvas.classList.add('dragging');
      press.gesture.move(place, event.altKey);
    }
    if (this.#touches.has(event.pointerId)) this.#touches.set(event.pointerId, event);
  }

  /** @param {PointerEvent} event */
  #up(event) {
    const press = this.#press;
    this.#touches.delete(event.pointerId);
    if (event.type === 'pointercancel') this.cancel();
    else if (press?.gesture) this.#end(event);
    else if (press && event.button === 0) this.#click(event, press.hit);
    this.#press = undefined;
  }

  /**
   * @param {PointerEvent} event
   * @param {Hit} hit
   */
  #begin(event, { place, node, edge, handle, index = 0 }) {
    const editor = this.#editor;
    if (event.shiftKey) return boxSelecting(editor, place);
    const grabs = editor.canEdit && event.button === 0 && !editor.scene.showsOverview;
    if (grabs && edge && handle === 'bend') return bending(editor, edge, index);
    if (grabs && edge && (handle === 'source' || handle === 'target')) return reconnecting(editor, edge, handle);
    const label = edge && labelBox(edge);
    if (grabs && label && contains(label, place)) return labelling(editor, place, edge);
    if (!grabs || !node) return panning(editor, place);
    if (handle) return handle === 'connect' ? connecting(editor, node) : resizing(editor, node);
    const { drawing, selection } = editor;
    if (node.kind === 'lane' && !contains(headerOf(node, drawing.options), place)) return panning(editor, place);
    if (!selection.nodes.has(node.id) || node.kind === 'lane') selection.set([node.id]);
    // In a free graph a pool goes anywhere, as a group does.
    const pool =
      isFree(drawing) && [...drawing.nodes.values()].some(({ kind, parent }) => kind === 'lane' && parent === node.id);
    return (node.kind === 'lane' && (!pool || node.parent !== undefined) ? reordering : moving)(editor, place, node);
  }

  /**
   * @param {PointerEvent} event
   * @param {Hit} hit
   */
  #click(event, hit) {
    const { node, edge, handle } = hit;
    const editor = this.#editor;
    const { selection } = editor;
    const [nodes, edges] = [node ? [node.id] : [], edge ? [edge.id] : []];
    const adds = event.shiftKey || event.ctrlKey || event.metaKey;
    const isSecond = this.#firstHit && event.timeStamp - Number(this.#lastClick?.event.timeStamp) < DOUBLE_TAP_MS;
    this.#lastClick = adds || editor.connecting ? undefined : { event, hit };
    if (editor.connecting) finishConnecting(editor, node);
    else if (handle === 'connect') addNode(editor, { source: node });
    else if (adds) selection.toggle(nodes, edges);
    else if (isSecond) this.#doubleClick();
    else selection.set(nodes, edges);
  }

  /** It counts only if it began on the canvas, and acts on what was there then: the first click changes the page. */
  #doubleClick() {
    const editor = this.#editor;
    if (!this.#firstHit) return;
    const { place, node, edge, handle } = this.#firstHit;
    this.#firstHit = this.#lastClick = undefined;
    if (!editor.canEdit || editor.scene.showsOverview) {
      editor.camera.zoomBy(3, { about: place, glide: true });
    } else if (edge || !handle) {
      const onName = node && (!isContainer(node) || contains(headerOf(node, editor.drawing.options), place));
      if (onName || edge) rename(editor);
      else addNode(editor, { place });
    }
  }

  #leave() {
    const { overlay } = this.#editor;
    this.place = overlay.hovered = undefined;
    overlay.draw();
  }

  /** @param {Place} place */
  #hover(place) {
    const { overlay, drawing, camera, scene } = this.#editor;
    const last = overlay.hovered === undefined ? undefined : drawing.nodes.get(overlay.hovered);
    const under = scene.showsOverview ? undefined : [nodeAt(drawing, place)].find((node) => node && !isContainer(node));
    // The handle lies outside its node, and must stay while the pointer goes there.
    const lingers = last && contains(grown(last, (2 * PLUS_RADIUS) / camera.pose.zoom), place);
    const hovered = (under ?? (lingers ? last : undefined))?.id;
    if (hovered === overlay.hovered) return;
    overlay.hovered = hovered;
    overlay.draw();
  }

  /** @param {PointerEvent} event */
  #pinch(event) {
    const { camera } = this.#editor;
    const before = this.#touches.get(event.pointerId);
    const other = [...this.#touches.values()].find(({ pointerId }) => pointerId !== event.pointerId);
    if (!before || !other) return;
    camera.zoomBy(separation(event, other) / (separation(before, other) || 1), { about: camera.placeOf(other) });
    camera.pan((event.clientX - before.clientX) / 2, (event.clientY - before.clientY) / 2);
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    const { camera } = this.#editor;
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE;
    event.preventDefault();
    // A pinch on a touchpad arrives as a wheel with Ctrl.
    if (event.ctrlKey || event.metaKey) {
      const pixels = Math.max(-MOST_WHEEL_ZOOM_PIXELS, Math.min(MOST_WHEEL_ZOOM_PIXELS, event.deltaY * unit));
      camera.zoomBy(Math.exp(-pixels * ZOOM_A_WHEEL_PIXEL), { about: camera.placeOf(event) });
    } else {
      camera.pan(-event.deltaX * unit, -event.deltaY * unit);
    }
  }
}

/** @type {(a: MouseEvent, b: MouseEvent) => number} */
const separation = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
