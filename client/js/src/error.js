/** @import { ErrorKind } from './protocol.js' */

/** A refusal by the daemon, or a failure to reach it. */
export class LayoutdError extends Error {
  /**
   * @param {string} message
   * @param {{kind: ErrorKind, path?: string, constraints?: string[]}} data
   * @param {number} [code]
   */
  constructor(message, data, code) {
    super(message);
    this.name = 'LayoutdError';
    this.kind = data.kind;
    /** A JSON Pointer to the value at fault, such as `/ops/3/target`. */
    this.path = data.path;
    /** The JSON-RPC code. The client's own kinds have none. */
    this.code = code;
    this.data = data;
  }
}

/** @param {{code: number, message: string, data: {kind: ErrorKind}}} error the `error` of an answer */
export function refusal({ code, message, data }) {
  return new LayoutdError(message, data, code);
}

/**
 * @param {URL} url
 * @param {string} reason
 */
export function unreachable(url, reason) {
  return new LayoutdError(`cannot reach layoutd at ${url.host}: ${reason}`, { kind: 'unreachable' });
}

/** @param {AbortSignal | undefined} signal */
export function cancelled(signal) {
  return Object.assign(new LayoutdError('the request was cancelled', { kind: 'cancelled' }), { cause: signal?.reason });
}

/**
 * @param {AbortSignal | undefined} signal
 * @param {() => void} listener
 * @returns {() => void} stops listening
 */
export function onAbort(signal, listener) {
  signal?.addEventListener('abort', listener);
  return () => signal?.removeEventListener('abort', listener);
}
