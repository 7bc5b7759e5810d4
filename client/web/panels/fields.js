// Forms whose fields are named after the values that they show.
import { all, byId } from '../dom.js';

/** @typedef {string | number | boolean | null} Value an empty field gives null */

/**
 * Shows values, but not in a field that the user is typing in or sliding.
 * @param {HTMLElement} form
 * @param {Record<string, any>} values
 */
export function fill(form, values) {
  for (const field of /** @type {HTMLInputElement[]} */ (all('[name]', form))) {
    const value = String(values[field.name] ?? '');
    if (field.type === 'radio') field.checked = field.value === value;
    else if (field.type === 'checkbox') field.checked = value === 'true';
    else if (!('touched' in field.dataset)) field.value = value;
    field.dataset.stored = value;
  }
}

/**
 * @param {HTMLInputElement} field
 * @returns {Value}
 */
function valueOf({ type, value, valueAsNumber, checked }) {
  if (type === 'checkbox') return checked;
  return value === '' ? null : type === 'number' || type === 'range' ? valueAsNumber : value;
}

/**
 * Enter accepts what was typed and Esc gives it up, as on the canvas.
 * @param {HTMLElement} form
 * @param {(name: string, value: Value) => unknown} onChange
 */
export function watch(form, onChange) {
  /** @param {Event} event */
  const fieldOf = (event) => /** @type {HTMLInputElement} */ (event.target);
  /** @param {HTMLInputElement} field */
  function accept(field) {
    delete field.dataset.touched;
    if (field.matches('[type=radio], [type=checkbox]') || field.value !== field.dataset.stored)
      onChange(field.name, valueOf(field));
    field.dataset.stored = field.value;
  }
  form.addEventListener('submit', (event) => event.preventDefault());
  form.addEventListener('input', (event) => (fieldOf(event).dataset.touched = ''));
  form.addEventListener('change', (event) => accept(fieldOf(event)));
  form.addEventListener('focusout', (event) => 'touched' in fieldOf(event).dataset && accept(fieldOf(event)));
  form.addEventListener('keydown', (event) => {
    const field = fieldOf(event);
    if (event.key === 'Escape' && 'touched' in field.dataset) field.value = String(field.dataset.stored);
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
    if (!field.matches('textarea, input:not([type]), [type=number]')) return;
    event.preventDefault();
    event.stopPropagation();
    byId('canvas').focus();
  });
}

/** @type {Map<string, string>} what each list was last made from */
const listed = new Map();

/**
 * Rebuilds a list only if its rows differ, so that other people's edits do not take the focus from it.
 * @param {string} id
 * @param {string[][]} rows
 * @param {(row: string[]) => HTMLElement} build
 */
export function list(id, rows, build) {
  const text = JSON.stringify(rows);
  if (listed.get(id) !== text) byId(id).replaceChildren(...rows.map(build));
  listed.set(id, text);
}
