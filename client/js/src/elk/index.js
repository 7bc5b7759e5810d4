import { Client } from '../client.js';
import { Drawing } from '../drawing.js';
import { OptionReader } from './options.js';
import { toRequest } from './request.js';
import { writeResult } from './result.js';
import { Tree } from './tree.js';

/** @import { GraphInput } from '../protocol.js' */

/**
 * @typedef {import('./types.js').ElkNode} ElkNode
 * @typedef {import('./types.js').ElkEdge} ElkEdge
 * @typedef {import('./types.js').ElkPort} ElkPort
 * @typedef {import('./types.js').ElkLabel} ElkLabel
 * @typedef {import('./types.js').ElkPoint} ElkPoint
 * @typedef {import('./types.js').LayoutOptions} LayoutOptions
 */

/**
 * @typedef {object} Settings
 * @property {string | URL} [url]
 * @property {string} [token]
 * @property {string} [graph] a name to store the graph under, which makes each call an edit of the one before
 * @property {LayoutOptions} [defaultLayoutOptions]
 * @property {(message: string) => void} [onWarning] told once of each option that has no effect; `console.warn`
 */

/** elkjs's call shape, served by layoutd. */
export default class ELK {
  #client;
  #settings;
  /** @type {Set<string>} */
  #warned = new Set();
  /** @type {Map<string, ElkPoint>} */
  #corners = new Map();
  /** @type {Promise<unknown>} */
  #lastSync = Promise.resolve();

  /** @param {Settings} [settings] */
  constructor(settings = {}) {
    this.#client = new Client(settings);
    this.#settings = settings;
  }

  /**
   * Gives a copy of the graph with its geometry filled in.
   * @template {ElkNode} Graph
   * @param {Graph} graph
   * @param {{layoutOptions?: LayoutOptions, graph?: string}} [call] each overrides the constructor's setting
   * @returns {Promise<Graph & ElkNode>}
   */
  async layout(
    graph,
    { layoutOptions = this.#settings.defaultLayoutOptions, graph: name = this.#settings.graph } = {},
  ) {
    const tree = new Tree(graph);
    const options = new OptionReader(layoutOptions ?? {});
    const request = toRequest(tree, options);
    if (name === undefined) {
      writeResult(tree, new Drawing(await this.#client.layout(request)), options);
    } else {
      const drawing = await this.#syncInTurn(name, request);
      this.#corners.set(name, writeResult(tree, drawing, options, this.#corners.get(name)));
    }
    for (const option of options.ignored()) this.#warnOnce(`layoutd does not follow the ELK option ${option}`);
    return /** @type {Graph} */ (tree.root.element);
  }

  /** Does nothing, as there is no worker and no lasting connection. It is here for code written against elkjs. */
  terminateWorker() {}

  /**
   * Overlapping calls take effect in the order made.
   * @param {string} name
   * @param {GraphInput} request
   */
  #syncInTurn(name, request) {
    const turn = this.#lastSync.then(() => this.#sync(name, request));
    this.#lastSync = turn.catch(() => {});
    return turn;
  }

  /**
   * @param {string} name
   * @param {GraphInput} request
   */
  async #sync(name, request) {
    const graph = await this.#client.open(name);
    try {
      const { version } = await graph.sync(request);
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
