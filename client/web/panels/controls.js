import { EDITING, VIEWING } from '../commands.js';
import { all, byId, html } from '../dom.js';
import { showError } from './notices.js';

/** @import { Command } from '../commands.js' */
/** @import { Editor } from '../editor.js' */

const COMMANDS = { ...EDITING, ...VIEWING };
const IS_MAC = /Mac|iPhone|iPad/.test(navigator.userAgent);

/** @type {Record<string, {x: number, y: number}>} */
const ARROWS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** @param {KeyboardEvent} event */
function chordOf({ key, ctrlKey, metaKey, altKey, shiftKey }) {
  const name = key in ARROWS ? 'Arrow' : key.length === 1 ? key.toUpperCase() : key;
  // Which signs and digits need Shift depends on the keyboard.
  const shifted = shiftKey && /^[A-Z]/.test(name);
  return [(ctrlKey || metaKey) && 'Mod', altKey && 'Alt', shifted && 'Shift', name].filter(Boolean).join('+');
}

/** @param {string} chord */
const spell = (chord) =>
  chord
    .replace('Mod', IS_MAC ? '⌘' : 'Ctrl')
    .replace('Arrow', 'Arrows')
    .replace('Escape', 'Esc');

/**
 * Whether the focused control has its own use for a key.
 * @param {Element} target
 * @param {string} chord
 */
function keepsKey(target, chord) {
  if (target.closest('dialog') || document.querySelector(':popover-open')) return true;
  if (target.matches('textarea, select, input:not([type=radio], [type=range], [type=checkbox])'))
    return chord !== 'Escape';
  return target.matches('input, button, a, summary') && (chord === 'Enter' || chord.endsWith('Arrow'));
}

/** @param {Record<string, Command>} commands */
function helpRows(commands) {
  return Object.values(commands).flatMap(({ title, keys }) =>
    keys ? html('div', {}, html('dt', {}, title), html('dd', {}, html('kbd', {}, spell(keys[0])))) : [],
  );
}

/** Binds the commands to their buttons and keys. */
export class Controls {
  #editor;
  #buttons = all('[data-command]').map((button) => ({ button, name: String(button.dataset.command) }));

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    for (const { button, name } of this.#buttons) {
      const { title, keys } = COMMANDS[name];
      button.title = keys ? `${title} (${spell(keys[0])})` : title;
      if (!button.textContent?.trim()) button.ariaLabel = title;
      button.addEventListener('click', (event) => {
        // After a click the keys should act on the drawing; a keyboard user keeps the place.
        if (event.detail > 0 || button.closest('aside')) byId('canvas').focus();
        this.#run(name);
      });
    }
    addEventListener('keydown', (event) => this.#key(event));
    addEventListener('keyup', ({ key }) => byId('canvas').classList.toggle('tabbed-to', key === 'Tab'));
    addEventListener('pointerdown', () => byId('canvas').classList.remove('tabbed-to'));
    byId('editing-keys').replaceChildren(...helpRows(EDITING));
    byId('viewing-keys').replaceChildren(...helpRows(VIEWING));
  }

  draw() {
    for (const { button, name } of this.#buttons) button.toggleAttribute('disabled', !this.#applies(name));
  }

  /** @param {string} name */
  #applies(name) {
    const { when } = COMMANDS[name];
    return (name in VIEWING || this.#editor.canEdit) && (!when || Boolean(when(this.#editor)));
  }

  /** @param {string} name */
  async #run(name, direction = { x: 0, y: 0 }) {
    try {
      if (this.#applies(name)) await COMMANDS[name].run?.(this.#editor, direction);
    } catch (error) {
      showError(/** @type {Error} */ (error));
    }
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const chord = chordOf(event);
    const name = Object.keys(COMMANDS).find((each) => COMMANDS[each].keys?.includes(chord));
    if (document.body.dataset.page === 'failure') return;
    const target = /** @type {Element} */ (event.target);
    if (!name || !COMMANDS[name].run || keepsKey(target, chord)) return;
    event.preventDefault();
    const leavesControl = name === 'escape' && target.closest('aside, header');
    if (leavesControl) byId('canvas').focus();
    else this.#run(name, ARROWS[event.key]);
  }
}
