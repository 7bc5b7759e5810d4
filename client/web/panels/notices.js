// Messages to the user.
import { byId, html } from '../dom.js';

const NOTICE_MS = 4000;
const ERROR_MS = 9000;

/** @param {string} message */
const sentence = (message) => message.replace(/^./, (first) => first.toUpperCase()).replace(/(?<![.?!])$/, '.');

/**
 * @param {HTMLElement} notice
 * @param {number} duration
 */
function show(notice, duration) {
  byId('notices').replaceChildren(notice);
  notice.addEventListener('click', () => notice.remove());
  setTimeout(() => notice.remove(), duration);
}

/** @param {string} text */
export function notify(text) {
  show(html('p', { class: 'notice' }, text), NOTICE_MS);
}

export function dismissNotice() {
  byId('notices').replaceChildren();
}

/**
 * @param {string} title
 * @param {string[]} reasons
 */
export function showRefusal(title, ...reasons) {
  const text = reasons.map(sentence).join(' ');
  show(html('p', { class: 'notice error', role: 'alert' }, html('strong', {}, title), text), ERROR_MS);
}

/** @param {Error} error */
export function showError(error) {
  showRefusal('That did not work', error.message);
}

/**
 * Replaces the page, which cannot go on.
 * @param {Error | undefined} error
 */
export function showFailure(error) {
  document.body.dataset.page = 'failure';
  byId('failure-reason').textContent = sentence(error?.message ?? 'the graph was closed');
}
