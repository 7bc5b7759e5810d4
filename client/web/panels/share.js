// Taking a graph elsewhere: links and files.
import { fetchPicture, pageOf } from '../daemon.js';
import { all, ask, byId, html } from '../dom.js';

/** @import { Editor } from '../editor.js' */

const DOWNLOAD_MS = 60_000;

/** @param {Editor} editor */
export function share({ live }) {
  byId('edit-link', HTMLInputElement).value = pageOf(live.name);
  byId('view-link', HTMLInputElement).value = pageOf(live.name, true);
  for (const button of all('[data-copy]')) {
    button.textContent = 'Copy';
    button.onclick = async () => {
      const field = byId(String(button.dataset.copy), HTMLInputElement);
      field.select();
      // Pages on plain HTTP have no clipboard object.
      if (navigator.clipboard) await navigator.clipboard.writeText(field.value);
      else document.execCommand('copy');
      button.textContent = 'Copied';
    };
  }
  return ask('share-dialog');
}

/**
 * @param {string} name
 * @param {Blob} content
 */
function download(name, content) {
  const href = URL.createObjectURL(content);
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

/** @param {Editor} editor */
export async function exportSvg({ live, history }) {
  download(`${live.name}.svg`, await fetchPicture(live.name, history.version));
}

/** @param {Editor} editor */
export function exportJson({ live, history, drawing }) {
  const snapshot = { graph: live.name, epoch: live.epoch, version: history.version, ...drawing.toJSON() };
  download(`${live.name}.json`, new Blob([`${JSON.stringify(snapshot, null, 2)}\n`], { type: 'application/json' }));
}
