import { withAccess } from './daemon.js';
import { all, byId } from './dom.js';
import { Editor } from './editor.js';
import { showHome } from './home.js';
import { icon } from './icons.js';
import { showFailure } from './panels/notices.js';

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

/**
 * @param {string} name
 * @param {boolean} readOnly
 */
async function showEditor(name, readOnly) {
  document.title = `${name} – layoutd`;
  const live = await withAccess((client) => client.open(name, { create: !readOnly }));
  document.body.dataset.page = readOnly ? 'viewer' : 'editor';
  new Editor(live, readOnly).start();
}

for (const element of all('[data-icon]')) element.prepend(icon(String(element.dataset.icon)));
setUpTheme();
// A page that comes back from the browser's cache has lost its connection and may list graphs that are gone.
addEventListener('pageshow', (event) => event.persisted && location.reload());
const query = new URLSearchParams(location.search);
const name = query.get('graph');
(name ? showEditor(name, query.has('view')) : showHome()).catch(showFailure);
