import { Client } from '../client.js';
import { Drawing } from '../drawing.js';
import { newKey } from '../live-graph.js';
import { addDiagram, lacksDiagram } from './bare-model.js';
import { boundsOf, contentsOf, rootOf } from './elements.js';
import { changesFor, writeGeometry } from './geometry.js';
import { isListedIn, readPlane } from './read.js';
import { asEdited, asKept, asNew } from './requests.js';
import { COMMAND, emptyStep, laneMembers, swap } from './steps.js';
import { watchEdits } from './watch.js';

/** @import { ClientSettings } from '../client.js' */
/** @import { LiveGraph } from '../live-graph.js' */
/** @import { Options } from '../protocol.js' */
/** @import { Element, XY } from './elements.js' */
/** @import { Picture } from './read.js' */
/** @import { Step } from './steps.js' */
/** @import { Edit } from './watch.js' */

/**
 * @typedef {object} BpmnSettings
 * @property {string} [prefix] of the graphs that it makes for a moment; `bpmn-js/`
 * @property {Partial<Options>} [options] such as spacings
 */

/** Where bpmn-js starts a diagram, clear of its palette. */
const FIRST_CORNER = { x: 160, y: 80 };

/** The service `layoutd`. The diagram is the truth: the layout is shown it anew for each edit, and keeps nothing. */
export class Layoutd {
  static $inject = ['config.layoutd', 'injector', 'eventBus', 'canvas', 'moddle', 'bpmnjs'];

  #settings;
  #client;
  #eventBus;
  #canvas;
  #moddle;
  #commandStack;
  /** @type {Edit | undefined} */
  #pending;
  /** Counts changes of the diagram. An answer is of use only if there has been none since its question. */
  #changes = 0;
  /** @type {Promise<unknown>} */
  #work = Promise.resolve();

