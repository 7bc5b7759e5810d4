import { callOverHttp, callOverConnection } from './call.js';
import { Credentials } from './credentials.js';
import { cancelled, onAbort } from './error.js';
import { CHANGES, LiveGraph, newKey } from './live-graph.js';

/** @import { Endpoint } from './connection.js' */
/** @import { Token } from './credentials.js' */
/** @import { Abortable, Bounded, ImportOptions, OpenOptions, ShareOptions } from './live-graph.js' */
/** @import { Exported, Format, GraphInput, GraphSummary, Hello, Imported, Layout, Snapshot } from './protocol.js' */

/**
 * @typedef {object} ClientSettings
 * @property {string | URL} [url] starts with `http`, `https`, `ws`, `wss` or, in Node, `tcp`. In a page it may be
 *   relative
 * @property {boolean} [local] where no `url` is given, runs the engine here as WebAssembly, with graphs in memory
 * @property {Token} [token] the daemon's token, a grant, or a function that gives one. That is asked again before a
 *   grant ends, and after a lost connection
 * @property {string} [author] whom changes are credited to, where no grant says it
 */

const DEFAULT_URL = 'http://127.0.0.1:7412';
const SCHEMES = ['http:', 'https:', 'ws:', 'wss:', 'tcp:'];

/** @param {string | URL} url */
function parseAddress(url) {
  const page = globalThis.location?.href;
  const parsed = URL.canParse(url, page) ? new URL(url, page) : undefined;
  if (!parsed || !SCHEMES.includes(parsed.protocol)) {
    throw new TypeError(`"${url}" is not a layoutd address, such as ${DEFAULT_URL} or tcp://127.0.0.1:7411`);
  }
  if (parsed.protocol === 'tcp:' && !globalThis.process?.getBuiltinModule) {
    throw new TypeError(`"${url}" needs Node 20.16 or later; a browser uses the daemon's HTTP address`);
  }
  return parsed;
}

/**
 * @param {string} saved
 * @returns {Snapshot | undefined} nothing unless it was saved from a daemon
 */
function snapshotIn(saved) {
  try {
    const snapshot = JSON.parse(saved);
    return Array.isArray(snapshot.nodes) && Array.isArray(snapshot.edges) ? snapshot : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The local engine saves its inner state, which a daemon does not take from its clients.
 * @param {string} saved
 */
async function readLocalSave(saved) {
  const [local, name] = [new Client({ local: true }), newKey()];
  await local.restore(name, saved);
  return local.get(name).finally(() => local.drop(name));
}

/**
 * The way to one daemon, to a proxy in front of several, or to the local engine. It holds no connection, so it needs no
 * closing.
 */
export class Client {
  /** @type {Endpoint} */
  #endpoint;

  /** @param {ClientSettings} [settings] */
  constructor({ url, local, token, author } = {}) {
    this.#endpoint =
      local && !url
        ? { author }
        : { url: parseAddress(url ?? DEFAULT_URL), credentials: new Credentials(token), author };
  }

  /**
   * Opens a graph, first creating it with `options` if it is new and `create` is not false.
   * @param {string} name
   * @param {OpenOptions & Abortable} [opening]
   * @returns {Promise<LiveGraph>}
   */
  open(name, { signal, ...opening } = {}) {
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw cancelled(signal);
      const graph = new LiveGraph(this.#endpoint, name, opening);
      const stopListening = onAbort(signal, () => graph.close());
      graph.on('close', (error) => reject(error ?? cancelled(signal)));
      graph.on('status', (status) => {
        stopListening();
        if (status === 'online') resolve(graph);
      });
    });
  }

  /**
   * One drawing from scratch. Nothing is stored.
   * @param {GraphInput} graph
   * @param {Bounded} [bounds]
   * @returns {Promise<Layout>}
   */
  layout({ nodes, edges, constraints, options }, { signal, timeout_ms } = {}) {
    return this.call('layout', { nodes, edges, constraints, options, timeout_ms }, { signal });
  }

  /**
   * @param {string} name
   * @param {number} [version]
   * @returns {Promise<Snapshot>}
   */
  get(name, version) {
    return this.call('get', { graph: name, version });
  }

  /** @returns {Promise<GraphSummary[]>} */
  async list() {
    return (await this.call('list')).graphs;
  }

  /**
   * Deletes a graph with its history.
   * @param {string} name
   */
  async drop(name) {
    await this.call('drop', { graph: name });
  }

  /**
   * Keeps the history. Those who have the graph open follow it.
   * @param {string} name
   * @param {string} to
   */
  async rename(name, to) {
    await this.call('rename', { graph: name, to });
  }

  /**
   * @param {string} name
   * @param {ShareOptions} grant
   * @returns {Promise<string>} a grant for that one graph
   */
  async share(name, { role, expires_in }) {
    return (await this.call('share', { graph: name, role, expires_in })).token;
  }

  /**
   * Makes a graph, new or not, equal to a file's.
   * @param {string} name
   * @param {string} text
   * @param {ImportOptions} [options]
   * @returns {Promise<Imported>}
   */
  import(name, text, { signal, ...options } = {}) {
    return this.call('import', { graph: name, text, ...options }, { signal });
  }

  /**
   * @param {string} name
   * @param {Format} format
   * @param {Abortable & {version?: number}} [options]
   * @returns {Promise<Exported>}
   */
  export(name, format, { signal, version } = {}) {
    return this.call('export', { graph: name, format, version }, { signal });
  }

  /**
   * A graph as text, with its drawing and without its history.
   * @param {string} name
   * @returns {Promise<string>}
   */
  async save(name) {
    if (this.#endpoint.url) return JSON.stringify(await this.get(name));
    return (await this.call('save', { graph: name })).saved;
  }

  /**
   * Makes a graph, new or not, equal to one that was saved, locally or from a daemon.
   * @param {string} name
   * @param {string} saved
   */
  async restore(name, saved) {
    const snapshot = snapshotIn(saved);
    if (!snapshot && !this.#endpoint.url) {
      await this.call('restore', { graph: name, saved });
      return;
    }
    const { nodes, edges, constraints, options } = snapshot ?? (await readLocalSave(saved));
    await this.call('open', { graph: name });
    // Only a free graph takes every place and route as it is given.
    await this.call('sync', { graph: name, nodes, edges, constraints, options: { ...options, arrangement: 'free' } });
    await this.call('edit', { graph: name, ops: [{ op: 'set_options', ...options }] });
  }

  /** @returns {Promise<Hello>} */
  hello() {
    return this.call('hello');
  }

  /** @returns {Promise<Record<string, any>>} */
  stats() {
    return this.call('stats');
  }

  /**
   * Any method, sent once.
   * @param {string} method
   * @param {Record<string, any>} [params]
   * @param {Abortable} [options]
   * @returns {Promise<any>}
   */
  async call(method, params = {}, { signal } = {}) {
    if (signal?.aborted) throw cancelled(signal);
    const endpoint = this.#endpoint;
    // Only a connection can say who the author is.
    const hasAuthor = endpoint.author !== undefined && CHANGES.includes(method);
    if (endpoint.url && endpoint.url.protocol !== 'tcp:' && !hasAuthor) {
      return callOverHttp(endpoint, method, params, signal);
    }
    return callOverConnection(endpoint, method, params, signal);
  }
}
