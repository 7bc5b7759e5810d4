// The daemon that served this page, and who the user is to it.
import { Client, LayoutdError } from '../js/src/index.js';
import { ask, byId } from './dom.js';

const TOKEN_KEY = 'layoutd.token';
const NAME_KEY = 'layoutd.name';

/** A shared link brings its grant after the `#`, which no server's log sees. It is kept out of the address bar too. */
export function takeGrantFromLink() {
  const grant = new URLSearchParams(location.hash.slice(1)).get('grant');
  if (!grant) return false;
  sessionStorage.setItem(TOKEN_KEY, grant);
  history.replaceState(null, '', location.pathname + location.search);
  return true;
}

/** @param {string} name */
export const setOwnName = (name) => localStorage.setItem(NAME_KEY, name);

export function ownName() {
  if (!localStorage.getItem(NAME_KEY)) setOwnName(`Guest ${10 + Math.floor(Math.random() * 90)}`);
  return String(localStorage.getItem(NAME_KEY));
}

const storedToken = () => sessionStorage.getItem(TOKEN_KEY) ?? undefined;

/** @type {Promise<void> | undefined} */
let asking;

/** @param {string} refused */
async function askForToken(refused) {
  const field = byId('token', HTMLInputElement);
  while ((storedToken() ?? '') === refused) {
    byId('token-refused').hidden = !refused;
    await ask('token-dialog');
    // Anything else cannot be sent in a header, and so cannot be the token.
    if (field.value)
      sessionStorage.setItem(
        TOKEN_KEY,
        field.value
          .trim()
          .replace(/.*#grant=/, '')
          .replace(/[^ -~]/g, '?'),
      );
    field.value = '';
  }
}

/**
 * An open graph waits for this with all that it has to send, however long the user takes.
 * @param {{refused?: string}} why
 */
async function token({ refused }) {
  if (refused !== undefined) await (asking ??= askForToken(refused).finally(() => (asking = undefined)));
  return storedToken();
}

export const client = new Client({ url: '.', token, author: ownName() });

/**
 * Makes a first request, again and again for as long as the daemon refuses the token.
 * @template T
 * @param {() => Promise<T>} request
 * @returns {Promise<T>}
 */
export async function withAccess(request) {
  for (;;) {
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof LayoutdError && error.kind === 'unauthorized')) throw error;
    }
  }
}

/**
 * Sends a file as it is, since the daemon knows more encodings than a page does.
 * @param {string} method
 * @param {string} route
 * @param {Blob} body
 */
export async function sendFile(method, route, body) {
  const headers = new Headers(storedToken() ? { authorization: `Bearer ${storedToken()}` } : {});
  const response = await fetch(route, { method, headers, body });
  const answer = await response.json().catch(() => ({}));
  if (response.ok) return answer;
  throw new Error(answer.error?.message ?? `the daemon answered ${response.status} ${response.statusText}`);
}

/**
 * @param {string} graph
 * @param {boolean} [readOnly]
 */
export function pageOf(graph, readOnly = false) {
  return new URL(`?graph=${encodeURIComponent(graph)}${readOnly ? '&view' : ''}`, location.href).href;
}

/**
 * An address alone never makes a graph.
 * @param {string} graph
 */
export async function createAndOpen(graph) {
  (await client.open(graph)).close();
  location.assign(pageOf(graph));
}
