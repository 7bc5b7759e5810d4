import { LayoutdError } from './error.js';

/**
 * `refused` is the token that the daemon has just turned down, if it has. Giving the same again gives up.
 * @typedef {string | ((why: {refused?: string}) => string | undefined | Promise<string | undefined>)} Token
 */

const SOONEST_RENEWAL_MS = 250;
/** For a grant that has ended by this machine's clock but that the daemon still takes. */
const BLIND_RENEWAL_MS = 30_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * When a grant ends. The daemon's own token never does.
 * @param {string | undefined} token
 * @returns {number | undefined} as `Date.now()` counts
 */
function endOf(token) {
  try {
    const { exp } = JSON.parse(atob(String(token).split('.')[1].replaceAll('-', '+').replaceAll('_', '/')));
    return typeof exp === 'number' ? exp * 1000 : undefined;
  } catch {
    return undefined;
  }
}

/** A token, or the application's way to get one. */
export class Credentials {
  /** After a refusal: asking again would bring nothing new. */
  exhausted = false;

  #source;
  #renewable;
  /** @type {{token?: string, until: number}} */
  #kept = { until: 0 };
  /** @type {string | undefined} */
  #refused;

  /** @param {Token | undefined} source */
  constructor(source) {
    this.#source = source;
    this.#renewable = typeof source === 'function';
  }

  /** The last grant while it is young, so that not every call asks the application's backend. */
  async current() {
    return Date.now() < this.#kept.until ? this.#kept.token : this.fresh();
  }

  async fresh() {
    if (typeof this.#source !== 'function') return this.#source;
    try {
      const token = await this.#source({ refused: this.#refused });
      if ((token ?? '') !== this.#refused) this.#refused = undefined;
      this.#kept = { token, until: (Date.now() + (endOf(token) ?? -Infinity)) / 2 };
      return token;
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : cause;
      throw Object.assign(new LayoutdError(`cannot get a token: ${reason}`, { kind: 'unreachable' }), { cause });
    }
  }

  forget() {
    this.#kept = { until: 0 };
  }

  /**
   * Notes that the daemon has turned a token down.
   * @param {string | undefined} token
   */
  refuse(token = '') {
    this.exhausted = !this.#renewable || token === this.#refused;
    this.#refused = token;
    this.forget();
  }

  /**
   * Half of what is left of a grant, which leaves time to try again.
   * @param {string | undefined} token
   * @returns {number | undefined} nothing if it needs no renewal, or can have none
   */
  renewalDelayMs(token) {
    const end = endOf(token);
    if (!this.#renewable || end === undefined) return undefined;
    const left = end - Date.now();
    return left > 0 ? Math.min(Math.max(left / 2, SOONEST_RENEWAL_MS), LONGEST_TIMER_MS) : BLIND_RENEWAL_MS;
  }
}
