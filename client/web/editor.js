import { LayoutdError } from '../js/src/index.js';
import { Camera } from './canvas/camera.js';
import { Overlay } from './canvas/overlay.js';
import { Pointer } from './canvas/pointer.js';
import { Scene } from './canvas/scene.js';
import { contains, isContainer } from './canvas/space.js';
import { byId } from './dom.js';
import { Controls } from './panels/controls.js';
import { setUpFind } from './panels/find.js';
import { HistoryBar } from './panels/history.js';
import { Inspector } from './panels/inspector.js';
import { dismissNotice, notify, showFailure, showRefusal } from './panels/notices.js';
import { showCost, showState } from './panels/status.js';
import { describeRule } from './rules.js';
import { Selection } from './selection.js';
import { UndoHistory } from './undo.js';

/** @import { Drawing, LiveGraph } from '../js/src/index.js' */
/** @import { Change } from '../js/src/live-graph.js' */
/** @import { Delta, Op } from '../js/src/protocol.js' */

/** One graph on the page. It holds the parts together: they change the state, and call `refresh` to show it. */
export class Editor {
  /** @type {string | undefined} the source of an edge whose target the user is choosing */
  connectingFrom;
  #refreshWanted = false;

  /**
   * @param {LiveGraph} live
   * @param {boolean} readOnly
   */
  constructor(live, readOnly) {
    this.live = live;
    this.readOnly = readOnly;
    this.undoHistory = new UndoHistory(live);
    /** @type {Selection} */
    this.selection = new Selection(this);
    /** @type {Camera} */
    this.camera = new Camera(byId('canvas'), () => this.#cameraMoved());
    /** @type {Scene} */
    this.scene = new Scene(this);
    /** @type {Overlay} */
    this.overlay = new Overlay(this);
    /** @type {Pointer} */
    this.pointer = new Pointer(this);
    /** @type {HistoryBar} */
    this.history = new HistoryBar(this);
    /** @type {Inspector} */
    this.inspector = new Inspector(this);
    /** @type {Controls} */
    this.controls = new Controls(this);
  }

  /** @returns {Drawing} what is shown: the live graph, or an old version of it */
  get drawing() {
    return this.history.past ?? this.live;
  }

  /** @returns {boolean} */
  get canEdit() {
    return !this.readOnly && !this.history.past && this.live.status !== 'closed';
  }

  start() {
    const { live } = this;
    live.on('change', (change) => this.#changed(change));
    live.on('status', () => this.refresh());
    // A reload asks for the new token.
    live.on('close', (cause) => (cause?.kind === 'unauthorized' ? location.reload() : showFailure(cause)));
    addEventListener('themechange', () => this.refresh());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.refresh());
    addEventListener('beforeunload', (event) => live.status === 'offline' && live.pending && event.preventDefault());
    addEventListener('resize', () => this.camera.fitted && this.camera.fit(this.drawing.bounds, false));
    setUpFind(this);
    byId('graph-name').textContent = live.name;
    byId('canvas').focus();
    this.camera.fit(live.bounds, false);
    showCost(live);
    this.refresh();
  }

  /** Shows the present state with the next frame, however often it is called until then. */
  refresh() {
    if (this.#refreshWanted) return;
    this.#refreshWanted = true;
    requestAnimationFrame(() => {
      this.#refreshWanted = false;
      this.scene.draw(true);
      for (const part of [this.overlay, this.inspector, this.controls, this.history]) part.draw();
      showState(this);
    });
  }

  /** @param {Op[]} ops */
  edit(ops) {
    const placed = ops.flatMap((op) => (op.op === 'update_node' && op.x !== undefined ? op.id : []));
    return this.perform(this.live.edit(ops), new Set(placed));
  }

  /**
   * Follows a change through: it can be undone, and a refusal is explained.
   * @param {Promise<Delta>} request
   * @param {Set<string>} [placed]
   * @returns {Promise<Delta | undefined>}
   */
  async perform(request, placed = new Set()) {
    dismissNotice();
    this.refresh();
    const delta = await this.undoHistory.record(request, placed).catch((error) => this.#explain(error));
    this.refresh();
    return delta ?? undefined;
  }

  /** @param {'undo' | 'redo'} way */
  async step(way) {
    const whole = await this.undoHistory.step(way).catch((error) => this.#explain(error));
    if (whole === false) notify('Others have edited since, so not all of that could be taken back.');
    this.refresh();
  }

  /** @param {Error} error */
  #explain(error) {
    const ids = (error instanceof LayoutdError && error.data.constraints) || [];
    const rules = ids.flatMap((id) => this.live.constraints.get(id) ?? []).map((rule) => describeRule(this.live, rule));
    // The daemon ends such a message with the constraints' ids, which mean nothing to the user.
    const reason = ids.length ? error.message.replace(/: ".*/s, '') : error.message;
    showRefusal('That edit was refused', reason, ...(rules.length ? [`in the way: ${rules.join('; ')}`] : []));
  }

  /** @param {Change} change */
  #changed(change) {
    const { live, camera } = this;
    const moves = change.nodes.filter(
      ({ before, after }) => before && after && !isContainer(after) && (before.x !== after.x || before.y !== after.y),
    );
    showCost(live, change, moves.length);
    this.refresh();
    if (this.history.past) return;
    const turned = change.options && change.options.before.direction !== change.options.after.direction;
    const first = live.nodes.size > 0 && change.nodes.filter(({ before }) => !before).length === live.nodes.size;
    // Otherwise the camera keeps still, or what stayed in place would seem to move.
    const outgrown = (camera.fitted || first) && live.nodes.size > 0 && !contains(camera.view, live.bounds);
    if (turned || outgrown) camera.fit(live.bounds);
    if (!turned) this.overlay.trace(moves);
  }

  #cameraMoved() {
    this.scene.followCamera();
    this.overlay.draw();
    const percent = this.camera.pose.zoom * 100;
    byId('zoom').textContent = `${percent.toFixed(percent < 1 ? 1 : 0)}%`;
  }
}
