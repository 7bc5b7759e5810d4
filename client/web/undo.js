import { LayoutdError } from '../js/src/index.js';
import { inverseOf } from './inverse.js';

/** @import { LiveGraph } from '../js/src/index.js' */
/** @import { Change } from '../js/src/live-graph.js' */
/** @import { Delta } from '../js/src/protocol.js' */

/**
 * @typedef {object} Entry
 * @property {Change} change
 * @property {Set<string>} placed the nodes that the user put somewhere
 * @property {number} at the latest version that is equal to the change's result
 */

const MOST_ENTRIES = 200;
const MOST_ATTEMPTS = 5;

/**
 * This user's changes, to undo and redo. While nobody else has edited, going back is a revert, which restores the
 * drawing exactly. After that it is an edit of its own, which leaves other people's work in place.
 */
export class UndoHistory {
  /** @type {Entry[]} */
  done = [];
  /** @type {Entry[]} */
  undone = [];
  #live;
  /** @type {Map<number, Change>} by version, until their request's answer claims them */
  #unclaimed = new Map();
  /** @type {Promise<unknown>} */
  #latest = Promise.resolve();

  /** @param {LiveGraph} live */
  constructor(live) {
    this.#live = live;
    let { epoch } = live;
    live.on('change', (change) => {
      if (change.local) this.#unclaimed.set(change.version, change);
      // The versions of another history mean something else.
      if (live.epoch !== epoch) [this.done, this.undone, epoch] = [[], [], live.epoch];
    });
  }

  /**
   * @param {Promise<Delta>} request
   * @param {Set<string>} placed
   */
  record(request, placed) {
    const recorded = request.then((delta) => {
      if (this.#claim(delta, placed, this.done)) this.undone = [];
      return delta;
    });
    this.#latest = Promise.allSettled([this.#latest, recorded]).then(() => {});
    return recorded;
  }

  /**
   * @param {'undo' | 'redo'} way
   * @returns {Promise<boolean>} false if some of it stays because of what others have done
   */
  step(way) {
    const turn = this.#latest.then(() =>
      way === 'undo' ? this.#takeBack(this.done, this.undone) : this.#takeBack(this.undone, this.done),
    );
    this.#latest = turn.catch(() => {});
    return turn;
  }

  /**
   * @param {Delta} delta
   * @param {Set<string>} placed
   * @param {Entry[]} stack
   */
  #claim({ version }, placed, stack) {
    const change = this.#unclaimed.get(version);
    this.#unclaimed.delete(version);
    if (change && stack.push({ change, placed, at: version }) > MOST_ENTRIES) stack.shift();
    return Boolean(change);
  }

  /**
   * @param {Entry[]} from
   * @param {Entry[]} to
   */
  async #takeBack(from, to) {
    const entry = from.pop();
    if (!entry) return true;
    for (let attempt = 1; ; attempt++) {
      try {
        const exact = attempt === 1 && entry.at === this.#live.version;
        return await (exact ? this.#revert(entry, from.at(-1), to) : this.#invert(entry, to));
      } catch (error) {
        // Somebody was quicker, or the old version is no longer kept.
        const passing = error instanceof LayoutdError && ['version_conflict', 'not_found'].includes(error.kind);
        if (!passing || attempt === MOST_ATTEMPTS) throw error;
      }
    }
  }

  /**
   * @param {Entry} entry
   * @param {Entry | undefined} next
   * @param {Entry[]} to
   */
  async #revert({ change, placed, at }, next, to) {
    const delta = await this.#live.revert(change.version - 1, { base_version: at });
    if (next?.at === change.version - 1) next.at = delta.version;
    this.#claim(delta, placed, to);
    return true;
  }

  /**
   * @param {Entry} entry
   * @param {Entry[]} to
   */
  async #invert({ change, placed }, to) {
    const { ops, whole } = inverseOf(change, this.#live, placed);
    if (!ops.length) return false;
    this.#claim(await this.#live.edit(ops, { base_version: this.#live.version }), placed, to);
    return whole;
  }
}
