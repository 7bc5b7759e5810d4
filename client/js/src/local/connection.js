// What the daemon's hub does, for the one engine of this page or process: the queue, subscribers and presence.
import { LayoutdError, cancelled, refusal } from '../error.js';
import { startRunner } from './load.js';
import { pack, unpack } from './packing.js';

/** @import { Answer, ConnectionEvents, Endpoint } from '../connection.js' */
/** @import { Hello, Peer } from '../protocol.js' */
/** @import { Question, Reply } from './engine.js' */
/** @import { Runner } from './load.js' */

/** @type {Set<LocalConnection>} */
const connections = new Set();
/** @type {Promise<Runner> | undefined} */
let runner;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let lastPeer = 0;

/**
 * Saved graphs are text for the application, and bytes for the engine.
 * @param {Question} question
 * @returns {Promise<Reply>}
 */
async function ask(question) {
  const engine = await (runner ??= startRunner());
  if (question.method === 'restore') {
    const { saved: text, ...params } = JSON.parse(question.params);
    const saved = await unpack(text).catch(() => undefined);
    if (saved) return engine.ask({ ...question, params: JSON.stringify(params), saved });
    const data = { kind: 'invalid_params', path: '/saved' };
    return { error: JSON.stringify({ code: -32602, message: 'this is not what save gave, or it is damaged', data }) };
  }
  const reply = await engine.ask(question);
  return reply.saved ? { result: JSON.stringify({ saved: await pack(reply.saved) }) } : reply;
}

/** Stands in for a `Connection`. */
export class LocalConnection {
  /** @type {Hello | undefined} */
  hello;

  #endpoint;
  #graph;
  #events;
  #subscribed = false;
  /** @type {Peer | undefined} */
  #present;
  #peer = ++lastPeer;

  /**
   * @param {Endpoint} endpoint
   * @param {string | undefined} graph
   * @param {ConnectionEvents} events
   */
  constructor(endpoint, graph, events) {
    this.#endpoint = endpoint;
    this.#graph = graph;
    this.#events = events;
    connections.add(this);
    this.call('hello', '{}', (error, hello) => {
      this.hello = hello;
      if (error) this.#lose(error);
      else events.onReady();
    });
  }

  /**
   * @param {string} method
   * @param {string} params as JSON
   * @param {Answer} answer
   * @returns {() => void} ends the request if it is still waiting
   */
  call(method, params, answer) {
    let waiting = true;
    queue = queue.then(() => {
      if (!waiting || !connections.has(this)) return undefined;
      waiting = false;
      if (method === 'presence') return answer(undefined, this.#show(JSON.parse(params).state));
      const question = { method, params, author: this.#endpoint.author };
      return ask(question).then((reply) => this.#deliver(question, reply, answer), LocalConnection.#crash);
    });
    return () => {
      if (waiting) answer(cancelled(undefined));
      waiting = false;
    };
  }

  /** Nobody needs telling: the author is read at each call. */
  greet() {}

  close() {
    if (connections.delete(this) && this.#present) this.#show(null);
  }

  /**
   * The next use starts a new engine.
   * @param {Error} cause
   */
  static #crash(cause) {
    runner = undefined;
    for (const connection of [...connections]) {
      // Its graphs are gone, so only who had none open may try again.
      const kind = connection.#subscribed ? 'closed' : 'unreachable';
      connection.#lose(new LayoutdError(`the local engine failed: ${cause.message}`, { kind }));
    }
  }

  /** @param {LayoutdError} error */
  #lose(error) {
    if (!connections.has(this)) return;
    this.close();
    this.#events.onLost(error);
  }

  #others() {
    return [...connections].filter((other) => other !== this && other.#subscribed && other.#graph === this.#graph);
  }

  /**
   * Each gets objects of its own, as over a socket.
   * @param {LocalConnection[]} others
   * @param {string} method
   * @param {string} params
   */
  #notify(others, method, params) {
    for (const other of others) if (connections.has(other)) other.#events.onNotification?.(method, JSON.parse(params));
  }

  /**
   * @param {Question} question
   * @param {Reply} reply
   * @param {Answer} answer
   */
  #deliver({ method, params }, { error, result = '{}', isNewVersion }, answer) {
    if (!error && method === 'open') this.#subscribed = true;
    if (isNewVersion) this.#notify(this.#others(), 'delta', result);
    if (!error && (method === 'drop' || method === 'rename')) this.#notify(this.#others(), 'dropped', params);
    if (connections.has(this)) answer(error ? refusal(JSON.parse(error)) : undefined, JSON.parse(result));
  }

  /** @param {unknown} state */
  #show(state) {
    const peer = { peer: this.#peer, author: this.#endpoint.author, state };
    const others = this.#others().filter((other) => other.#present);
    this.#present = state === null ? undefined : peer;
    this.#notify(others, 'presence', JSON.stringify(peer));
    return { peer: this.#peer, peers: others.map((other) => structuredClone(other.#present)) };
  }
}
