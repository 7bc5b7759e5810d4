import { LayoutdError, refusal, unreachable } from './error.js';
import { openSocket } from './transport/socket.js';

/**
 * @typedef {{url: URL, token?: string}} Endpoint
 * @typedef {(error: LayoutdError | undefined, result?: any) => void} Answer
 * @typedef {object} ConnectionEvents
 * @property {() => void} onReady the daemon has accepted the token; calls may start
 * @property {(method: string, params: any) => void} [onNotification]
 * @property {(error: LayoutdError) => void} onLost nothing is called after this, not even unanswered calls
 */

/** Silence for this long sends a probe, and for as long again counts as a lost connection. */
const SILENCE_MS = 30_000;
/** UTF-8 takes at most this many bytes for a UTF-16 unit. */
const MOST_BYTES_A_UNIT = 3;

/** JSON-RPC on one socket. Answers go to callbacks, not promises, so that they stay in order with notifications. */
export class Connection {
  #endpoint;
  #events;
  #socket;
  /** @type {Map<number, Answer>} */
  #waiting = new Map();
  #serial = 0;
  #messageLimit = Infinity;
  #silentChecks = 0;
  #watch = setInterval(() => this.#checkSilence(), SILENCE_MS);
  #state = 'greeting';

  /**
   * @param {Endpoint} endpoint
   * @param {string | undefined} graph
   * @param {ConnectionEvents} events
   */
  constructor(endpoint, graph, events) {
    this.#endpoint = endpoint;
    this.#events = events;
    this.#socket = openSocket(endpoint.url, graph, {
      onOpen: () => this.#greet(),
      onMessage: (text) => this.#receive(text),
      onClose: (reason) => this.#lose(unreachable(endpoint.url, reason)),
    });
  }

  /**
   * @param {string} method
   * @param {string} params as JSON
   * @param {Answer} answer
   */
  call(method, params, answer) {
    const id = ++this.#serial;
    const text = `{"jsonrpc":"2.0","id":${id},"method":${JSON.stringify(method)},"params":${params}}`;
    // The daemon would hang up on it, and a retry after that would never end.
    if (text.length * MOST_BYTES_A_UNIT > this.#messageLimit && new Blob([text]).size > this.#messageLimit) {
      const message = `the ${method} request is larger than the daemon's limit of ${this.#messageLimit} bytes`;
      answer(new LayoutdError(message, { kind: 'limit_exceeded' }));
      return;
    }
    this.#waiting.set(id, answer);
    this.#socket.send(text);
  }

  close() {
    this.#state = 'closed';
    clearInterval(this.#watch);
    this.#socket.close();
  }

  #greet() {
    this.call('hello', JSON.stringify({ token: this.#endpoint.token }), (error, hello) => {
      if (error) this.#lose(error);
      if (this.#state !== 'greeting') return;
      this.#messageLimit = hello.limits.message_bytes;
      this.#state = 'ready';
      this.#events.onReady();
    });
  }

  #checkSilence() {
    if (++this.#silentChecks > 2) this.#lose(unreachable(this.#endpoint.url, 'it does not answer'));
    else if (this.#silentChecks === 2 && this.#state === 'ready') this.#greet();
  }

  /** @param {string} text */
  #receive(text) {
    if (this.#state === 'closed') return;
    this.#silentChecks = 0;
    let message;
    try {
      message = JSON.parse(text);
    } catch {
      this.#lose(unreachable(this.#endpoint.url, 'the answer is not JSON'));
      return;
    }
    if (message.method) this.#events.onNotification?.(message.method, message.params);
    else this.#answer(message);
  }

  /** @param {{id: number | null, result?: unknown, error?: Parameters<typeof refusal>[0]}} message */
  #answer({ id, result, error }) {
    if (id === null) {
      if (error) this.#lose(refusal(error));
      return;
    }
    const answer = this.#waiting.get(id);
    this.#waiting.delete(id);
    answer?.(error && refusal(error), result);
  }

  /** @param {LayoutdError} error */
  #lose(error) {
    if (this.#state === 'closed') return;
    this.close();
    this.#events.onLost(error);
  }
}
