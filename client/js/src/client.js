import { Connection } from './connection.js';
import { LayoutdError, refusal, unreachable } from './error.js';
import { LiveGraph } from './live-graph.js';
import { routeUrl } from './transport/socket.js';

/** @import { Endpoint } from './connection.js' */
/** @import { OpenOptions } from './live-graph.js' */
/** @import { GraphInput, GraphSummary, Hello, Layout, Snapshot } from './protocol.js' */

const DEFAULT_URL = 'http://127.0.0.1:7412';
const CONTENT_TOO_LARGE = 413;
const SCHEMES = ['http:', 'https:', 'ws:', 'wss:', 'tcp:'];

/**
 * @param {Endpoint} endpoint
 * @param {string} method
 * @param {{graph?: string}} params
 */
async function callOverHttp({ url, token }, method, params) {
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
  const response = await fetch(routeUrl(url, params.graph, 'rpc'), { method: 'POST', headers, body }).catch((error) => {
    throw unreachable(url, error.cause?.message || error.message);
  });
  if (response.status === CONTENT_TOO_LARGE) {
    throw new LayoutdError(`the ${method} request is larger than the daemon's limit`, { kind: 'limit_exceeded' });
  }
  const answer = await response.json().catch(() => ({}));
  if (answer.error?.data?.kind) throw refusal(answer.error);
  if (!answer.result) throw unreachable(url, `HTTP ${response.status} ${response.statusText}`);
  return answer.result;
}

/**
 * @param {Endpoint} endpoint
 * @param {string} method
 * @param {object} params
 */
function callOverTcp(endpoint, method, params) {
  const text = JSON.stringify(params);
  return new Promise((resolve, reject) => {
    const connection = new Connection(endpoint, undefined, {
      onLost: reject,
      onReady: () =>
        connection.call(method, text, (error, result) => {
          connection.close();
          if (error) reject(error);
          else resolve(result);
        }),
    });
  });
}

/** The way to one daemon, or to a proxy in front of several. It holds no connection, so it needs no closing. */
export class Client {
  /** @type {Endpoint} */
  #endpoint;

  /**
   * @param {{url?: string | URL, token?: string}} [settings] `url` starts with `http`, `https`, `ws`, `wss` or, in
   *   Node, `tcp`. In a page it may be relative.
   */
  constructor({ url = DEFAULT_URL, token } = {}) {
    const page = globalThis.location?.href;
    const parsed = URL.canParse(url, page) ? new URL(url, page) : undefined;
    if (!parsed || !SCHEMES.includes(parsed.protocol)) {
      throw new TypeError(`"${url}" is not a layoutd address, such as ${DEFAULT_URL} or tcp://127.0.0.1:7411`);
    }
    if (parsed.protocol === 'tcp:' && !globalThis.process?.getBuiltinModule) {
      throw new TypeError(`"${url}" needs Node 20.16 or later; a browser uses the daemon's HTTP address`);
    }
    this.#endpoint = { url: parsed, token };
  }

  /**
   * Opens a graph, first creating it with `options` if it is new and `create` is not false.
   * @param {string} name
   * @param {OpenOptions} [opening]
   * @returns {Promise<LiveGraph>}
   */
  open(name, opening = {}) {
    return new Promise((resolve, reject) => {
      const graph = new LiveGraph(this.#endpoint, name, opening);
      graph.on('status', (status) => status === 'online' && resolve(graph));
      graph.on('close', reject);
    });
  }

  /**
   * One drawing from scratch. Nothing is stored.
   * @param {GraphInput} graph
   * @returns {Promise<Layout>}
   */
  layout({ nodes, edges, constraints, options }) {
    return this.call('layout', { nodes, edges, constraints, options });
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

  /** @returns {Promise<Hello>} */
  hello() {
    return this.call('hello', { token: this.#endpoint.token });
  }

  /** @returns {Promise<Record<string, any>>} */
  stats() {
    return this.call('stats');
  }

  /**
   * Any method, sent once.
   * @param {string} method
   * @param {Record<string, any>} [params]
   * @returns {Promise<any>}
   */
  async call(method, params = {}) {
    return (this.#endpoint.url.protocol === 'tcp:' ? callOverTcp : callOverHttp)(this.#endpoint, method, params);
  }
}
