import { connect } from './connection.js';
import { Drawing } from './drawing.js';
import { Emitter } from './emitter.js';
import { LayoutdError, cancelled, onAbort } from './error.js';
import { Presence } from './presence.js';

/** @import { Answer, Endpoint } from './connection.js' */
/** @import { Difference } from './drawing.js' */
/** @import { Delta, Exported, Format, GraphInput, HistoryEntry, Imported, Op, Options } from './protocol.js' */
/** @import { Hello, Peer, Role, Snapshot } from './protocol.js' */

/**
 * @typedef {'online' | 'offline' | 'closed'} Status
 * @typedef {Difference & {version: number, local: boolean, author?: string, delta?: Delta}} Change `local` marks this
 *   object's own changes. There is no `delta` where a snapshot replaced the drawing.
 * @typedef {{change: Change, status: Status, presence: Peer, rename: string, close: LayoutdError | undefined}} GraphEvents
 * @typedef {{options?: Partial<Options>, create?: boolean}} OpenOptions
 * @typedef {{signal?: AbortSignal}} Abortable
 * @typedef {Abortable & {timeout_ms?: number}} Bounded
 * @typedef {Bounded & {base_version?: number, key?: string}} ChangeOptions
 * @typedef {Abortable & {format?: Format, positions?: boolean, keep_drawing?: boolean | 'auto'}} ImportOptions
 * @typedef {{role: Role, expires_in: number}} ShareOptions `expires_in` is in seconds
 */

/**
 * @typedef {object} Request
 * @property {string} method
 * @property {string} members the params without the graph's name, as JSON
 * @property {string} [key]
 * @property {boolean} isChange
 * @property {AbortSignal} [signal]
 * @property {() => void} [cancel] there once it has been sent
 * @property {Answer} settle
 */

/** The methods that make a version. */
export const CHANGES = ['edit', 'sync', 'relayout', 'revert', 'import'];

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 5000;
const PASSING_FAULTS = ['unreachable', 'busy', 'storage_failed'];

