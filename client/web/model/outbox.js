import { LayoutdError } from '../../js/src/index.js';
import { Draft } from './draft.js';
import { inverseOf } from './inverse.js';
import { newId } from './records.js';

/** @import { Difference } from '../../js/src/drawing.js' */
/** @import { Drawing, LiveGraph } from '../../js/src/index.js' */
/** @import { Delta, Op } from '../../js/src/protocol.js' */
/** @import { Loss } from './inverse.js' */

/**
 * @typedef {(live: LiveGraph, once: {key: string}) => Promise<Delta>} Request
 *
 * @typedef {object} Entry one change by this user: `ops`, or a `request` whose result cannot be guessed, or an undo
 * @property {Op[]} [ops]
 * @property {Request} [request]
 * @property {Entry} [undoes]
 * @property {'waiting' | 'withdrawn' | 'sent' | 'applied'} state
 * @property {Set<string>} [placed] the nodes that the user put somewhere; without it, all that moved
 * @property {Difference} change a guess until the daemon has applied it
 * @property {{ops: Op[], key: string, send: Request, losses: Loss[], base: Drawing}} [attempt] what was sent,
 *   and to what drawing
 * @property {number} [version] the one that it made
 * @property {number} [at] the latest version that is equal to that one
 * @property {(delta: Delta | undefined) => void} [settle]
 *
 * @typedef {object} Listener
 * @property {() => void} onChange
 * @property {(error: Error, change: Difference) => void} onRefusal
 * @property {(losses: Loss[], undoing: boolean) => void} onLoss part of a change no longer applied
 */

const MOST_UNDOS = 200;
const MOST_ATTEMPTS = 5;
const NOTHING = { nodes: [], edges: [], constraints: [] };

/**
 * This user's changes: those that wait for the daemon, and those that can be undone. The waiting ones are drawn over
 * the live graph, so later ones build on them. They go out one at a time, and each becomes a request only when its
 * turn comes, in the light of all that has happened until then.
 *
 * Undoing a change that has not left simply withdraws it. Otherwise, while nobody else has edited, going back is a
 * revert, which restores the drawing exactly. After that it is an edit of its own, which leaves others' work in place.
 */
export class Outbox {
  /** @type {Entry[]} */
  done = [];
  /** @type {Entry[]} */
  undone = [];
  /** When the request that is under way was sent, if there is one. @type {number | undefined} */
  sentAt;
  /** @type {Entry[]} */
  #queue = [];
  /** @type {Draft | undefined} */
  #draft;
  #sending = Promise.resolve();
  #epoch;
  #listener;

