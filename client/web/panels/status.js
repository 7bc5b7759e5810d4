// The connection's state, and what the last change cost.
import { byId, html } from '../dom.js';
import { counted, quoted } from '../model/wording.js';

/** @import { Change } from '../../js/src/live-graph.js' */
/** @import { Editor } from '../editor.js' */

/** An edit that takes longer than this is worth a word. */
const SLOW_MS = 1500;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let slowCheck;

/**
 * A live region reads out whatever is written to it, even the same again.
 * @param {string} id
 * @param {string} text
 */
function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** @param {Editor} editor */
function stateOf({ live, outbox }) {
  if (live.status !== 'online') return 'offline';
  return performance.now() - (outbox.sentAt ?? Infinity) >= SLOW_MS ? 'slow' : 'online';
}

/** @param {Editor} editor */
function banner(editor) {
  const { drawing, outbox, connecting, readOnly } = editor;
  const source = connecting && drawing.nodes.get(connecting.source);
  if (source) return `Connect ${quoted(source)} to: click a node, or use the arrows and Enter. Esc cancels.`;
  const edits = outbox.size ? counted(outbox.size, 'edit') : 'Your edits';
  return {
    offline: `Offline. ${readOnly ? 'The drawing catches up' : `${edits} will be sent`} when the daemon is back.`,
    slow: `Waiting for the daemon. ${edits} not saved yet.`,
    online: '',
  }[stateOf(editor)];
}

/** @param {Editor} editor */
export function showState(editor) {
  const { live, outbox, readOnly, drawing, selection } = editor;
  const state = stateOf(editor);
  clearTimeout(slowCheck);
  if (state === 'online' && outbox.size) slowCheck = setTimeout(() => showState(editor), SLOW_MS / 3);
  Object.assign(document.body.dataset, { status: state, waiting: outbox.size });
  document.title = `${live.name} – layoutd`;
  say('graph-name', live.name);
  say('status', { online: readOnly ? 'Live, view only' : 'Live', slow: 'Saving…', offline: 'Offline' }[state]);
  say('banner', banner(editor));
  say('announcer', selection.description);
  byId('empty').hidden = drawing.nodes.size > 0 || !editor.canEdit;
}

/** @type {(figure: string, words: string, title?: string) => HTMLElement} */
const fact = (figure, words, title = '') => html('span', { title }, html('b', {}, figure), ` ${words}`);

/**
 * @param {Editor} editor
 * @param {Change} [change]
 * @param {number} [moved]
 */
export function showCost({ live, people }, change, moved = 0) {
  const work = change?.delta?.work;
  const [count, noun] = counted(live.nodes.size, 'node').split(' ');
  const [crossings, crossingNoun] = counted(live.crossings, 'crossing').split(' ');
  const facts = [fact(`v${live.version}`, work ? (change.local ? 'by you' : `by ${people.nameBehind(change)}`) : '')];
  if (work) {
    const ms = work.layout_us / 1000;
    const looked = `Layout time. The engine looked at ${work.visited} nodes and bend points.`;
    facts.push(fact(moved.toLocaleString('en'), `of ${count} moved`), fact(ms.toFixed(ms < 10 ? 2 : 0), 'ms', looked));
  } else {
    facts.push(fact(count, noun));
  }
  byId('cost').replaceChildren(...facts, fact(crossings, crossingNoun));
}
