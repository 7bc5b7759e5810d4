// The connection's state, and what the last change cost.
import { nameOf } from '../canvas/space.js';
import { byId, counted, html } from '../dom.js';

/** @import { LiveGraph } from '../../js/src/index.js' */
/** @import { Change } from '../../js/src/live-graph.js' */
/** @import { Editor } from '../editor.js' */

/**
 * A live region reads out whatever is written to it, even the same again.
 * @param {string} id
 * @param {string} text
 */
function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** @param {Editor} editor */
function banner({ live, connectingFrom, readOnly }) {
  if (live.status === 'offline') {
    const waiting = live.pending ? `${counted(live.pending, 'edit')} will be sent` : 'Your edits will be sent';
    return `Offline. ${readOnly ? 'The drawing catches up' : waiting} when the daemon is back.`;
  }
  const source = connectingFrom === undefined ? undefined : live.nodes.get(connectingFrom);
  return source ? `Connect “${nameOf(source)}” to: click a node, or use the arrows and Enter. Esc cancels.` : '';
}

/** @param {Editor} editor */
export function showState(editor) {
  const { live, readOnly, drawing, selection } = editor;
  document.body.dataset.status = live.status;
  say('status', live.status === 'online' ? (readOnly ? 'Live, view only' : 'Live') : 'Offline');
  say('banner', banner(editor));
  say('announcer', selection.description);
  byId('empty').hidden = drawing.nodes.size > 0 || !editor.canEdit;
}

/** @type {(figure: string, words: string, title?: string) => HTMLElement} */
const fact = (figure, words, title = '') => html('span', { title }, html('b', {}, figure), ` ${words}`);

/**
 * @param {LiveGraph} live
 * @param {Change} [change]
 * @param {number} [moved]
 */
export function showCost(live, change, moved = 0) {
  const work = change?.delta?.work;
  const [count, noun] = counted(live.nodes.size, 'node').split(' ');
  const [crossings, crossingNoun] = counted(live.crossings, 'crossing').split(' ');
  const facts = [fact(`v${live.version}`, work ? (change.local ? 'by you' : 'by someone else') : '')];
  if (work) {
    const ms = work.layout_us / 1000;
    const looked = `Layout time. The engine looked at ${work.visited} nodes and bend points.`;
    facts.push(fact(moved.toLocaleString('en'), `of ${count} moved`), fact(ms.toFixed(ms < 10 ? 2 : 0), 'ms', looked));
  } else {
    facts.push(fact(count, noun));
  }
  byId('cost').replaceChildren(...facts, fact(crossings, crossingNoun));
}
