import { nameOf } from '../canvas/space.js';
import { byId } from '../dom.js';

/** @import { Editor } from '../editor.js' */

/**
 * The search field: typing goes to the first match, the arrows to the others, and Enter back to the canvas.
 * @param {Editor} editor
 */
export function setUpFind(editor) {
  const field = byId('find', HTMLInputElement);
  /** @type {string[]} */
  let earlier = [];
  let position = 0;
  function visit() {
    const text = field.value.toLowerCase();
    const matches = [...editor.drawing.nodes.values()].filter(
      (node) => text && nameOf(node).toLowerCase().includes(text),
    );
    position = matches.length && (position + matches.length) % matches.length;
    byId('found').textContent = matches.length ? `${position + 1}/${matches.length}` : text && 'none';
    editor.selection.visit(matches[position]?.id);
  }
  field.addEventListener('focus', () => (earlier = [...editor.selection.nodes]));
  field.addEventListener('blur', () => (field.value = byId('found').textContent = ''));
  field.addEventListener('input', () => {
    position = 0;
    visit();
  });
  field.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') {
      if (event.shiftKey) editor.selection.set([...earlier, ...editor.selection.nodes]);
      byId('canvas').focus();
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      position += event.key === 'ArrowDown' ? 1 : -1;
      visit();
    }
  });
}
