import { LayoutdError } from '../js/src/index.js';
import { client, createAndOpen, takeGrantFromLink, withAccess } from './daemon.js';
import { all, byId } from './dom.js';
import { Editor } from './editor.js';
import { showHome } from './home.js';
import { icon } from './icons.js';
import { showError, showFailure } from './panels/notices.js';

const THEME_KEY = 'layoutd.theme';

function setUpTheme() {
  const { style } = document.documentElement;
  style.colorScheme = localStorage.getItem(THEME_KEY) ?? '';
  byId('theme').addEventListener('click', () => {
    const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
    const wanted = (style.colorScheme || system) === 'dark' ? 'light' : 'dark';
    // Going back to the system's theme means following it again.
    style.colorScheme = wanted === system ? '' : wanted;
    localStorage.setItem(THEME_KEY, style.colorScheme);
    dispatchEvent(new Event('themechange'));
  });
}

/** A viewer's page has no way to the first page and its tools. */
function leadNowhere() {
  byId('brand').removeAttribute('href');
  byId('to-home').hidden = true;
}

/**
 * @param {string} name
 * @param {boolean} onlyToView
 */
async function showEditor(name, onlyToView) {
  if (onlyToView) leadNowhere();
  try {
    const live = await withAccess(() => client.open(name, { create: false }));
    const readOnly = onlyToView || live.hello?.grant?.role === 'viewer';
    if (readOnly) leadNowhere();
    document.body.dataset.page = readOnly ? 'viewer' : 'editor';
    new Editor(live, readOnly).start();
  } catch (error) {
    if (!(error instanceof LayoutdError && error.kind === 'not_found')) throw error;
    const create = onlyToView ? undefined : () => createAndOpen(name).catch(showError);
    showFailure('There is no such graph', `“${name}” may have been deleted or renamed.`, create);
  }
}

for (const element of all('[data-icon]')) element.prepend(icon(String(element.dataset.icon)));
setUpTheme();
// A page that comes back from the browser's cache has lost its connection and may list graphs that are gone.
addEventListener('pageshow', (event) => event.persisted && location.reload());
takeGrantFromLink();
addEventListener('hashchange', () => takeGrantFromLink() && location.reload());
const query = new URLSearchParams(location.search);
const name = query.get('graph');
(name ? showEditor(name, query.has('view')) : showHome()).catch((error) =>
  showFailure('There is nothing to show', error.message),
);
