import { LayoutdError, refusal, unreachable } from './error.js';
import { LocalConnection } from './local/connection.js';
import { openSocket } from './transport/socket.js';

/** @import { Credentials } from './credentials.js' */
/** @import { Hello } from './protocol.js' */

/**
 * @typedef {{url: URL, credentials: Credentials, author?: string}} Remote
 * @typedef {Remote | {url?: undefined, credentials?: undefined, author?: string}} Endpoint without `url`, the local engine
 * @typedef {(error: LayoutdError | undefined, result?: any) => void} Answer
 * @typedef {object} ConnectionEvents
 * @property {() => void} onReady the daemon has accepted the token; calls may start
 * @property {(method: string, params: any) => void} [onNotification]
 * @property {(error?: LayoutdError) => void} onStall the daemon has stopped answering, or else answers again
 * @property {(error: LayoutdError) => void} onLost nothing is called after this, not even unanswered calls
 */

/**
 * Seconds of silence, and what follows. They are counted by a timer, so a program that was itself held up blames
 * nobody. A stalled connection is kept for long, because a large message on a slow line is silence too.
 */
export const SILENCE = { probe: 2, stalled: 6, notGreeted: 10, lost: 60 };
/** UTF-8 takes at most this many bytes for a UTF-16 unit. */
const MOST_BYTES_A_UNIT = 3;

/** JSON-RPC on one socket. Answers go to callbacks, not promises, so that they stay in order with notifications. */
class Connection {
  /** @type {Hello | undefined} the daemon's last greeting */
  hello;

  #endpoint;
  #events;
  #socket;
  /** @type {Map<number, Answer>} */
  #waiting = new Map();
  #serial = 0;
  #messageLimit = Infinity;
  #silentSeconds = 0;
  #watch = setInterval(() => this.#checkSilence(), 1000);
  /** @type {'connecting' | 'fetching a token' | 'greeting' | 'ready' | 'closed'} */
  #state = 'connecting';
  /** @type {string | undefined} */
  #token;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #renewal;

  /**
   * @param {Remote} endpoint
   * @param {string | undefined} graph
   * @param {ConnectionEvents} events
   */
  constructor(endpoint, graph, events) {
    this.#endpoint = endpoint;
    this.#events = events;
    this.#socket = openSocket(endpoint.url, graph, {
      onOpen: () => this.#start(),
      onMessage: (text) => this.#receive(text),
      onClose: (reason) => this.#lose(unreachable(endpoint.url, reason)),
    });
  }

  /**
   * @param {string} method
   * @param {string} params as JSON
   * @param {Answer} answer
   * @returns {() => void} asks the daemon to end the request, whose answer then says whether that was in time
   */
  call(method, params, answer) {
    const id = ++this.#serial;
    const text = `{"jsonrpc":"2.0","id":${id},"method":${JSON.stringify(method)},"params":${params}}`;
    // The daemon would hang up on it, and a retry after that would never end.
    if (text.length * MOST_BYTES_A_UNIT > this.#messageLimit && new Blob([text]).size > this.#messageLimit) {
      const message = `the ${method} request is larger than the daemon's limit of ${this.#messageLimit} bytes`;
      answer(new LayoutdError(message, { kind: 'limit_exceeded' }));
    } else if (this.#state !== 'closed') {
      this.#waiting.set(id, answer);
      this.#socket.send(text);
    }
    return () => void (this.#waiting.has(id) && this.call('cancel', `{"id":${id}}`, () => {}));
  }

  close() {
    this.#state = 'closed';
    clearInterval(this.#watch);
    clearTimeout(this.#renewal);
    this.#socket.close();
  }

  #start() {
    if (this.#state === 'closed') return;
    this.#state = 'fetching a token';
    this.#endpoint.credentials.current().then(
      (token) => {
        if (this.#state === 'closed') return;
        this.#state = 'greeting';
        this.#present(token);
      },
      (error) => this.#lose(error),
    );
  }

  /** @param {string | undefined} token */
  #present(token) {
    if (this.#state === 'closed') return;
    this.#token = token;
    this.greet();
    const { credentials } = this.#endpoint;
    const delay = credentials.renewalDelayMs(token);
    if (delay === undefined) return;
    // Where no new grant can be had, the old one serves on until the next try.
    this.#renewal = setTimeout(async () => this.#present(await credentials.fresh().catch(() => token)), delay);
  }

  /** Says who this is. It also serves as a probe. */
  greet() {
    this.call('hello', JSON.stringify({ token: this.#token, author: this.#endpoint.author }), (error, hello) => {
      if (error) this.#lose(error);
      else this.hello = hello;
      if (this.#state !== 'greeting') return;
      this.#messageLimit = hello.limits.message_bytes;
      this.#state = 'ready';
      this.#events.onReady();
    });
  }

  #silence() {
    return unreachable(this.#endpoint.url, 'it does not answer');
  }

  #checkSilence() {
    if (this.#state === 'fetching a token') return;
    const seconds = ++this.#silentSeconds;
    if (seconds >= (this.#state === 'ready' ? SILENCE.lost : SILENCE.notGreeted)) {
      this.#lose(this.#silence());
    } else if (this.#state === 'ready') {
      if (seconds === SILENCE.probe) this.greet();
      if (seconds === SILENCE.stalled) this.#events.onStall(this.#silence());
    }
  }

  /** @param {string} text */
  #receive(text) {
    if (this.#state === 'ready' && this.#silentSeconds >= SILENCE.stalled) this.#events.onStall();
    if (this.#state === 'closed') return;
    this.#silentSeconds = 0;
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
    if (error.kind === 'unauthorized') this.#endpoint.credentials.refuse(this.#token);
    else this.#endpoint.credentials.forget();
    this.#events.onLost(error);
  }
}

/**
 * @param {Endpoint} endpoint
 * @param {string | undefined} graph
 * @param {ConnectionEvents} events
 */
export function connect(endpoint, graph, events) {
  return endpoint.url ? new Connection(endpoint, graph, events) : new LocalConnection(endpoint, graph, events);
}
