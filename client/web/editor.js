import { Camera } from './canvas/camera.js';
import { Overlay } from './canvas/overlay.js';
import { Painter } from './canvas/painter.js';
import { Pointer } from './canvas/pointer.js';
import { Scene } from './canvas/scene.js';
import { pageOf } from './daemon.js';
import { byId } from './dom.js';
import { setUpClipboard } from './edits/clipboard.js';
import { showWarningsOfOpening } from './files.js';
import { Outbox } from './model/outbox.js';
import { isContainer } from './model/records.js';
import { counted } from './model/wording.js';
import { Controls } from './panels/controls.js';
import { setUpFind } from './panels/find.js';
import { HistoryBar } from './panels/history.js';
import { Inspector } from './panels/inspector.js';
import { dismissHints, showFailure } from './panels/notices.js';
import { Outcomes } from './panels/outcomes.js';
import { People } from './panels/people.js';
import { showCost, showState } from './panels/status.js';
import { Selection } from './selection.js';

/** @import { Drawing, LayoutdError, LiveGraph } from '../js/src/index.js' */
/** @import { Change } from '../js/src/live-graph.js' */
/** @import { Delta, Op } from '../js/src/protocol.js' */

/** One graph on the page. It holds the parts together: they change the state, and call `refresh` to show it. */
export class Editor {
  /** @type {{source: string, edge?: string} | undefined} an edge, new or not, whose target the user is choosing */
  connecting;
  #refreshWanted = false;

  /**
   * @param {LiveGraph} live
   * @param {boolean} readOnly
   */
  constructor(live, readOnly) {
    this.live = live;
    this.readOnly = readOnly;
    /** @type {Outcomes} */
    this.outcomes = new Outcomes(this);
    /** @type {Outbox} */
    this.outbox = new Outbox(live, {
      onChange: () => this.refresh(),
      onRefusal: (error, change) => this.outcomes.refused(error, change),
      onLoss: (losses, undoing) => this.outcomes.lost(losses, undoing),
    });
    /** @type {Selection} */
    this.selection = new Selection(this);
    /** @type {Camera} */
    this.camera = new Camera(byId('canvas'), byId('footer'), () => this.#cameraMoved());
    /** @type {Painter} */
    this.painter = new Painter(this);
    /** @type {Scene} */
    this.scene = new Scene(this);
    /** @type {Overlay} */
    this.overlay = new Overlay(this);
    /** @type {Pointer} */
    this.pointer = new Pointer(this);
    /** @type {People} */
    this.people = new People(this);
    /** @type {HistoryBar} */
    this.history = new HistoryBar(this);
    /** @type {Inspector} */
    this.inspector = new Inspector(this);
    /** @type {Controls} */
    this.controls = new Controls(this);
  }

  /** @returns {Drawing} what is shown: the graph with this user's waiting edits, or an old version of it */
  get drawing() {
    return this.history.past ?? this.outbox.drawing;
  }

  /** @returns {boolean} */
  get canEdit() {
    return !this.readOnly && !this.history.past && this.live.status !== 'closed';
  }

  start() {
    const { live, camera } = this;
    live.on('change', (change) => this.#changed(change));
    live.on('close', (cause) => this.#closed(cause));
    live.on('rename', (name) => {
      history.replaceState(null, '', pageOf(name, this.readOnly));
      this.refresh();
    });
    addEventListener('themechange', () => this.refresh());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.refresh());
    addEventListener('beforeunload', (event) => live.status !== 'closed' && this.outbox.size && event.preventDefault());
    addEventListener('resize', () => camera.fitted && camera.fit(this.drawing.bounds, false));
    setUpFind(this);
    setUpClipboard(this);
    byId('canvas').focus();
    showWarningsOfOpening();
    showCost(this);
    showState(this);
    camera.fit(live.bounds, false);
    this.refresh();
  }

  /** Shows the present state with the next frame, however often it is called until then. */
  refresh() {
    if (this.#refreshWanted) return;
    this.#refreshWanted = true;
    requestAnimationFrame(() => {
      this.#refreshWanted = false;
      this.scene.draw(true);
      for (const part of [this.overlay, this.inspector, this.controls, this.history, this.people]) part.draw();
      this.people.announce();
      showState(this);
    });
  }

  /**
   * Shows at once, and can be undone. A refusal is explained, and gives no delta.
   * @param {Op[]} ops
   */
  edit(ops) {
    dismissHints();
    const answer = this.outbox.edit(ops);
    if (this.live.status !== 'online') this.#keepInView(false);
    return answer;
  }

  /**
   * As `edit`, for a change whose result only the daemon knows.
   * @template {Delta} T
   * @param {(live: LiveGraph, once: {key: string}) => Promise<T>} request
   */
  request(request) {
    dismissHints();
    return /** @type {Promise<T | undefined>} */ (this.outbox.request(request));
  }

  /** @param {Change} change */
  #changed(change) {
    const { live, camera } = this;
    const moves = change.nodes.filter(
      ({ before, after }) =>
        before && after && !isContainer(after) && !after.hidden && (before.x !== after.x || before.y !== after.y),
    );
    showCost(this, change, moves.length);
    this.outcomes.changed(change);
    this.people.changed(change);
    this.scene.preview = undefined;
    if (this.history.past) return;
    if (change.options && change.options.before.direction !== change.options.after.direction && moves.length) {
      camera.fit(live.bounds);
      return;
    }
    this.#keepInView(change.nodes.filter(({ before }) => !before).length === live.nodes.size);
    this.overlay.trace(moves);
  }

  /**
   * A camera that the user has moved keeps still, or what stayed in place would seem to move.
   * @param {boolean} allNew
   */
  #keepInView(allNew) {
    const { camera, drawing } = this;
    if ((camera.fitted || allNew) && drawing.nodes.size && !camera.shows(drawing.bounds)) camera.fit(drawing.bounds);
  }

  /** @param {LayoutdError | undefined} cause */
  #closed(cause) {
    const { size } = this.outbox;
    const unsaved = size ? ` ${counted(size, 'edit')} of yours did not reach it.` : '';
    if (cause?.kind === 'not_found')
      showFailure('There is no such graph', `“${this.live.name}” has been deleted.${unsaved}`);
    else showFailure('The graph was closed', `${cause?.message ?? 'the connection has ended'}.${unsaved}`);
  }

  #cameraMoved() {
    this.scene.followCamera();
    this.overlay.draw();
    this.people.followCamera();
    const percent = this.camera.pose.zoom * 100;
    byId('zoom').textContent = `${percent.toFixed(percent < 1 ? 1 : 0)}%`;
  }
}
