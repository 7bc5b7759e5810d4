// The graph's name and its links.
import { pageOf } from '../daemon.js';
import { all, ask, byId } from '../dom.js';
import { showError } from './notices.js';

/** @import { Hello } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */

const LINKS = /** @type {const} */ ([
  ['edit-link', 'editor'],
  ['view-link', 'viewer'],
]);

/**
 * Without a grant there are no roles, and whoever is let in may do all.
 * @param {Hello | undefined} hello
 */
export const isOwner = (hello) => (hello?.grant?.role ?? 'owner') === 'owner';

/**
 * @param {Editor} editor
 * @param {boolean} granted
 */
async function fillLinks({ live }, granted) {
  const expires_in = Number(byId('lifetime', HTMLSelectElement).value);
  for (const button of all('[data-copy]')) button.textContent = 'Copy';
  for (const [id] of LINKS) byId(id, HTMLInputElement).value = '';
  for (const [id, role] of LINKS) {
    const grant = granted ? `#grant=${await live.share({ role, expires_in })}` : '';
    byId(id, HTMLInputElement).value = pageOf(live.name, role === 'viewer') + grant;
  }
}

/** @param {HTMLElement} button */
async function copyLink(button) {
  const field = byId(String(button.dataset.copy), HTMLInputElement);
  field.select();
  // Pages on plain HTTP have no clipboard object.
  if (navigator.clipboard) await navigator.clipboard.writeText(field.value);
  else document.execCommand('copy');
  button.textContent = 'Copied';
}

/** @param {Editor} editor */
export function share(editor) {
  const { hello } = editor.live;
  const kind = !hello?.grants ? 'open' : isOwner(hello) ? 'granted' : 'member';
  const fill = () => fillLinks(editor, kind === 'granted').catch(showError);
  for (const part of all('[data-links]')) part.hidden = !part.dataset.links?.split(' ').includes(kind);
  for (const button of all('[data-copy]')) button.onclick = () => copyLink(button).catch(showError);
  byId('lifetime').onchange = fill;
  fill();
  return ask('share-dialog');
}

/** @param {Editor} editor */
export async function renameGraph({ live }) {
  const field = byId('graph-new-name', HTMLInputElement);
  field.value = live.name;
  const answer = ask('rename-dialog');
  field.select();
  if ((await answer) === 'save' && field.value.trim() !== live.name) await live.rename(field.value.trim());
}
