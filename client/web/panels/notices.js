// Messages to the user.
import { byId, html } from '../dom.js';
import { icon } from '../icons.js';

const NOTICE_MS = 5000;
/** For those that need more than a glance: errors, and offers. */
const LONG_NOTICE_MS = 12_000;
const MOST_NOTICES = 3;

/** @param {string} message */
export const sentence = (message) => message.replace(/^./, (first) => first.toUpperCase()).replace(/(?<![.?!])$/, '.');

/**
 * @param {HTMLElement} notice
 * @param {number} duration
 */
function show(notice, duration) {
  const earlier = [...byId('notices').children].filter(({ textContent }) => textContent !== notice.textContent);
  for (const old of byId('notices').querySelectorAll(':scope > *')) {
    if (!earlier.slice(1 - MOST_NOTICES).includes(old)) old.remove();
  }
  byId('notices').append(notice);
  notice.addEventListener('click', () => notice.remove());
  setTimeout(() => notice.remove(), duration);
}

/**
 * @param {string} text
 * @param {{label: string, run: () => unknown}} [offer]
 */
export function notify(text, offer) {
  const notice = html('p', { class: 'notice' }, html('span', {}, text));
  if (offer) {
    dismissHints();
    const button = html('button', { id: 'offer', class: 'primary', title: `${offer.label} (Y)` }, offer.label);
    button.addEventListener('click', () => {
      byId('canvas').focus();
      offer.run();
    });
    notice.append(button);
  }
  show(notice, offer ? LONG_NOTICE_MS : NOTICE_MS);
}

/** Errors stay: they may be about an earlier edit, and not have been read yet. */
export function dismissHints() {
  for (const notice of byId('notices').querySelectorAll('.notice:not(.error)')) notice.remove();
}

/**
 * @param {string} title
 * @param {string[]} reasons
 */
export function showRefusal(title, ...reasons) {
  const text = reasons.map(sentence).join(' ');
  show(html('p', { class: 'notice error', role: 'alert' }, html('strong', {}, title), text), LONG_NOTICE_MS);
}

/**
 * A list that stays until it is closed.
 * @param {string} title
 * @param {string[]} warnings
 */
export function warn(title, warnings) {
  const close = html('button', { class: 'quiet', 'aria-label': 'Close' }, icon('close'));
  const list = html('ul', {}, ...warnings.map((warning) => html('li', {}, sentence(warning))));
  const notice = html(
    'div',
    { class: 'notice error warnings' },
    html('div', {}, html('strong', {}, title), list),
    close,
  );
  close.addEventListener('click', () => notice.remove());
  byId('notices').append(notice);
}

/** @param {Error} error */
export function showError(error) {
  showRefusal('That did not work', error.message);
}

/**
 * Replaces the page, which cannot go on.
 * @param {string} title
 * @param {string} reason
 * @param {() => unknown} [create] makes the missing graph
 */
export function showFailure(title, reason, create) {
  document.body.dataset.page = 'failure';
  byId('failure-title').textContent = title;
  byId('failure-reason').textContent = sentence(reason);
  Object.assign(byId('create-missing'), { hidden: !create, onclick: create });
}
