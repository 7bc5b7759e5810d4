// Edits of the constraints, which the page calls rules.
import { nodesNamedBy, pinOf } from '../model/records.js';
import { notify } from '../panels/notices.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { ConstraintInput, Op } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */

/**
 * Whether a rule that the graph has says as much.
 * @param {Drawing} drawing
 * @param {ConstraintInput} rule
 */
function holdsAlready(drawing, rule) {
  const wanted = nodesNamedBy(rule);
  return [...drawing.constraints.values()].some((other) => {
    const named = nodesNamedBy(other);
    return (
      other.type === rule.type && wanted.every((id, i) => ('nodes' in rule ? named.includes(id) : named[i] === id))
    );
  });
}

/**
 * @param {Editor} editor
 * @param {ConstraintInput[]} rules
 */
function addRules(editor, rules) {
  const news = rules.filter((rule) => !holdsAlready(editor.drawing, rule));
  if (!news.length) return notify('There is such a rule already.');
  return editor.edit(news.map((rule) => /** @type {Op} */ ({ op: 'add_constraint', ...rule })));
}

/**
 * Pins the selected nodes, or frees them if all are pinned.
 * @param {Editor} editor
 */
export function togglePins(editor) {
  const { drawing, selection } = editor;
  const loose = selection.plainNodes.filter(({ id }) => !pinOf(drawing, id));
  if (loose.length) return editor.edit(loose.map(({ id }) => ({ op: 'add_constraint', type: 'pin', node: id })));
  const pins = selection.constraints.filter(({ type }) => type === 'pin');
  return editor.edit(pins.map(({ id }) => ({ op: 'remove_constraint', id })));
}

/**
 * Keeps the selected nodes in the order in which they were chosen; an area chooses them as they stand.
 * @param {Editor} editor
 */
export function keepOrder(editor) {
  const { nodeRecords, plainNodes } = editor.selection;
  const ids = nodeRecords.map(({ id }) => id);
  /** @type {ConstraintInput[]} */
  const orders = ids.slice(1).map((after, i) => ({ type: 'order', before: ids[i], after }));
  /** @type {ConstraintInput} */
  const layer = { type: 'same_layer', nodes: plainNodes.map(({ id }) => id) };
  const layers = new Set(plainNodes.flatMap((node) => node.layer ?? []));
  if (layers.size < 2 || holdsAlready(editor.drawing, layer)) return addRules(editor, orders);
  return notify('An order holds only within one layer, and these stand in different layers.', {
    label: 'Put them in one layer',
    run: () => addRules(editor, [layer, ...orders]),
  });
}

/** @param {Editor} editor */
export function keepInLayer(editor) {
  return addRules(editor, [{ type: 'same_layer', nodes: editor.selection.plainNodes.map(({ id }) => id) }]);
}
