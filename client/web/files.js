// Files in and out. The daemon reads and writes every format; the page only carries them.
import { LayoutdError } from '../js/src/index.js';
import { client, pageOf, sendFile } from './daemon.js';
import { byId, html } from './dom.js';
import { counted, withLineInWords } from './model/wording.js';
import { showError, showRefusal, warn } from './panels/notices.js';

/** @import { Format, Layout } from '../js/src/protocol.js' */
/** @import { Editor } from './editor.js' */

const DOWNLOAD_MS = 60_000;
const WARNINGS_KEY = 'layoutd.warnings';

/** @type {Record<Format, string>} */
export const EXTENSIONS = {
  svg: 'svg',
  json: 'json',
  bpmn: 'bpmn',
  mermaid: 'mmd',
  dot: 'gv',
  graphml: 'graphml',
  elk: 'elk.json',
};

/**
 * @param {string} what
 * @param {string[]} [warnings]
 */
function showWarnings(what, warnings = []) {
  if (warnings.length) warn(`${what}, with ${counted(warnings.length, 'warning')}`, warnings.map(withLineInWords));
}

/** Those of the file that the page before this one opened. */
export function showWarningsOfOpening() {
  showWarnings('The file was opened', JSON.parse(sessionStorage.getItem(WARNINGS_KEY) ?? '[]'));
  sessionStorage.removeItem(WARNINGS_KEY);
}

/**
 * The first name like this one that no graph has, among those that the grant allows.
 * @param {string} wanted
 */
export async function freeName(wanted) {
  const { graphs = [] } = (await client.hello()).grant ?? {};
  const prefix = graphs.find((pattern) => pattern.endsWith('*'))?.slice(0, -1) ?? '';
  for (let copy = 1; ; copy++) {
    const graph = `${prefix}${wanted}${copy > 1 ? `-${copy}` : ''}`;
    try {
      await client.call('history', { graph, limit: 1 });
    } catch (error) {
      if (error instanceof LayoutdError && error.kind === 'not_found') return graph;
      throw error;
    }
  }
}

/**
 * Makes a graph equal to a file, with the file's own drawing if it has one.
 * @param {string} graph
 * @param {File} file
 */
const put = (graph, file) => sendFile('PUT', `graphs/${encodeURIComponent(graph)}?keep_drawing=auto`, file);

/** @param {File} file */
export async function openAsNewGraph(file) {
  const graph = await freeName(file.name.replace(/(?<=.)\.[^.]*$/, ''));
  const { warnings = [] } = await put(graph, file);
  sessionStorage.setItem(WARNINGS_KEY, JSON.stringify(warnings));
  location.assign(pageOf(graph));
}

/**
 * @param {Editor} editor
 * @param {File} file
 */
export async function fillEmptyGraph(editor, file) {
  const text = await file.text();
  // As text it can be undone. Only the daemon reads what is not UTF-8.
  const answer = /[\0\ufffd]/.test(text)
    ? await put(editor.live.name, file)
    : await editor.request((live, once) => live.import(text, { keep_drawing: 'auto', ...once }));
  showWarnings('The file was opened', answer?.warnings);
}

/**
 * @param {File} file
 * @returns {Promise<Layout>} its drawing; nothing is stored
 */
export const drawingOf = (file) => sendFile('POST', 'draw?format=json&keep_drawing=auto', file);

/**
 * Whether the event is the page's, and not that of a text field or of selected text.
 * @param {ClipboardEvent} event
 */
export const isForPage = ({ type }) =>
  !document.activeElement?.closest('textarea, input:not([type=radio], [type=range], [type=checkbox]), dialog') &&
  (type === 'paste' || !String(getSelection()));

/**
 * Takes the files that the user picks, drops or pastes. Pasted text counts as a file.
 * @param {() => boolean} accepts
 * @param {(file: File, pasted: boolean) => Promise<unknown>} take
 */
export function onFile(accepts, take) {
  /** @type {(file: File | undefined, pasted?: boolean) => void} */
  const receive = (file, pasted = false) => {
    if (!file || !accepts()) return;
    take(file, pasted).catch((error) =>
      showRefusal(
        `${pasted ? 'What was pasted' : `“${file.name}”`} could not be opened`,
        withLineInWords(error.message),
      ),
    );
  };
  const picker = byId('file', HTMLInputElement);
  picker.addEventListener('change', () => {
    receive(picker.files?.[0]);
    picker.value = '';
  });
  for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover' && accepts());
      if (type === 'drop') receive(event.dataTransfer.files[0]);
    });
  }
  document.addEventListener('paste', (event) => {
    const [file, text] = [event.clipboardData?.files[0], event.clipboardData?.getData('text/plain')];
    if (!isForPage(event) || !(file || text)) return;
    event.preventDefault();
    receive(text ? new File([text], 'pasted') : file, Boolean(text));
  });
}

/**
 * Saves the version that is shown.
 * @param {Editor} editor
 * @param {Format} format
 */
export async function exportAs({ live, history, outbox }, format) {
  if (live.status !== 'online') return showError(new Error('the daemon writes the files, and it cannot be reached'));
  if (!history.past) await outbox.emptied();
  const { text, warnings } = await live.export(format, { version: history.version });
  const href = URL.createObjectURL(new Blob([text]));
  html('a', { href, download: `${live.name}.${EXTENSIONS[format]}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
  return showWarnings('The file was saved', warnings);
}
