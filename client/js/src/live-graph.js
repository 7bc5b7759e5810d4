import { Connection } from './connection.js';
import { Drawing } from './drawing.js';
import { LayoutdError } from './error.js';

/** @import { Answer, Endpoint } from './connection.js' */
/** @import { Difference } from './drawing.js' */
/** @import { Delta, GraphInput, HistoryEntry, Op, Options, Snapshot } from './protocol.js' */

/**
 * @typedef {'online' | 'offline' | 'closed'} Status
 * @typedef {Difference & {version: number, local: boolean, delta?: Delta}} Change `local` marks this object's own
 *   changes. There is no `delta` where a snapshot replaced the drawing.
 * @typedef {{change: Change, status: Status, close: LayoutdError | undefined}} GraphEvents
 * @typedef {{options?: Partial<Options>, create?: boolean}} OpenOptions
 * @typedef {{base_version?: number, key?: string}} ChangeOptions
 * @typedef {{method: string, params: string, key?: string, settle: Answer}} Request
 */

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 5000;
const PASSING_FAULTS = ['unreachable', 'busy', 'storage_failed'];

// crypto.randomUUID is missing on pages served over plain HTTP.
const newKey = () => crypto.getRandomValues(new BigUint64Array(2)).reduce((key, part) => key + part.toString(36), '');

/**
 * A stored graph, kept equal to the daemon's. It has a connection of its own, which it mends: it resumes from its
 * version and sends unanswered requests again, with their keys, so that none is lost or applied twice.
 */
export class LiveGraph extends Drawing {
  version = 0;
  epoch = '';
  /** @type {Status} */
  status = 'offline';

  #endpoint;
  /** @type {Connection | undefined} */
  #connection;
  /** @type {Set<Request>} in the order made */
  #unanswered = new Set();
  /** @type {{[Name in keyof GraphEvents]: Set<(event: GraphEvents[Name]) => void>}} */
  #listeners = { change: new Set(), status: new Set(), close: new Set() };
  #retryMs = FIRST_RETRY_MS;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #retry;

  /**
   * Use `client.open`.
   * @param {Endpoint} endpoint
   * @param {string} name
   * @param {OpenOptions} opening
   */
  constructor(endpoint, name, opening) {
    super();
    this.name = name;
    this.#endpoint = endpoint;
    this.#connect(opening);
  }

  /** How many requests wait for an answer. */
  get pending() {
    return this.#unanswered.size;
  }

  /**
   * @template {keyof GraphEvents} Name
   * @param {Name} name
   * @param {(event: GraphEvents[Name]) => void} listener
   * @returns {() => void} removes the listener
   */
  on(name, listener) {
    this.#listeners[name].add(listener);
    return () => void this.#listeners[name].delete(listener);
  }

  /**
   * @param {Op[]} ops
   * @param {ChangeOptions} [options]
   */
  edit(ops, options) {
    return this.#change('edit', { ops, ...options });
  }

  /**
   * Makes the graph equal to the one given, as one incremental edit.
   * @param {GraphInput} graph
   * @param {ChangeOptions} [options]
   */
  sync({ nodes, edges, constraints, options: graphOptions }, options) {
    return this.#change('sync', { nodes, edges, constraints, options: graphOptions, ...options });
  }

  /** @param {ChangeOptions & {stability?: number}} [options] */
  relayout(options) {
    return this.#change('relayout', { ...options });
  }

  /**
   * @param {number} version
   * @param {ChangeOptions} [options]
   */
  revert(version, options) {
    return this.#change('revert', { version, ...options });
  }

  /**
   * The delta that an edit would give. Nothing changes.
   * @param {Op[]} ops
   * @returns {Promise<Delta>}
   */
  preview(ops) {
    return this.#request('edit', { ops, preview: true });
  }

  /**
   * @param {number} [version]
   * @returns {Promise<Snapshot>}
   */
  get(version) {
    return this.#request('get', { version });
  }

  /**
   * @param {{before?: number, limit?: number}} [page]
   * @returns {Promise<HistoryEntry[]>} newest first
   */
  async history(page) {
    return (await this.#request('history', { ...page })).versions;
  }

  /** Stops following the graph. Unanswered requests are rejected, though the daemon may have applied them. */
  close() {
    this.#finish(undefined);
  }

  /** @returns {Snapshot} */
  toJSON() {
    return { graph: this.name, epoch: this.epoch, version: this.version, ...super.toJSON() };
  }

  /**
   * @param {string} method
   * @param {ChangeOptions & Record<string, unknown>} params
   * @returns {Promise<Delta>} settles once the change is stored and applied here
   */
  #change(method, params) {
    return this.#request(method, { ...params, key: params.key ?? newKey() });
  }

