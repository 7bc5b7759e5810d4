// One request, without a lasting connection.
import { SILENCE, connect } from './connection.js';
import { LayoutdError, cancelled, onAbort, refusal, unreachable } from './error.js';
import { routeUrl } from './transport/socket.js';

/** @import { Answer, Endpoint, Remote } from './connection.js' */

const CONTENT_TOO_LARGE = 413;
/** A browser opens no more connections to one host, so a probe would wait behind the calls. */
const BROWSER_CONNECTIONS = 6;

let fetching = 0;

/**
 * Probes the daemon while an answer is awaited, since a frozen one takes requests and stays silent.
 * @param {(method: string, params: object, signal: AbortSignal) => Promise<Response>} post
 * @param {() => void} onFrozen
 * @returns {() => void} stops it
 */
function watchDaemon(post, onFrozen) {
  const stopped = new AbortController();
  let seconds = 0;
  const heard = () => (seconds = 0);
  const timer = setInterval(() => {
    if (fetching >= BROWSER_CONNECTIONS && globalThis.location) return;
    if (++seconds === SILENCE.notGreeted) onFrozen();
    if (seconds !== SILENCE.probe) return;
    post('hello', {}, stopped.signal)
      .then((response) => response.text())
      .then(heard, heard);
  }, 1000);
  fetching++;
  return () => {
    fetching--;
    clearInterval(timer);
    stopped.abort();
  };
}

/**
 * @param {Remote} endpoint
 * @param {string} method
 * @param {{graph?: string}} params
 * @param {AbortSignal} [signal]
 */
export async function callOverHttp({ url, credentials }, method, params, signal) {
  const token = await credentials.current();
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  /** @type {Parameters<typeof watchDaemon>[0]} */
  const post = (name, members, ending) => {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: name, params: members });
    // A page may drop its graph as it closes.
    const keepalive = name === 'drop';
    return fetch(routeUrl(url, params.graph, 'rpc'), { method: 'POST', headers, body, keepalive, signal: ending });
  };
  const frozen = new AbortController();
  const posted = post(method, params, signal ? AbortSignal.any([signal, frozen.signal]) : frozen.signal);
  const stopWatching = watchDaemon(post, () => frozen.abort(new Error('it does not answer')));
  const response = await posted.finally(stopWatching).catch((error) => {
    throw signal?.aborted ? cancelled(signal) : unreachable(url, error.cause?.message || error.message);
  });
  if (response.status === CONTENT_TOO_LARGE) {
    throw new LayoutdError(`the ${method} request is larger than the daemon's limit`, { kind: 'limit_exceeded' });
  }
  const answer = await response.json().catch(() => ({}));
  if (answer.result) return answer.result;
  if (answer.error?.data?.kind === 'unauthorized') credentials.refuse(token);
  if (answer.error?.data?.kind) throw refusal(answer.error);
  throw signal?.aborted ? cancelled(signal) : unreachable(url, `HTTP ${response.status} ${response.statusText}`);
}

/**
 * @param {Endpoint} endpoint
 * @param {string} method
 * @param {{graph?: string}} params
 * @param {AbortSignal} [signal]
 */
export function callOverConnection(endpoint, method, params, signal) {
  const text = JSON.stringify(params);
  return new Promise((resolve, reject) => {
    let cancel = () => settle(cancelled(signal));
    const stopListening = onAbort(signal, () => cancel());
    /** @type {Answer} */
    const settle = (error, result) => {
      stopListening();
      connection.close();
      if (error) reject(error);
      else resolve(result);
    };
    const connection = connect(endpoint, params.graph, {
      onLost: settle,
      onStall: settle,
      onReady: () => (cancel = connection.call(method, text, settle)),
    });
  });
}
