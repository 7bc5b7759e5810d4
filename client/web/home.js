// The first page: stored graphs, a new one, or an example.
import { Drawing } from '../js/src/index.js';
import { thumbnail } from './canvas/views.js';
import { client, createAndOpen, pageOf, withAccess } from './daemon.js';
import { ask, byId, html } from './dom.js';
import { EXAMPLES } from './examples.js';
import { icon } from './icons.js';
import { counted } from './model/wording.js';
import { showError } from './panels/notices.js';

/** @import { GraphSummary, Layout } from '../js/src/protocol.js' */

const MOST_THUMBNAIL_NODES = 300;
const MOST_CARDS = 60;

/**
 * A picture that is fetched when it scrolls into view. Without one, the card still works.
 * @param {(() => Promise<Layout>) | undefined} load
 */
function picture(load) {
  const frame = html('span', { class: 'picture' }, icon('group'));
  const observer = new IntersectionObserver(async (entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    observer.disconnect();
    const layout = await load?.().catch(() => undefined);
    if (layout) frame.replaceChildren(thumbnail(new Drawing(layout)));
  });
  observer.observe(frame);
  return frame;
}

/**
 * @param {string} title
 * @param {string} detail
 */
const caption = (title, detail) =>
  html('span', { class: 'caption' }, html('strong', {}, title), html('small', {}, detail));

/**
 * Makes a copy of the example under the first name that is free.
 * @param {(typeof EXAMPLES)[number]} example
 */
async function startFrom({ name, graph }) {
  for (let copy = 1; ; copy++) {
    const live = await client.open(copy === 1 ? name : `${name}-${copy}`);
    try {
      if (live.version > 0) continue;
      await live.sync(graph, { base_version: 0 });
      return location.assign(pageOf(live.name));
    } finally {
      live.close();
    }
  }
}

/** @param {(typeof EXAMPLES)[number]} example */
function exampleCard(example) {
  const preview = picture(() => client.layout(example.graph));
  const button = html('button', { class: 'card' }, preview, caption(example.title, example.about));
  button.addEventListener('click', () => startFrom(example).catch(showError));
  return html('li', {}, button);
}

/** @param {string} name */
async function confirmDrop(name) {
  byId('drop-name').textContent = name;
  if ((await ask('drop-dialog')) !== 'drop') return;
  await client.drop(name);
  location.reload();
}

/** @param {GraphSummary} summary */
function graphCard({ graph, nodes, edges }) {
  const preview = picture(nodes > 0 && nodes <= MOST_THUMBNAIL_NODES ? () => client.get(graph) : undefined);
  const detail = `${counted(nodes, 'node')} · ${counted(edges, 'edge')}`;
  const drop = html('button', { class: 'quiet drop', 'aria-label': `Delete ${graph}` }, icon('remove'));
  drop.addEventListener('click', () => confirmDrop(graph).catch(showError));
  return html('li', {}, html('a', { class: 'card', href: pageOf(graph) }, preview, caption(graph, detail)), drop);
}

/**
 * @param {GraphSummary[]} graphs
 * @param {string} filter
 */
function listGraphs(graphs, filter) {
  const matching = graphs.filter(({ graph }) => graph.toLowerCase().includes(filter.toLowerCase()));
  const unlisted = matching.length - MOST_CARDS;
  byId('stored').hidden = !matching.length;
  byId('graphs').replaceChildren(...matching.slice(0, MOST_CARDS).map(graphCard));
  byId('unlisted').textContent = unlisted > 0 ? `And ${unlisted} more. Type a name above to find one.` : '';
  byId('open-graph').textContent = graphs.some(({ graph }) => graph === filter) ? 'Open' : 'Create';
}

export async function showHome() {
  const graphs = await withAccess(() => client.list());
  document.body.dataset.page = 'home';
  const name = byId('new-name', HTMLInputElement);
  name.addEventListener('input', () => listGraphs(graphs, name.value.trim()));
  byId('new-graph').addEventListener('submit', (event) => {
    event.preventDefault();
    createAndOpen(name.value.trim()).catch(showError);
  });
  byId('examples').replaceChildren(...EXAMPLES.map(exampleCard));
  listGraphs(graphs, '');
}
