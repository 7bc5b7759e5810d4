// Everything that a button or a key can do. Buttons, shortcuts and the help are all made from this table.
import { addContainer, addNodeBySelection, connectSelection, finishConnecting, keepInLayer } from './edits.js';
import { keepOrder, nudge, removeSelection, rename, reverseEdges, shiftLane, tidy, togglePins } from './edits.js';
import { ask, byId } from './dom.js';
import { exportJson, exportSvg, share } from './panels/share.js';

/** @import { Editor } from './editor.js' */

/**
 * @typedef {object} Command
 * @property {string} title
 * @property {string[]} [keys] `Mod` is Ctrl, or ⌘ on a Mac; `Arrow` is any arrow key
 * @property {(editor: Editor) => unknown} [when] whether it applies just now
 * @property {(editor: Editor, direction: {x: number, y: number}) => unknown} run
 */

const ZOOM_STEP = 1.4;
const PAN_STEP = 80;

/** @param {Editor} editor */
function escape(editor) {
  if (editor.pointer.cancel()) return;
  if (editor.connectingFrom !== undefined) finishConnecting(editor, undefined);
  else if (editor.history.isOpen) editor.history.toggle();
  else editor.selection.set([]);
}

/**
 * @param {string} title
 * @param {number} step
 * @returns {Command}
 */
const laneShift = (title, step) => ({
  title,
  when: ({ selection }) => selection.soleNode?.kind === 'lane',
  run: (editor) => shiftLane(editor, editor.selection.nodeRecords[0], step),
});

/** @type {Record<string, Command>} These need a graph that can be edited. */
export const EDITING = {
  node: { title: 'Add a node, after the selected one', keys: ['N'], run: addNodeBySelection },
  group: { title: 'Group the selection', keys: ['G'], run: (editor) => addContainer(editor, 'group') },
  lane: { title: 'Put the selection in a new lane', keys: ['L'], run: (editor) => addContainer(editor, 'lane') },
  connect: {
    title: 'Connect',
    keys: ['C'],
    when: ({ selection }) => selection.nodeRecords.length,
    run: connectSelection,
  },
  rename: {
    title: 'Rename',
    keys: ['Enter', 'F2'],
    when: ({ selection }) => selection.size === 1,
    run: (editor) =>
      editor.connectingFrom === undefined ? rename(editor) : finishConnecting(editor, editor.selection.soleNode),
  },
  nudge: {
    title: 'Move the selection',
    keys: ['Alt+Arrow'],
    when: ({ selection }) => selection.nodeRecords.length,
    run: nudge,
  },
  pin: { title: 'Pin or unpin', keys: ['P'], when: ({ selection }) => selection.plainNodes.length, run: togglePins },
  order: {
    title: 'Keep in the order selected',
    keys: ['O'],
    when: ({ selection }) => selection.nodeRecords.length > 1,
    run: keepOrder,
  },
  layer: {
    title: 'Keep in one layer',
    keys: ['S'],
    when: ({ selection }) => selection.plainNodes.length > 1,
    run: keepInLayer,
  },
  reverse: {
    title: 'Reverse an edge',
    keys: ['R'],
    when: ({ selection }) => selection.edgeRecords.length,
    run: reverseEdges,
  },
  earlier: laneShift('Swap with the lane before', -1),
  later: laneShift('Swap with the lane after', 1),
  remove: {
    title: 'Delete',
    keys: ['Delete', 'Backspace'],
    when: ({ selection }) => selection.size,
    run: removeSelection,
  },
  tidy: {
    title: 'Tidy the whole drawing',
    keys: ['T'],
    when: ({ live }) => live.nodes.size,
    run: (editor) => tidy(editor),
  },
  afresh: {
    title: 'Lay out from scratch',
    keys: ['Shift+T'],
    when: ({ live }) => live.nodes.size,
    run: (editor) => tidy(editor, 0),
  },
  undo: {
    title: 'Undo my last edit',
    keys: ['Mod+Z'],
    when: ({ undoHistory, live }) => undoHistory.done.length || live.pending,
    run: (editor) => editor.step('undo'),
  },
  redo: {
    title: 'Redo',
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    when: ({ undoHistory }) => undoHistory.undone.length,
    run: (editor) => editor.step('redo'),
  },
};

/** @type {Record<string, Command>} */
export const VIEWING = {
  step: {
    title: 'Select the next node',
    keys: ['Arrow'],
    run: ({ selection }, direction) => selection.step(direction, false),
  },
  extend: {
    title: 'Add the next node to the selection',
    keys: ['Shift+Arrow'],
    run: ({ selection }, direction) => selection.step(direction, true),
  },
  edge: { title: 'Go through the node’s edges', keys: ['E'], run: ({ selection }) => selection.nextEdge() },
  parent: {
    title: 'Select the group or lane around',
    keys: ['U'],
    run: ({ selection }) => selection.visit(selection.nodeRecords[0]?.parent),
  },
  all: {
    title: 'Select all',
    keys: ['Mod+A'],
    run: ({ selection, drawing }) => selection.set([...drawing.nodes.keys()]),
  },
  escape: { title: 'Cancel, or select nothing', keys: ['Escape'], run: escape },
  find: { title: 'Find a node', keys: ['/'], run: () => byId('find').focus() },
  pan: { title: 'Pan', keys: ['Mod+Arrow'], run: ({ camera }, { x, y }) => camera.pan(-x * PAN_STEP, -y * PAN_STEP) },
  zoomIn: { title: 'Zoom in', keys: ['+', '='], run: ({ camera }) => camera.zoomBy(ZOOM_STEP, { glide: true }) },
  zoomOut: { title: 'Zoom out', keys: ['-'], run: ({ camera }) => camera.zoomBy(1 / ZOOM_STEP, { glide: true }) },
  actualSize: {
    title: 'Zoom to 100%',
    keys: ['0'],
    run: ({ camera }) => camera.zoomBy(1 / camera.pose.zoom, { glide: true }),
  },
  fit: { title: 'Fit the drawing', keys: ['F'], run: ({ camera, drawing }) => camera.fit(drawing.bounds) },
  history: { title: 'History', keys: ['H'], run: ({ history }) => history.toggle() },
  help: { title: 'Help', keys: ['?'], run: () => ask('help-dialog') },
  share: { title: 'Share a link', run: share },
  svg: { title: 'Download the picture', run: exportSvg },
  json: { title: 'Download the graph', run: exportJson },
};
