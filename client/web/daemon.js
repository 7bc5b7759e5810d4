// The daemon that served this page, and the token that it may want.
import { Client, LayoutdError } from '../js/src/index.js';
import { ask, byId } from './dom.js';

const TOKEN_KEY = 'layoutd.token';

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
    if (field.value) sessionStorage.setItem(TOKEN_KEY, field.value.trim().replace(/[^ -~]/g, '?'));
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

export const client = new Client({ url: '.', token });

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
 * @param {string} graph
 * @param {number} version
 */
export async function fetchPicture(graph, version) {
  const headers = new Headers(storedToken() ? { authorization: `Bearer ${storedToken()}` } : {});
  const response = await fetch(`graphs/${encodeURIComponent(graph)}/svg?version=${version}`, { headers });
  if (!response.ok) throw new Error(`the daemon answered ${response.status} ${response.statusText}`);
  return response.blob();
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
