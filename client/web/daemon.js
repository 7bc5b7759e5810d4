// The daemon that served this page, and the token that it may want.
import { Client, LayoutdError } from '../js/src/index.js';
import { ask, byId } from './dom.js';

const TOKEN_KEY = 'layoutd.token';

const token = () => sessionStorage.getItem(TOKEN_KEY) ?? undefined;

export const client = () => new Client({ url: '.', token: token() });

async function askForToken() {
  const field = byId('token', HTMLInputElement);
  byId('token-refused').hidden = !token();
  await ask('token-dialog');
  // Anything else cannot be sent in a header, and so cannot be the token.
  sessionStorage.setItem(TOKEN_KEY, field.value.trim().replace(/[^ -~]/g, '?'));
  field.value = '';
}

/**
 * Makes a first request, asking for the token for as long as the daemon refuses it.
 * @template T
 * @param {(client: Client) => Promise<T>} request
 * @returns {Promise<T>}
 */
export async function withAccess(request) {
  for (;;) {
    try {
      return await request(client());
    } catch (error) {
      if (!(error instanceof LayoutdError && error.kind === 'unauthorized')) throw error;
      await askForToken();
    }
  }
}

/**
 * @param {string} graph
 * @param {number} version
 */
export async function fetchPicture(graph, version) {
  const headers = new Headers(token() ? { authorization: `Bearer ${token()}` } : {});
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