  /**
   * @param {string} method
   * @param {{key?: string} & Record<string, unknown>} params
   * @returns {Promise<any>}
   */
  #request(method, params) {
    return new Promise((resolve, reject) => {
      if (this.status === 'closed') throw this.#closedError();
      /** @type {Request} */
      const request = {
        method,
        // Written out now: a retry must ask for the same, whatever the caller has since done to its objects.
        params: JSON.stringify({ graph: this.name, ...params }),
        key: params.key,
        settle: (error, result) => (error ? reject(error) : resolve(result)),
      };
      this.#unanswered.add(request);
      if (this.status === 'online') this.#send(request);
    });
  }

  /** @param {Request} request */
  #send(request) {
    this.#connection?.call(request.method, request.params, (error, result) => {
      if (!error && request.key !== undefined && !this.#follow(result)) return;
      this.#unanswered.delete(request);
      request.settle(error, result);
    });
  }

  /** @param {OpenOptions | {since: number, epoch: string}} opening */
  #connect(opening) {
    const params = JSON.stringify({ graph: this.name, ...opening });
    this.#connection = new Connection(this.#endpoint, this.name, {
      onReady: () => this.#connection?.call('open', params, (error, result) => this.#opened(error, result)),
      onNotification: (method, notified) => this.#notified(method, notified),
      onLost: (error) => this.#lost(error),
    });
  }

  /**
   * @param {LayoutdError | undefined} error
   * @param {Snapshot | {deltas: Delta[]}} answer
   */
  #opened(error, answer) {
    if (error) {
      this.#lost(error);
      return;
    }
    if (!('deltas' in answer)) this.#reset(answer);
    else if (!answer.deltas.every((delta) => this.#follow(delta))) return;
    if (this.status === 'closed') return; // by a listener
    this.#retryMs = FIRST_RETRY_MS;
    for (const request of this.#unanswered) this.#send(request);
    this.#setStatus('online');
  }

  /** @param {Snapshot} snapshot */
  #reset(snapshot) {
    this.epoch = snapshot.epoch;
    this.version = snapshot.version;
    this.#emit('change', { ...this.replace(snapshot), version: this.version, local: false });
  }

  /**
   * @param {string} method
   * @param {Delta} params
   */
  #notified(method, params) {
    if (method === 'delta') this.#follow(params);
    if (method === 'dropped') this.#finish(new LayoutdError(`graph "${this.name}" was dropped`, { kind: 'not_found' }));
  }

  /**
   * Applies a delta unless it is known already, as a replayed or empty one is.
   * @param {Delta} delta
   * @returns {boolean} false if versions were missed, which starts a resumption
   */
  #follow(delta) {
    if (delta.version > this.version + 1) {
      this.#lost(new LayoutdError('a version was missed', { kind: 'unreachable' }));
      return false;
    }
    if (delta.version > this.version) {
      this.version = delta.version;
      const local = delta.key !== undefined && this.#awaits(delta.key);
      this.#emit('change', { ...this.apply(delta), version: this.version, local, delta });
    }
    return true;
  }

  /** @param {string} key */
  #awaits(key) {
    for (const request of this.#unanswered) if (request.key === key) return true;
    return false;
  }

  /** @param {LayoutdError} error */
  #lost(error) {
    // A first attempt is not repeated: a wrong address should fail at once.
    if (!this.epoch || !PASSING_FAULTS.includes(error.kind)) {
      this.#finish(error);
      return;
    }
    this.#connection?.close();
    // The random part spreads the clients of a restarted daemon over time.
    const delay = this.#retryMs * (0.5 + Math.random() / 2);
    this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
    this.#retry = setTimeout(() => this.#connect({ since: this.version, epoch: this.epoch }), delay);
    this.#setStatus('offline');
  }

  /** @param {LayoutdError | undefined} cause */
  #finish(cause) {
    if (this.status === 'closed') return;
    clearTimeout(this.#retry);
    this.#connection?.close();
    for (const request of this.#unanswered) request.settle(cause ?? this.#closedError());
    this.#unanswered.clear();
    this.#setStatus('closed');
    this.#emit('close', cause);
  }

  #closedError() {
    return new LayoutdError(`graph "${this.name}" is closed`, { kind: 'closed' });
  }

  /** @param {Status} status */
  #setStatus(status) {
    if (this.status === status) return;
    this.status = status;
    this.#emit('status', status);
  }

  /**
   * @template {keyof GraphEvents} Name
   * @param {Name} name
   * @param {GraphEvents[Name]} event
   */
  #emit(name, event) {
    for (const listener of [...this.#listeners[name]]) {
      try {
        listener(event);
      } catch (error) {
        // Reported as uncaught, but outside the handling of messages, which must go on.
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
}
