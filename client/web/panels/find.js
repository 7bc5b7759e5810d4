import { byId } from '../dom.js';
import { nameOf, oneLine } from '../model/wording.js';

/** @import { Editor } from '../editor.js' */

/** @param {string} text */
const plain = (text) => oneLine(text).toLowerCase();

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
    const { drawing, selection } = editor;
    const text = plain(field.value);
    /** @param {string} [label] */
    const matching = (label = '') => text && plain(label).includes(text);
    const nodes = [...drawing.nodes.values()].filter((node) => matching(nameOf(node)));
    const edges = [...drawing.edges.values()].filter((edge) =>
      [edge.label, edge.source_label?.text, edge.target_label?.text].some(matching),
    );
    const count = nodes.length + edges.length;
    position = count && (position + count) % count;
    byId('found').textContent = count ? `${position + 1}/${count}` : text && 'none';
    if (!count) selection.set([]);
    else if (position < nodes.length) selection.visit(nodes[position].id);
    else selection.visitEdge(edges[position - nodes.length]);
  }
  field.addEventListener('focus', () => (earlier = [...editor.selection.nodes]));
  const clear = () => (field.value = byId('found').textContent = '');
  field.addEventListener('blur', clear);
  field.addEventListener('input', () => {
    position = 0;
    visit();
  });
  field.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') {
      if (event.shiftKey) editor.selection.set([...earlier, ...editor.selection.nodes]);
      clear();
      byId('canvas').focus();
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      position += event.key === 'ArrowDown' ? 1 : -1;
      visit();
    }
  });
}