  /**
   * @param {LiveGraph} live
   * @param {Listener} listener
   */
  constructor(live, listener) {
    this.live = live;
    this.#epoch = live.epoch;
    this.#listener = listener;
    live.on('change', (change) => {
      const [head] = this.#queue;
      if (head?.attempt && change.delta?.key === head.attempt.key) Object.assign(head, { state: 'applied', change });
      this.#changed();
    });
    live.on('status', () => this.#changed());
  }

  /** How many changes the daemon may not have yet. */
  get size() {
    return this.#queue.length;
  }

  /** @returns {Drawing} the live graph, with the waiting changes */
  get drawing() {
    if (!this.#queue.length) return this.live;
    if (this.#draft) return this.#draft;
    const draft = new Draft(this.live);
    for (const entry of this.#queue) {
      if (entry.state === 'sent') draft.take(entry.attempt?.ops ?? []);
      else if (entry.state === 'waiting') entry.change = draft.take(opsOf(entry, draft).ops).change;
    }
    return (this.#draft = draft);
  }

  /** @param {Op[]} ops */
  edit(ops) {
    const placed = ops.flatMap((op) => (op.op === 'update_node' && op.x !== undefined ? op.id : []));
    // Later changes must be able to name what this one adds.
    const named = ops.map((op) => (op.op.startsWith('add_') ? { id: newId(), ...op } : op));
    return this.#add({ ops: JSON.parse(JSON.stringify(named)), placed: new Set(placed) });
  }

  /** @param {Request} request */
  request(request) {
    return this.#add({ request });
  }

  /** Waits until the daemon has answered all that waits, or is out of reach. */
  async emptied() {
    while (this.#queue.length && this.live.status === 'online') await this.#sending;
  }

  /** @param {'undo' | 'redo'} way */
  step(way) {
    const [from, to] = way === 'undo' ? [this.done, this.undone] : [this.undone, this.done];
    const entry = from.pop();
    if (entry?.state === 'waiting') {
      entry.state = 'withdrawn';
      entry.settle?.(undefined);
      this.#queue.splice(this.#queue.indexOf(entry), 1);
      to.push(entry.undoes ?? entry);
    } else if (entry) {
      const { placed } = entry;
      /** @type {Entry} */
      const next = entry.state === 'withdrawn' ? entry : { undoes: entry, placed, state: 'waiting', change: NOTHING };
      next.state = 'waiting';
      this.#queue.push(next);
      to.push(next);
    }
    this.#changed();
  }

  /**
   * @param {Pick<Entry, 'ops' | 'request' | 'placed'>} content
   * @returns {Promise<Delta | undefined>} nothing if it was refused or withdrawn
   */
  #add(content) {
    return new Promise((settle) => {
      /** @type {Entry} */
      const entry = { ...content, state: 'waiting', change: NOTHING, settle };
      this.#queue.push(entry);
      this.done = [...this.done.slice(1 - MOST_UNDOS), entry];
      this.undone = [];
      this.#changed();
    });
  }

  #changed() {
    if (this.live.epoch !== this.#epoch) {
      // The versions of another history mean something else.
      this.#epoch = this.live.epoch;
      for (const { undoes } of this.#queue) delete undoes?.at;
      this.#keepOnly(({ state }) => state !== 'applied');
    }
    this.#draft = undefined;
    this.#listener.onChange();
    if (this.sentAt === undefined && this.#queue.length && this.live.status === 'online')
      this.#sending = this.#sendNext();
  }

  /** @param {(entry: Entry) => boolean} wanted */
  #keepOnly(wanted) {
    [this.done, this.undone] = [this.done.filter(wanted), this.undone.filter(wanted)];
  }

  async #sendNext() {
    const [entry] = this.#queue;
    const { live } = this;
    this.sentAt = performance.now();
    try {
      this.#finish(entry, await this.#deliver(entry));
    } catch (error) {
      if (live.status !== 'closed') {
        this.#finish(entry, undefined);
        this.#listener.onRefusal(/** @type {Error} */ (error), entry.change);
      }
    }
    this.sentAt = undefined;
    this.#changed();
  }

  /** @param {Entry} entry */
  async #deliver(entry) {
    const { live } = this;
    entry.state = 'sent';
    for (let tries = 1; ; tries++) {
      const { version } = live;
      const { send, key } = (entry.attempt = this.#prepare(entry, tries === MOST_ATTEMPTS));
      try {
        return await send(live, { key });
      } catch (error) {
        const outdated = error instanceof LayoutdError && ['version_conflict', 'not_found'].includes(error.kind);
        // Somebody was quicker, or the version to go back to is no longer kept.
        const passing = outdated && (entry.undoes || (entry.ops && live.version > version));
        if (!passing || live.status === 'closed' || tries === MOST_ATTEMPTS) throw error;
        delete entry.undoes?.at;
      }
    }
  }

  /**
   * @param {Entry} entry
   * @param {boolean} isLast among busy people an undo would never get its turn, if it always waited for a still graph
   * @returns {NonNullable<Entry['attempt']>}
   */
  #prepare(entry, isLast) {
    const { version } = this.live;
    const wanted = opsOf(entry, this.live);
    const { ops, missing, change } = new Draft(this.live).take(wanted.ops);
    const attempt = { ops, key: newId() + newId(), losses: [...missing, ...wanted.losses], base: new Draft(this.live) };
    const { request, undoes } = entry;
    entry.change = change;
    if (request) return { ...attempt, send: request };
    if (!undoes || isLast) return { ...attempt, send: (live, once) => live.edit(ops, once) };
    const exactly = { base_version: version };
    if (undoes.at !== version) return { ...attempt, send: (live, once) => live.edit(ops, { ...once, ...exactly }) };
    const earlier = Number(undoes.version) - 1;
    /** @type {Request} */
    const send = async (live, once) => {
      const delta = await live.revert(earlier, { ...once, ...exactly });
      const known = [...this.done, ...this.undone, ...this.#queue].flatMap((each) => [each, each.undoes ?? each]);
      for (const each of known) if (each.at === earlier) each.at = delta.version;
      return delta;
    };
    return { ...attempt, losses: [], send };
  }

  /**
   * @param {Entry} entry
   * @param {Delta | undefined} delta
   */
  #finish(entry, delta) {
    const losses = entry.attempt?.losses ?? [];
    this.#queue.shift();
    if (delta && (entry.state === 'applied' || delta.replayed)) {
      // After an outage a snapshot may have brought the change, mixed with others.
      if (entry.state === 'sent' && entry.attempt) entry.change = entry.attempt.base.apply(delta);
      Object.assign(entry, { state: 'applied', version: delta.version, at: delta.version });
    } else {
      // Nothing came of it, so there is nothing to undo.
      this.#queue = this.#queue.filter(({ undoes }) => undoes !== entry);
      this.#keepOnly((each) => each !== entry && each.undoes !== entry);
    }
    if (delta && losses.length) this.#listener.onLoss(losses, Boolean(entry.undoes));
    entry.settle?.(delta);
    Object.assign(entry, { attempt: undefined, undoes: undefined });
  }
}

/**
 * @param {Entry} entry
 * @param {Drawing} drawing as it is when the entry's turn comes
 */
function opsOf({ ops = [], undoes, placed }, drawing) {
  return undoes ? inverseOf(undoes.change, drawing, placed) : { ops, losses: [] };
}
