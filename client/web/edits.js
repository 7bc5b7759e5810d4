// What the user can do to a graph, each as one edit.
import { typeLabel } from './canvas/label-input.js';
import { tether } from './canvas/overlay.js';
import { FLOW, ancestorsOf, beyond, centreOf, containerAt, edgeBox, flowsSideways, headerOf } from './canvas/space.js';
import { isContainer, nameOf, nearestNode, withMembers } from './canvas/space.js';
import { labelWidth } from './canvas/text.js';
import { labelBox } from './canvas/views.js';
import { notify } from './panels/notices.js';
import { pinOf } from './rules.js';

/** @import { Drawing } from '../js/src/index.js' */
/** @import { NodeRecord, Op } from '../js/src/protocol.js' */
/** @import { Place } from './canvas/space.js' */
/** @import { Editor } from './editor.js' */

// About what the daemon will make of a label, so that a new node can be centred on the pointer.
const USUAL_HEIGHT = 40;
const LABEL_MARGIN = 14;

/** Random, so that people who edit at once or offline do not choose the same. */
const newId = () => crypto.getRandomValues(new BigUint64Array(1))[0].toString(36).slice(-8);

/**
 * @param {Drawing} drawing
 * @param {string} word
 */
function freeLabel(drawing, word) {
  const taken = new Set([...drawing.nodes.values()].map(nameOf));
  let number = 1;
  while (taken.has(`${word} ${number}`)) number++;
  return `${word} ${number}`;
}

/**
 * Asks for a label, then adds a node: at a place, after a source, or both.
 * @param {Editor} editor
 * @param {{place?: Place, source?: NodeRecord, parent?: string}} where
 */
export async function addNode(editor, { place, source, parent = source?.parent }) {
  const { drawing, camera, overlay, selection } = editor;
  const { direction, layer_spacing: gap } = drawing.options;
  const centre = place ?? (source ? beyond(source, FLOW[direction], gap + USUAL_HEIGHT / 2) : centreOf(camera.view));
  if (source) overlay.showGuides(tether(centreOf(source), centre));
  const label = await typeLabel(camera, centre, freeLabel(drawing, 'Node'));
  overlay.showGuides();
  if (!label) return;
  const id = newId();
  const hint = place && { x: place.x - labelWidth(label) / 2 - LABEL_MARGIN, y: place.y - USUAL_HEIGHT / 2 };
  /** @type {Op[]} */
  const ops = [{ op: 'add_node', id, label, ...hint, parent: place ? containerAt(drawing, place)?.id : parent }];
  if (source) ops.push({ op: 'add_edge', source: source.id, target: id });
  selection.set([id]);
  if ((await editor.edit(ops)) && selection.nodes.has(id) && !camera.fitted) selection.visit(id);
}

/**
 * After the selected node, or inside the selected container.
 * @param {Editor} editor
 */
export function addNodeBySelection(editor) {
  const node = editor.selection.soleNode;
  return addNode(editor, node && isContainer(node) ? { parent: node.id } : { source: node });
}

/**
 * Adds a group or lane around the selected nodes.
 * @param {Editor} editor
 * @param {'group' | 'lane'} kind
 */
export async function addContainer(editor, kind) {
  const { drawing, selection } = editor;
  const members = selection.nodeRecords.filter(
    (node) => node.kind !== 'lane' && !ancestorsOf(drawing, node).some((id) => selection.nodes.has(id)),
  );
  const centre = centreOf(members.at(-1) ?? editor.camera.view);
  const label = await typeLabel(editor.camera, centre, freeLabel(drawing, kind === 'lane' ? 'Lane' : 'Group'));
  if (label === undefined) return;
  const [first = [], ...others] = members.map((node) => ancestorsOf(drawing, node));
  const shared = first.find((ancestor) => others.every((ancestors) => ancestors.includes(ancestor)));
  // A new lane stands beside the last one, in its pool if it has one.
  const lastLane = [...drawing.nodes.values()].findLast((node) => node.kind === 'lane');
  const siblingIndices = [...drawing.nodes.values()].map((node) => node.index ?? 0);
  const place =
    kind === 'group'
      ? { parent: shared }
      : { parent: lastLane?.parent, index: siblingIndices.reduce((a, b) => Math.max(a, b), 0) };
  const id = newId();
  /** @type {Op[]} */
  const moves = members.map((node) => ({ op: 'update_node', id: node.id, parent: id }));
  if (await editor.edit([{ op: 'add_node', id, kind, label: label || undefined, ...place }, ...moves]))
    selection.set([id]);
}

/** @param {Editor} editor */
export async function rename(editor) {
  const { soleNode: node, soleEdge: edge } = editor.selection;
  const record = node ?? edge;
  const box = node ? (isContainer(node) ? headerOf(node, editor.drawing.options) : node) : edge && edgeBox(edge);
  if (!record || !box) return;
  const old = node ? nameOf(node) : (record.label ?? '');
  const label = await typeLabel(editor.camera, centreOf(labelBox(record) ?? box), old);
  if (label === undefined || label === old) return;
  await editor.edit([{ op: node ? 'update_node' : 'update_edge', id: record.id, label: label || null }]);
}

/** @param {Editor} editor */
export function removeSelection(editor) {
  const { edgeRecords, nodeRecords } = editor.selection;
  /** @type {(op: 'remove_edge' | 'remove_node', records: {id: string}[]) => Op[]} */
  const removals = (op, records) => records.map(({ id }) => ({ op, id }));
  return editor.edit([...removals('remove_edge', edgeRecords), ...removals('remove_node', nodeRecords)]);
}

/**
 * Joins each node to the next.
 * @param {Editor} editor
 * @param {string[]} ids
 */
