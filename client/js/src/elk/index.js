import { Client } from '../client.js';
import { Drawing } from '../drawing.js';
import { knownAlgorithms, knownCategories, knownOptions } from './known.js';
import { OptionReader } from './options.js';
import { toRequest } from './request.js';
import { writeResult } from './result.js';
import { Tree } from './tree.js';

/** @import { GraphInput } from '../protocol.js' */
/** @import { ELKConstructorArguments, ElkInput, ElkLayoutArguments, ElkPoint, ElkResult } from './types.js' */

/** elkjs's call shape, served by layoutd. */
export class ELK {
  #client;
  #settings;
  /** @type {Set<string>} */
  #warned = new Set();
  /** @type {Map<string, ElkPoint>} */
  #corners = new Map();
  /** @type {Promise<unknown>} */
  #lastSync = Promise.resolve();

  /** @param {ELKConstructorArguments} [settings] */
  constructor(settings = {}) {
    this.#client = new Client(settings);
    this.#settings = settings;
  }

  /**
   * Gives a copy of the graph with its geometry filled in.
   * @template {ElkInput} Graph
   * @param {Graph} graph
   * @param {ElkLayoutArguments} [call] overrides the constructor's settings
   * @returns {Promise<ElkResult<Graph>>}
   */
  async layout(graph, call = {}) {
    const { layoutOptions = this.#settings.defaultLayoutOptions, graph: name = this.#settings.graph, signal } = call;
    const tree = new Tree(graph);
    const options = new OptionReader(layoutOptions ?? {});
    const request = toRequest(tree, options);
    if (name === undefined) {
      writeResult(tree, new Drawing(await this.#client.layout(request, { signal })), options);
    } else {
      const drawing = await this.#syncInTurn(name, request, signal);
      this.#corners.set(name, writeResult(tree, drawing, options, this.#corners.get(name)));
    }
    for (const option of options.ignored()) this.#warnOnce(`layoutd does not follow the ELK option ${option}`);
    return /** @type {ElkResult<Graph>} */ (/** @type {unknown} */ (tree.root.element));
  }

  /** Only those that are followed. */
  async knownLayoutOptions() {
    return knownOptions();
  }

  async knownLayoutAlgorithms() {
    return knownAlgorithms();
  }

  async knownLayoutCategories() {
    return knownCategories();
  }

  /** Does nothing, as nothing here keeps a program running. It is here for code written against elkjs. */
  terminateWorker() {}

  /**
   * Overlapping calls take effect in the order made.
   * @param {string} name
   * @param {GraphInput} request
   * @param {AbortSignal} [signal]
   */
  #syncInTurn(name, request, signal) {
    const turn = this.#lastSync.then(() => this.#sync(name, request, signal));
    this.#lastSync = turn.catch(() => {});
    return turn;
  }

  /**
   * @param {string} name
   * @param {GraphInput} request
   * @param {AbortSignal} [signal]
   */
  async #sync(name, request, signal) {
    const graph = await this.#client.open(name, { signal });
    try {
      const { version } = await graph.sync(request, { signal });
      // Somebody else's later change may have arrived with the answer.
      return graph.version === version ? graph : new Drawing(await graph.get(version));
    } finally {
      graph.close();
    }
  }

  /** @param {string} message */
  #warnOnce(message) {
    if (!this.#warned.has(message)) (this.#settings.onWarning ?? console.warn)(message);
    this.#warned.add(message);
  }
}

export default ELK;
