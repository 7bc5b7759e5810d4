// The first page: stored graphs, a new one, or an example.
import { Drawing } from '../js/src/index.js';
import { thumbnail } from './canvas/views.js';
import { client, createAndOpen, pageOf, withAccess } from './daemon.js';
import { all, ask, byId, html, timeOf } from './dom.js';
import { EXAMPLES } from './examples.js';
import { freeName, onFile, openAsNewGraph } from './files.js';
import { icon } from './icons.js';
import { counted } from './model/wording.js';
import { showError } from './panels/notices.js';
import { isOwner } from './panels/share.js';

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
  const live = await client.open(await freeName(name));
  await live.sync(graph, { base_version: 0 }).finally(() => live.close());
  location.assign(pageOf(live.name));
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
function graphCard({ graph, nodes, edges, time }) {
  const preview = picture(nodes > 0 && nodes <= MOST_THUMBNAIL_NODES ? () => client.get(graph) : undefined);
  const detail = `${counted(nodes, 'node')} · ${counted(edges, 'edge')}${time ? ` · ${timeOf(time)}` : ''}`;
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
  const hello = await withAccess(() => client.hello());
  const graphs = (await client.list()).sort((a, b) => (b.time ?? '').localeCompare(a.time ?? ''));
  const mayCreate = hello.grant?.role !== 'viewer';
  for (const part of all('[data-creates]')) part.hidden = !mayCreate;
  byId('graphs').classList.toggle('owned', isOwner(hello));
  byId('open-file').addEventListener('click', () => byId('file').click());
  onFile(() => mayCreate, openAsNewGraph);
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