  /**
   * @param {(ClientSettings & BpmnSettings) | undefined} settings
   * @param {any} injector
   * @param {any} eventBus
   * @param {any} canvas
   * @param {any} moddle
   * @param {any} bpmnjs
   */
  constructor(settings, injector, eventBus, canvas, moddle, bpmnjs) {
    this.#settings = settings ?? {};
    this.#client = new Client(settings);
    this.#eventBus = eventBus;
    this.#canvas = canvas;
    this.#moddle = moddle;
    this.#commandStack = injector.get('commandStack', false);

    // No event of an import can wait for an answer.
    const importDefinitions = bpmnjs.importDefinitions.bind(bpmnjs);
    bpmnjs.importDefinitions = async (/** @type {any} */ definitions, /** @type {unknown} */ diagram) => {
      if (!lacksDiagram(definitions) || !addDiagram(definitions, moddle))
        return importDefinitions(definitions, diagram);
      await this.#drawBareModel(() => importDefinitions(definitions));
      return importDefinitions(definitions);
    };

    const run = (/** @type {Step} */ step) => swap(step, moddle);
    this.#commandStack?.register(COMMAND, { execute: run, revert: run });
    watchEdits(eventBus, canvas, { pending: () => this.#pending, onEdit: (edit) => this.#follow(edit) });
    eventBus.on(['commandStack.changed', 'diagram.clear', 'diagram.destroy'], (/** @type {any} */ { trigger }) => {
      this.#changes++;
      if (trigger !== 'execute') this.#pending = undefined;
    });
  }

  /** Resolves once the layout has followed up all edits so far. Await it before saving. */
  async settled() {
    for (let work; work !== this.#work;) await (work = this.#work);
  }

  /**
   * Lays these elements out afresh among the rest, or else the whole plane, as one step to undo.
   * @param {any[]} [elements]
   */
  tidy(elements = []) {
    const done = this.#work.then(() => this.#tidy(elements));
    this.#work = done.catch(() => {});
    return done;
  }

  /**
   * @param {any[]} elements
   * @returns {Promise<void>}
   */
  async #tidy(elements) {
    const root = elements.length ? rootOf(elements[0]) : this.#canvas.getRootElement();
    const [changes, picture] = [this.#changes, this.#read(root)];
    const nodes = elements.map(({ host, id }) => host?.id ?? id).filter((id) => picture.nodes.has(id));
    if (!picture.nodes.size || (elements.length && !nodes.length)) return;
    const geometry = await (elements.length
      ? this.#redraw(root, picture, (graph) => graph.relayout({ nodes: [...new Set(nodes)], stability: 0 }))
      : this.#drawAnew(root, picture, boundsOf(contentsOf(root).filter(({ waypoints }) => !waypoints))));
    if (changes !== this.#changes) await this.#tidy(elements);
    else if (geometry.size) this.#apply({ ...emptyStep(), geometry });
  }

  /**
   * Tells listeners of `layoutd.error`, or else the console.
   * @param {unknown} error
   */
  report(error) {
    if (this.#eventBus.fire('layoutd.error', { error }) !== false) console.warn('layoutd:', error);
  }

  /** @param {Step} step */
  #apply(step) {
    // A viewer has no commands.
    if (this.#commandStack) this.#commandStack.execute(COMMAND, step);
    else this.#eventBus.fire('elements.changed', { elements: swap(step, this.#moddle) });
  }

  /**
   * @param {Element} root
   * @param {Parameters<typeof readPlane>[1]} [holds]
   */
  #read(root, holds) {
    return this.#withOptions(readPlane(root, holds));
  }

  /** @param {Picture} picture */
  #withOptions(picture) {
    return { ...picture, options: { ...picture.options, ...this.#settings.options } };
  }

  /** @param {() => Promise<unknown>} makeElements */
  async #drawBareModel(makeElements) {
    const { style } = this.#canvas.getContainer();
    const { opacity } = style;
    style.opacity = '0';
    try {
      await makeElements();
      const root = this.#canvas.getRootElement();
      writeGeometry(await this.#drawAnew(root, this.#read(root, isListedIn), FIRST_CORNER), this.#moddle);
    } finally {
      style.opacity = opacity;
    }
  }

  /**
   * @param {Element} root
   * @param {Picture} picture
   * @param {XY} corner
   */
  async #drawAnew(root, picture, corner) {
    const drawing = new Drawing(await this.#client.layout(asNew(picture)));
    const { x, y } = boundsOf([...drawing.nodes.values()]);
    return changesFor(root, drawing, { x: corner.x - x, y: corner.y - y });
  }

  /**
   * @param {Element} root
   * @param {Picture} picture kept as it is
   * @param {(graph: LiveGraph) => Promise<unknown>} change
   */
  async #redraw(root, picture, change) {
    const graph = await this.#client.open(`${this.#settings.prefix ?? 'bpmn-js/'}${newKey()}`);
    // An answer that comes after an outage would be of no use.
    graph.on('status', () => graph.close());
    try {
      await graph.sync(asKept(picture));
      await change(graph);
      return changesFor(root, graph);
    } finally {
      graph.close();
      await this.#client.drop(graph.name).catch(() => {});
    }
  }

  /** @param {Edit} edit */
  #follow(edit) {
    const step = emptyStep();
    this.#commandStack.execute(COMMAND, step);
    this.#pending = edit;
    // The step's own end is yet to be counted.
    const changes = this.#changes + 1;
    const isCurrent = () => changes === this.#changes;
    this.#work = this.#work
      .then(() => (isCurrent() ? this.#fill(step, edit, isCurrent) : undefined))
      .catch((error) => this.report(error))
      .finally(() => isCurrent() && (this.#pending = undefined));
  }

  /**
   * @param {Step} step
   * @param {Edit} edit
   * @param {() => boolean} isCurrent
   */
  async #fill(step, { root, before, subjects }, isCurrent) {
    const edited = asEdited(readPlane(root), before, subjects);
    const geometry = await this.#redraw(root, this.#withOptions(before), (graph) => graph.sync(edited));
    if (!isCurrent()) return;
    this.#pending = undefined;
    Object.assign(step, { geometry, members: laneMembers(root, subjects.appended) });
    this.#eventBus.fire('elements.changed', { elements: swap(step, this.#moddle) });
    // Applications save on this.
    this.#eventBus.fire('commandStack.changed', { trigger: 'execute' });
  }
}