export function connect(editor, ids) {
  return editor.edit(ids.slice(1).map((target, i) => ({ op: 'add_edge', source: ids[i], target })));
}

/**
 * Joins the selected nodes in the order chosen. With only one, the user chooses the target next.
 * @param {Editor} editor
 */
export function connectSelection(editor) {
  const ids = editor.selection.nodeRecords.map(({ id }) => id);
  if (ids.length > 1) return connect(editor, ids);
  editor.connectingFrom = ids[0];
  return editor.refresh();
}

/**
 * @param {Editor} editor
 * @param {NodeRecord | undefined} target
 */
export function finishConnecting(editor, target) {
  const source = editor.connectingFrom;
  editor.connectingFrom = undefined;
  editor.refresh();
  if (source !== undefined && target) connect(editor, [source, target.id]);
}

/** @param {Editor} editor */
export function reverseEdges(editor) {
  return editor.edit(
    editor.selection.edgeRecords.map(({ id, source, target, source_port = null, target_port = null }) => ({
      op: 'update_edge',
      id,
      ...{ source: target, source_port: target_port, target: source, target_port: source_port },
    })),
  );
}

/**
 * Pins the selected nodes, or frees them if all are pinned.
 * @param {Editor} editor
 */
export function togglePins(editor) {
  const { drawing, selection } = editor;
  const free = selection.plainNodes.filter(({ id }) => !pinOf(drawing, id));
  if (free.length) return editor.edit(free.map(({ id }) => ({ op: 'add_constraint', type: 'pin', node: id })));
  const pins = selection.constraints.filter(({ type }) => type === 'pin');
  return editor.edit(pins.map(({ id }) => ({ op: 'remove_constraint', id })));
}

/**
 * Keeps the selected nodes in the order in which they were chosen.
 * @param {Editor} editor
 */
export function keepOrder(editor) {
  const ids = editor.selection.nodeRecords.map(({ id }) => id);
  return editor.edit(ids.slice(1).map((after, i) => ({ op: 'add_constraint', type: 'order', before: ids[i], after })));
}

/** @param {Editor} editor */
export function keepInLayer(editor) {
  const nodes = editor.selection.plainNodes.map(({ id }) => id);
  return editor.edit([{ op: 'add_constraint', type: 'same_layer', nodes }]);
}

/**
 * The ops that put nodes somewhere else. A pinned node takes its pin along.
 * @param {Drawing} drawing
 * @param {NodeRecord[]} nodes with all their members
 * @param {Place} shift
 * @param {string | null} [parent] the container that they join, if they change it
 * @returns {Op[]}
 */
export function placeOps(drawing, nodes, shift, parent) {
  const parents = new Set(nodes.map((node) => node.parent));
  const ids = new Set(nodes.map(({ id }) => id));
  return nodes.flatMap((node) => {
    const place = { x: Math.round(node.x + shift.x), y: Math.round(node.y + shift.y) };
    const outermost = node.parent === undefined || !ids.has(node.parent);
    const pin = pinOf(drawing, node.id);
    /** @type {Op} */
    const update = {
      op: 'update_node',
      id: node.id,
      ...(outermost && { parent }),
      ...(!pin && !parents.has(node.id) && place),
    };
    return pin ? [update, { op: 'update_constraint', id: pin.id, ...place }] : [update];
  });
}

/**
 * Swaps a lane with its neighbour.
 * @param {Editor} editor
 * @param {NodeRecord} lane
 * @param {number} step 1 or -1
 */
export function shiftLane(editor, lane, step) {
  const across = flowsSideways(editor.drawing.options) ? 'y' : 'x';
  const lanes = [...editor.drawing.nodes.values()].filter(
    ({ kind, parent }) => kind === 'lane' && parent === lane.parent,
  );
  const from = lanes.sort((a, b) => a[across] - b[across]).indexOf(lane);
  if (!lanes[from + step]) return undefined;
  lanes.splice(from + step, 0, ...lanes.splice(from, 1));
  return editor.edit(lanes.map(({ id }, index) => ({ op: 'update_node', id, index })));
}

/**
 * Moves the selection by keyboard: one layer along the flow, or past its neighbour across it.
 * @param {Editor} editor
 * @param {Place} direction
 */
export async function nudge(editor, direction) {
  const { drawing, selection } = editor;
  const [lead] = selection.nodeRecords;
  if (lead.kind === 'lane') return shiftLane(editor, lead, direction.x + direction.y);
  const [axis, size] = direction.x ? /** @type {const} */ (['x', 'width']) : /** @type {const} */ (['y', 'height']);
  const alongFlow = Boolean(direction.x) === flowsSideways(drawing.options);
  const neighbour = nearestNode(drawing, centreOf(lead), direction);
  const pastNeighbour = !alongFlow && neighbour && neighbour.layer === lead.layer;
  const length = pastNeighbour
    ? Math.abs(centreOf(neighbour)[axis] - centreOf(lead)[axis]) +
      (neighbour[size] + lead[size]) / 2 +
      drawing.options.node_spacing
    : lead[size] + (alongFlow ? drawing.options.layer_spacing : drawing.options.node_spacing);
  const shift = { x: direction.x * length, y: direction.y * length };
  const delta = await editor.edit(placeOps(drawing, withMembers(drawing, selection.nodeRecords), shift));
  if (delta && !delta.nodes?.length) notify('Its edges and constraints keep it where it is.');
  return delta;
}

/**
 * @param {Editor} editor
 * @param {number} [stability] the graph's own, unless given
 */
export async function tidy(editor, stability) {
  const delta = await editor.perform(editor.live.relayout({ stability }));
  if (!delta || delta.nodes?.length || delta.edges?.length) return;
  notify(stability === 0 ? 'Nothing moved.' : 'Nothing was worth moving. Shift+T lays it out from scratch.');
}
