import { byId } from '../dom.js';

/** @import { Camera } from './camera.js' */
/** @import { Place } from '../model/space.js' */

/**
 * Lets the user type a label in place. Enter or leaving the field accepts it, and Escape gives undefined.
 * @param {Camera} camera
 * @param {Place} centre
 * @param {string} text
 * @returns {Promise<string | undefined>}
 */
export function typeLabel(camera, centre, text) {
  const field = byId('label-input', HTMLTextAreaElement);
  const { x, y } = camera.toScreen(centre);
  /** @type {(value: number, size: number) => string} */
  const within = (value, size) => `${Math.max(60, Math.min(size - 60, value))}px`;
  Object.assign(field.style, { left: within(x, camera.frame.width), top: within(y, camera.frame.height) });
  Object.assign(field, { hidden: false, value: text });
  field.oninput = () => {
    const lines = field.value.split('\n');
    Object.assign(field, { rows: lines.length, cols: Math.max(8, ...lines.map(({ length }) => length + 1)) });
  };
  field.dispatchEvent(new Event('input'));
  field.focus();
  field.select();
  return new Promise((resolve) => {
    /** @param {boolean} accepted */
    function finish(accepted) {
      Object.assign(field, { onblur: null, hidden: true });
      resolve(accepted ? field.value.trim() : undefined);
    }
    field.onkeydown = (event) => {
      if (event.isComposing || !(event.key === 'Escape' || (event.key === 'Enter' && !event.shiftKey))) return;
      event.preventDefault();
      event.stopPropagation();
      finish(event.key === 'Enter');
      byId('canvas').focus();
    };
    field.onblur = () => finish(true);
  });
}
