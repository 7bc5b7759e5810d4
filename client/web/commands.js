// Everything that a button or a key can do. Buttons, shortcuts and the help are all made from this table.
import { ask, byId } from './dom.js';
import { duplicate } from './edits/clipboard.js';
import { nudge, resetRoutes, shiftLane, tidy } from './edits/placing.js';
import { keepInLayer, keepOrder, togglePins } from './edits/rules.js';
import { addGroup, addLane, addNodeBySelection, connectSelection, finishConnecting } from './edits/structure.js';
import { insertStep, removeSelection, rename, reverseEdges, toggleCollapsed } from './edits/structure.js';
import { EXTENSIONS, exportAs } from './files.js';
import { visible } from './model/records.js';
import { inReadingOrder, isFree } from './model/space.js';
import { isOwner, renameGraph, share } from './panels/share.js';

/** @import { Editor } from './editor.js' */

/**
 * @typedef {object} Command
 * @property {string} title
 * @property {string[]} [keys] `Mod` is Ctrl, or ⌘ on a Mac; `Arrow` is any arrow key
 * @property {(editor: Editor) => unknown} [when] whether it applies just now
 * @property {(editor: Editor, direction: {x: number, y: number}) => unknown} [run] missing where the browser
 *   raises an event of its own for the keys
 */

const FORMATS = /** @type {(keyof typeof EXTENSIONS)[]} */ (Object.keys(EXTENSIONS));
const ZOOM_STEP = 1.4;
const PAN_STEP = 80;

/** @param {Editor} editor */
function escape(editor) {
  if (editor.pointer.cancel()) return;
  if (editor.connecting) finishConnecting(editor, undefined);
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
  run: (editor) => shiftLane(editor, step),
});

/** @type {Record<string, Command>} These need a graph that can be edited. */
export const EDITING = {
  node: { title: 'Add a node, after the selected one', keys: ['N'], run: addNodeBySelection },
  insert: {
    title: 'Insert a node into the edge',
    keys: ['I'],
    when: ({ selection }) => selection.soleEdge,
    run: insertStep,
  },
  group: { title: 'Group the selection', keys: ['G'], run: addGroup },
  lane: { title: 'Put the selection in a new lane', keys: ['L'], run: addLane },
  connect: {
    title: 'Connect, or give an edge another target',
    keys: ['C'],
    when: ({ selection }) => selection.nodeRecords.length || selection.soleEdge,
    run: connectSelection,
  },
  rename: {
    title: 'Rename',
    keys: ['Enter', 'F2'],
    when: ({ selection }) => selection.size === 1,
    run: (editor) => (editor.connecting ? finishConnecting(editor, editor.selection.soleNode) : rename(editor)),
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
    when: ({ selection, drawing }) => selection.nodeRecords.length > 1 && !isFree(drawing),
    run: keepOrder,
  },
  layer: {
    title: 'Keep in one layer',
    keys: ['S'],
    when: ({ selection, drawing }) => selection.plainNodes.length > 1 && !isFree(drawing),
    run: keepInLayer,
  },
  reverse: {
    title: 'Reverse an edge',
    keys: ['R'],
    when: ({ selection }) => selection.edgeRecords.length,
    run: reverseEdges,
  },
  route: {
    title: 'Let the layout route the edge again',
    when: ({ selection, drawing }) => selection.edgeRecords.length && isFree(drawing),
    run: resetRoutes,
  },
  collapse: {
    title: 'Collapse or expand a group',
    keys: ['X'],
    when: ({ selection }) => selection.groups.length,
    run: toggleCollapsed,
  },
  cut: { title: 'Cut', keys: ['Mod+X'] },
  paste: { title: 'Paste', keys: ['Mod+V'] },
  duplicate: {
    title: 'Duplicate',
    keys: ['Mod+D'],
    when: ({ selection }) => selection.nodeRecords.length,
    run: duplicate,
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
    title: 'Tidy the selected nodes, or everything',
    keys: ['T'],
    when: ({ drawing }) => drawing.nodes.size,
    run: (editor) => tidy(editor),
  },
  afresh: {
    title: 'Lay out from scratch',
    keys: ['Shift+T'],
    when: ({ drawing }) => drawing.nodes.size,
    run: (editor) => tidy(editor, true),
  },
  open: { title: 'Open a file', keys: ['Mod+O'], run: () => byId('file').click() },
  renameGraph: { title: 'Rename the graph', when: ({ live }) => isOwner(live.hello), run: renameGraph },
  accept: {
    title: 'Accept what a notice offers',
    keys: ['Y'],
    run: () => document.getElementById('offer')?.click(),
  },
  undo: {
    title: 'Undo my last edit',
    keys: ['Mod+Z'],
    when: ({ outbox }) => outbox.done.length,
    run: ({ outbox }) => outbox.step('undo'),
  },
  redo: {
    title: 'Redo',
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    when: ({ outbox }) => outbox.undone.length,
    run: ({ outbox }) => outbox.step('redo'),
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
    run: ({ selection, drawing }) => selection.set(inReadingOrder(drawing, visible(drawing.nodes)).map(({ id }) => id)),
  },
  copy: { title: 'Copy', keys: ['Mod+C'] },
  escape: { title: 'Cancel, or select nothing', keys: ['Escape'], run: escape },
  find: { title: 'Find a node or an edge', keys: ['/'], run: () => byId('find').focus() },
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
  ...Object.fromEntries(
    FORMATS.map((format) => [format, { title: 'Download', run: (editor) => exportAs(editor, format) }]),
  ),
};
