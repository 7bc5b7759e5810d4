import { byId } from '../dom.js';
import { isContainer, visible } from '../model/records.js';
import { ancestorsOf, contains, edgeBox, grown, overlaps } from '../model/space.js';
import { MOVE_MS } from './motion.js';
import { paintOverview } from './overview.js';
import { Trimmings } from './trimmings.js';
import { EdgeView, NodeView } from './views.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { Box, EdgeRecord, NodeRecord } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */

/** How far the stage reaches past the canvas, in pixels, so that a pan has something to bring into view. */
const OVERSCAN = 240;
/** With more nodes or edges than these in view, the overview takes over. */
const MOST_NODE_VIEWS = 600;
const MOST_EDGE_VIEWS = 1500;
/** A drawing of up to this many records is drawn afresh on each frame of a zoom, and so stays sharp. */
const FEW_RECORDS = 200;
const REST_MS = 120;
const LEAST_REDRAW_GAP_MS = 300;
const LEAST_TEXT_ZOOM = 0.25;
const GRID = 24;

/**
 * Keeps elements for the records in view. A record that has not changed is the same object, and its element is left
 * alone. While the camera moves, the stage is moved as one picture, and redrawn on coming to rest.
 */
export class Scene {
  /** @type {Map<string, NodeView>} */
  nodes = new Map();
  /** @type {Map<string, EdgeView>} */
  edges = new Map();
  /** @type {Set<string>} nodes in the user's hand, which a delta must not pull away */
  #held = new Set();
  /** @type {Drawing | undefined} what the daemon would make of the drag that is under way */
  preview;
  #editor;
  #trimmings = new Trimmings();
  #stage = byId('stage');
  #overview = byId('overview', HTMLCanvasElement);
  #layers = {
    containers: byId('containers', SVGGElement),
    edges: byId('edges', SVGGElement),
    nodes: byId('nodes', SVGGElement),
  };
  #drawn = { pose: { x: 0, y: 0, zoom: 0 }, area: { x: 0, y: 0, width: 0, height: 0 }, time: 0 };
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #rest;

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    this.#stage.style.inset = `${-OVERSCAN}px`;
  }

  get showsOverview() {
    return !this.#overview.hidden;
  }

  /** @returns {Drawing} */
  get #drawing() {
    return this.preview ?? this.#editor.drawing;
  }

  followCamera() {
    const { camera, drawing } = this.#editor;
    const { pose, area, time } = this.#drawn;
    const cheap = drawing.nodes.size + drawing.edges.size <= FEW_RECORDS;
    const uncovered = !contains(area, camera.view) && (cheap || performance.now() - time > LEAST_REDRAW_GAP_MS);
    if (uncovered || !pose.zoom || (cheap && pose.zoom !== camera.pose.zoom)) {
      this.draw(false);
      return;
    }
    const scale = camera.pose.zoom / pose.zoom;
    const [dx, dy] = /** @type {const} */ (['x', 'y']).map(
      (axis) => camera.pose[axis] + OVERSCAN - (pose[axis] + OVERSCAN) * scale,
    );
    this.#stage.style.transform = `translate(${dx}px, ${dy}px) scale(${scale})`;
    clearTimeout(this.#rest);
    this.#rest = setTimeout(() => this.draw(false), REST_MS);
  }

  /** @param {boolean} changed the drawing changed, rather than the view of it */
  draw(changed) {
    const { camera, selection, painter, live } = this.#editor;
    const drawing = this.#drawing;
    const area = grown(camera.view, OVERSCAN / camera.pose.zoom);
    /** @type {(box: Box, shown: boolean) => boolean} What leaves the view by a change is seen to leave. */
    const wanted = (box, shown) => overlaps(area, box) || (changed && shown);
    const nodes = visible(drawing.nodes).filter(
      (node) => wanted(node, this.nodes.has(node.id)) || this.#held.has(node.id),
    );
    const edges = visible(drawing.edges).filter((edge) => wanted(edgeBox(edge), this.edges.has(edge.id)));
    const crowded =
      nodes.length > MOST_NODE_VIEWS || (edges.length > MOST_EDGE_VIEWS && camera.pose.zoom < LEAST_TEXT_ZOOM);
    const pose = this.#takePose();
    this.#overview.hidden = !crowded;
    if (crowded) {
      paintOverview(this.#overview, pose, {
        nodes,
        edges,
        curved: drawing.options.routing === 'spline',
        selected: selection.nodes,
      });
    }
    painter.want(drawing, crowded ? [] : [...nodes, ...edges]);
    this.#trimmings.draw(drawing, crowded ? [] : edges, live.status === 'online');
    this.#drawNodes(crowded ? [] : nodes, changed);
    this.#drawEdges(crowded ? [] : edges, changed);
    this.#drawn = { pose: camera.pose, area, time: performance.now() };
  }

  /**
   * Shows a node where the pointer has it.
   * @param {string} id
   * @param {Box} box
   */
  hold(id, box) {
    const view = this.nodes.get(id);
    // Last in its layer is on top.
    if (view && !this.#held.has(id) && !isContainer(view.record)) this.#layers.nodes.append(view.element);
    this.#held.add(id);
    view?.hold(box);
  }

  /** @param {string[]} ids */
  release(ids) {
    for (const id of ids) this.#held.delete(id);
    this.preview = undefined;
    this.draw(true);
    for (const id of ids) this.nodes.get(id)?.settle();
  }

  #takePose() {
    const { pose } = this.#editor.camera;
    const [x, y, zoom] = [pose.x + OVERSCAN, pose.y + OVERSCAN, pose.zoom];
    clearTimeout(this.#rest);
    if (pose === this.#drawn.pose) return { x, y, zoom };
    const world = byId('world', SVGGElement);
    world.setAttribute('transform', `translate(${x},${y}) scale(${zoom})`);
    world.classList.toggle('distant', zoom < LEAST_TEXT_ZOOM);
    // The grid doubles its step as it recedes, so that the dots never crowd.
    const step = GRID * zoom * 2 ** Math.max(0, Math.ceil(Math.log2(0.7 / zoom)));
    const grid = { backgroundSize: `${step}px ${step}px`, backgroundPosition: `${x % step}px ${y % step}px` };
    Object.assign(this.#stage.style, { transform: '', ...grid });
    return { x, y, zoom };
  }

  /**
   * @param {NodeRecord[]} records
   * @param {boolean} changed
   */
  #drawNodes(records, changed) {
    const { selection } = this.#editor;
    const drawing = this.#drawing;
    const pinned = new Set([...drawing.constraints.values()].map((rule) => rule.type === 'pin' && rule.node));
    dropOthers(this.nodes, records, drawing.nodes);
    for (const record of records) {
      const view = this.#viewOf(this.nodes, NodeView, record, changed);
      const layer = isContainer(record) ? this.#layers.containers : this.#layers.nodes;
      if (view.element.parentNode !== layer) layer.append(view.element);
      view.setPinned(pinned.has(record.id));
      view.element.classList.toggle('selected', selection.nodes.has(record.id));
      view.element.classList.toggle('waiting', this.#isWaiting('nodes', record));
    }
    this.#stackContainers(records.filter(isContainer));
  }

  /**
   * @param {EdgeRecord[]} records
   * @param {boolean} changed
   */
  #drawEdges(records, changed) {
    const { selection } = this.#editor;
    dropOthers(this.edges, records, this.#drawing.edges);
    for (const record of records) {
      const { element } = this.#viewOf(this.edges, EdgeView, record, changed);
      if (!element.parentNode) this.#layers.edges.append(element);
      element.classList.toggle('selected', selection.edges.has(record.id));
      element.classList.toggle('waiting', this.#isWaiting('edges', record));
      element.classList.toggle(
        'loose',
        !this.preview && (this.#held.has(record.source) || this.#held.has(record.target)),
      );
    }
  }

  /**
   * @param {'nodes' | 'edges'} part
   * @param {NodeRecord | EdgeRecord} record
   */
  #isWaiting(part, record) {
    const { outbox, live } = this.#editor;
    return outbox.size > 0 && this.#drawing === outbox.drawing && live[part].get(record.id) !== record;
  }

  /**
   * @template {NodeRecord | EdgeRecord} R
   * @template {{record: R, options: object, element: Element, update(record: R, options: any): void, show(picture: any): void}} V
   * @param {Map<string, V>} views
   * @param {new (record: R, options: any) => V} View
   * @param {R} record
   * @param {boolean} changed
   */
  #viewOf(views, View, record, changed) {
    const {
      drawing: { options },
      painter,
    } = this.#editor;
    let view = views.get(record.id);
    if (!view) {
      views.set(record.id, (view = new View(record, options)));
      if (changed) view.element.animate({ opacity: [0, 1] }, { duration: MOVE_MS, easing: 'ease-in' });
    } else if (
      (view.record !== record || view.options !== options) &&
      !(view instanceof NodeView && this.#held.has(record.id))
    ) {
      view.update(record, options);
    }
    view.show(painter.active ? painter.pictureOf(view.record) : false);
    return view;
  }

  /**
   * Inner containers must be drawn over outer ones.
   * @param {NodeRecord[]} containers
   */
  #stackContainers(containers) {
    for (const node of containers.sort((a, b) => this.#depth(a) - this.#depth(b))) {
      const inner = this.nodes.get(node.id)?.element;
      const outer = node.parent === undefined ? undefined : this.nodes.get(node.parent)?.element;
      if (inner && outer && inner.compareDocumentPosition(outer) & Node.DOCUMENT_POSITION_FOLLOWING) outer.after(inner);
    }
  }

  /** @param {NodeRecord} node */
  #depth(node) {
    return ancestorsOf(this.#editor.drawing, node).length;
  }
}

/**
 * Removes the views that are not wanted. Those whose record was deleted fade.
 * @param {Map<string, {element: SVGElement}>} views
 * @param {{id: string}[]} wanted
 * @param {Map<string, unknown>} existing
 */
function dropOthers(views, wanted, existing) {
  const ids = new Set(wanted.map(({ id }) => id));
  for (const [id, { element }] of views) {
    if (ids.has(id)) continue;
    views.delete(id);
    if (existing.has(id)) {
      element.remove();
    } else {
      element.classList.add('leaving');
      element.animate({ opacity: [1, 0] }, MOVE_MS / 2).onfinish = () => element.remove();
    }
  }
}