// crypto.randomUUID is missing on pages served over plain HTTP.
export const newKey = () =>
  crypto.getRandomValues(new BigUint64Array(2)).reduce((key, part) => key + part.toString(36), '');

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
  /** @type {ReturnType<typeof connect> | undefined} */
  #connection;
  /** @type {Set<Request>} in the order made */
  #unanswered = new Set();
  /** @type {Emitter<GraphEvents>} */
  #events = new Emitter();
  #presence = new Presence((peer) => this.#events.emit('presence', peer));
  /** The connection has the graph open, though it may be stalled. */
  #subscribed = false;
  /** @type {Hello | undefined} */
  #earlierHello;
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

  /** The daemon's last answer to `hello`: its limits, and what the grant allows. */
  get hello() {
    return this.#connection?.hello ?? this.#earlierHello;
  }

  /** The others who are present, by `peer`. Only who is present sees them. */
  get peers() {
    return this.#presence.peers;
  }

  /**
   * @template {keyof GraphEvents} Name
   * @param {Name} name
   * @param {(event: GraphEvents[Name]) => void} listener
   * @returns {() => void} removes the listener
   */
  on(name, listener) {
    return this.#events.on(name, listener);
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

  /** @param {ChangeOptions & {stability?: number, nodes?: string[]}} [options] `nodes` limits it to those */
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
   * @param {Bounded} [options]
   * @returns {Promise<Delta>}
   */
  preview(ops, options) {
    return this.#request('edit', { ops, ...options, preview: true });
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

  /**
   * Makes the graph equal to a file's.
   * @param {string} text
   * @param {ImportOptions} [options]
   * @returns {Promise<Imported>}
   */
  import(text, options) {
    return this.#request('import', { text, ...options });
  }

  /**
   * @param {Format} format
   * @param {Abortable & {version?: number}} [options]
   * @returns {Promise<Exported>}
   */
  export(format, options) {
    return this.#request('export', { format, ...options });
  }

  /**
   * @param {ShareOptions} grant
   * @returns {Promise<string>} a grant for this graph alone
   */
  async share({ role, expires_in }) {
    return (await this.#request('share', { role, expires_in })).token;
  }

  /**
   * This object follows the graph to its new name, as all others that have it open do.
   * @param {string} to
   */
  async rename(to) {
    await this.#request('rename', { to });
    if (this.name !== to && this.status !== 'closed') this.#renamed(to);
  }

  /**
   * Shows the others a pointer, a selection or any JSON; `null` leaves. It may be called for every move of the mouse.
   * @param {unknown} state
   */
  setPresence(state) {
    this.#presence.set(state);
  }

  /**
   * Whom later changes are credited to, where no grant says it. It holds for the client's other graphs too.
   * @param {string} author
   */
  setAuthor(author) {
    this.#endpoint.author = author;
    if (this.#subscribed) this.#connection?.greet();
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
   * @param {Abortable & {key?: string} & Record<string, unknown>} params
   * @returns {Promise<any>}
   */
  #request(method, { signal, ...params }) {
    return new Promise((resolve, reject) => {
      if (this.status === 'closed') throw this.#closedError();
      if (signal?.aborted) throw cancelled(signal);
      /** @type {Request} */
      const request = {
        method,
        // Written out now: a retry must ask for the same, whatever the caller has since done to its objects.
        members: JSON.stringify(params),
        key: params.key,
        isChange: CHANGES.includes(method) && !params.preview,
        signal,
        settle: (error, result) => {
          stopListening();
          this.#unanswered.delete(request);
          if (error) reject(error);
          else resolve(result);
        },
      };
      const stopListening = onAbort(signal, () => this.#abort(request));
      this.#unanswered.add(request);
      if (this.#subscribed) this.#send(request);
    });
  }

  /**
   * A daemon that can be heard has the last word, so that a change which is rejected has not happened.
   * @param {Request} request
   */
  #abort(request) {
    request.cancel?.();
    if (!this.#subscribed || this.status !== 'online') request.settle(cancelled(request.signal));
  }

  /**
   * @param {string} method
   * @param {string} members a JSON object, to which the graph's present name is added
   * @param {Answer} answer
   */
  #call(method, members, answer) {
    const rest = members === '{}' ? '}' : `,${members.slice(1)}`;
    return this.#connection?.call(method, `{"graph":${JSON.stringify(this.name)}${rest}`, answer);
  }

  /** @param {Request} request */
  #send(request) {
    request.cancel = this.#call(request.method, request.members, (error, result) => {
      if (error || !request.isChange || this.#follow(result, true)) request.settle(error, result);
    });
  }

  /** @param {OpenOptions | {since: number, epoch: string}} opening */
  #connect(opening) {
    const members = JSON.stringify(opening);
    this.#earlierHello = this.hello;
    this.#connection = connect(this.#endpoint, this.name, {
      onReady: () => this.#call('open', members, (error, result) => this.#opened(error, result)),
      onNotification: (method, notified) => this.#notified(method, notified),
      onStall: (stalled) => this.#subscribed && this.#setStatus(stalled ? 'offline' : 'online'),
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
    this.#subscribed = true;
    for (const request of this.#unanswered) this.#send(request);
    this.#presence.connect((state, then) => this.#call('presence', `{"state":${state}}`, then));
    this.#setStatus('online');
  }

  /** @param {Snapshot} snapshot */
  #reset(snapshot) {
    this.epoch = snapshot.epoch;
    this.version = snapshot.version;
    this.#events.emit('change', { ...this.replace(snapshot), version: this.version, local: false });
  }

  /**
   * @param {string} method
   * @param {any} params
   */
  #notified(method, params) {
    if (method === 'delta') this.#follow(params);
    if (method === 'presence') this.#presence.hear(params);
    if (method !== 'dropped') return;
    if (params.to !== undefined) this.#renamed(params.to);
    else this.#finish(new LayoutdError(`graph "${this.name}" was dropped`, { kind: 'not_found' }));
  }

  /**
   * A connection is tied to a name, so the new name needs a new one.
   * @param {string} to
   */
  #renamed(to) {
    this.name = to;
    const asked = JSON.stringify({ to });
    for (const { method, members, settle } of this.#unanswered) {
      if (method === 'rename' && members === asked) settle(undefined, {});
    }
    clearTimeout(this.#retry);
    this.#disconnect();
    if (this.status !== 'closed') this.#connect({ since: this.version, epoch: this.epoch });
    this.#events.emit('rename', to);
  }

  /**
   * Applies a delta unless it is known already, as a replayed or empty one is.
   * @param {Delta} delta
   * @param {boolean} [isAnswer]
   * @returns {boolean} false if versions were missed, which starts a resumption
   */
  #follow(delta, isAnswer = false) {
    if (delta.version > this.version + 1) {
      this.#lost(new LayoutdError('a version was missed', { kind: 'unreachable' }));
      return false;
    }
    if (delta.version > this.version) {
      this.version = delta.version;
      const local = isAnswer || (delta.key !== undefined && this.#awaits(delta.key));
      this.#events.emit('change', { ...this.apply(delta), version: this.version, local, author: delta.author, delta });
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
    const lapsed = error.kind === 'unauthorized' && !this.#endpoint.credentials?.exhausted;
    // A first attempt is not repeated: a wrong address should fail at once.
    if (!this.epoch || !(lapsed || PASSING_FAULTS.includes(error.kind))) {
      this.#finish(error);
      return;
    }
    this.#disconnect();
    if (this.status === 'closed') return; // by a listener
    // The random part spreads the clients of a restarted daemon over time.
    const delay = this.#retryMs * (0.5 + Math.random() / 2);
    this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
    this.#retry = setTimeout(() => this.#connect({ since: this.version, epoch: this.epoch }), delay);
    this.#setStatus('offline');
  }

  #disconnect() {
    this.#subscribed = false;
    this.#connection?.close();
    this.#presence.disconnect();
    this.#giveUpAborted();
  }

  #giveUpAborted() {
    for (const { signal, settle } of this.#unanswered) if (signal?.aborted) settle(cancelled(signal));
  }

  /** @param {LayoutdError | undefined} cause */
  #finish(cause) {
    if (this.status === 'closed') return;
    clearTimeout(this.#retry);
    this.#disconnect();
    for (const request of this.#unanswered) request.settle(cause ?? this.#closedError());
    this.#setStatus('closed');
    this.#events.emit('close', cause);
  }

  #closedError() {
    return new LayoutdError(`graph "${this.name}" is closed`, { kind: 'closed' });
  }

  /** @param {Status} status */
  #setStatus(status) {
    if (this.status === status) return;
    this.status = status;
    if (status === 'offline') this.#giveUpAborted();
    this.#events.emit('status', status);
  }
}
