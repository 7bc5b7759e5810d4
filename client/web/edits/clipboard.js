// Copy, cut, paste, duplicate and drop. The system's clipboard carries a copy, so it reaches other graphs and windows.
import { ask, byId } from '../dom.js';
import { drawingOf, fillEmptyGraph, isForPage, onFile, openAsNewGraph } from '../files.js';
import { fragmentOf, parseFragment, pasteOps } from '../model/fragment.js';
import { isContainer, visible } from '../model/records.js';
import { EXTENT, acrossFlow, boxHolding, centreOf, containerAt, grown, outermost } from '../model/space.js';
import { overlaps, shiftBetween, shifted } from '../model/space.js';
import { counted } from '../model/wording.js';
import { notify } from '../panels/notices.js';
import { removalOps } from './structure.js';

/** @import { NodeRecord } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Fragment } from '../model/fragment.js' */
/** @import { Place } from '../model/space.js' */

/**
 * Adds a copy where it is wanted, or as little to the side of that as finds room.
 * @param {Editor} editor
 * @param {Fragment} fragment
 * @param {Place} centre
 * @param {NodeRecord | undefined} container
 */
async function addCopy(editor, fragment, centre, container) {
  const { drawing, selection, camera } = editor;
  const box = boxHolding(fragment.nodes.filter(({ hidden }) => !hidden));
  const [axis, gap] = /** @type {const} */ ([acrossFlow(drawing.options), drawing.options.node_spacing]);
  const { x, y } = shiftBetween(centreOf(box), centre);
  const shift = { x: Math.round(x), y: Math.round(y) };
  const obstacles = visible(drawing.nodes).filter((node) => !isContainer(node));
  for (const node of obstacles.sort((a, b) => a[axis] - b[axis])) {
    if (overlaps(grown(node, gap / 2), shifted(box, shift)))
      shift[axis] = node[axis] + node[EXTENT[axis]] + gap - box[axis];
  }
  const { ops, tops } = pasteOps(drawing, fragment, shift, container);
  const answer = editor.edit(ops);
  selection.set(tops);
  if (await answer) camera.include(boxHolding(selection.nodeRecords));
}

/** @param {Editor} editor */
export function duplicate(editor) {
  const { drawing, selection } = editor;
  const originals = outermost(drawing, selection.nodeRecords);
  const [{ id, kind, parent }] = originals;
  const container = kind === 'lane' ? id : originals.every((node) => node.parent === parent) ? parent : undefined;
  const centre = centreOf(boxHolding(originals));
  return addCopy(editor, fragmentOf(drawing, originals), centre, drawing.nodes.get(container ?? ''));
}

/**
 * Under the pointer if that is on the canvas, else in the middle of the view.
 * @param {Editor} editor
 * @param {Fragment} fragment
 */
function paste(editor, fragment) {
  const { drawing, pointer, camera, selection } = editor;
  const centre = pointer.place ?? centreOf(camera.view);
  const container = pointer.place ? containerAt(drawing, centre) : selection.nodeRecords.find(isContainer);
  return addCopy(editor, fragment, centre, container);
}

/**
 * @param {Editor} editor
 * @param {ClipboardEvent} event
 */
function copy(editor, event) {
  const { drawing, selection } = editor;
  if (!isForPage(event) || !selection.nodeRecords.length) return;
  const fragment = fragmentOf(drawing, selection.nodeRecords);
  event.preventDefault();
  event.clipboardData?.setData('text/plain', JSON.stringify(fragment));
  if (event.type === 'cut' && editor.canEdit) editor.edit(removalOps({ ...fragment, edges: selection.edgeRecords }));
  else notify(`Copied ${counted(fragment.nodes.length, 'node')}.`);
}

/**
 * A file fills an empty graph whole, settings and all. Otherwise what is pasted is added, and for a file the user chooses.
 * @param {Editor} editor
 * @param {File} file
 * @param {boolean} pasted
 */
async function takeFile(editor, file, pasted) {
  const fragment = pasted ? parseFragment(await file.text()) : undefined;
  if (fragment) return paste(editor, fragment);
  if (!editor.drawing.nodes.size && !editor.outbox.size) return fillEmptyGraph(editor, file);
  byId('file-name').textContent = file.name;
  const choice = pasted ? 'add' : await ask('file-dialog');
  if (choice === 'new') return openAsNewGraph(file);
  return choice === 'add' && paste(editor, await drawingOf(file));
}

/** @param {Editor} editor */
export function setUpClipboard(editor) {
  document.addEventListener('copy', (event) => copy(editor, event));
  document.addEventListener('cut', (event) => copy(editor, event));
  onFile(
    () => editor.canEdit,
    (file, pasted) => takeFile(editor, file, pasted),
  );
}
