// Edits of what the graph holds. Each is one step of undo.
import { typeLabel } from '../canvas/label-input.js';
import { tether } from '../canvas/overlay.js';
import { usualSize } from '../model/draft.js';
import { isContainer, newId } from '../model/records.js';
import { middleOf } from '../model/routes.js';
import { FLOW, ancestorsOf, beyond, centreOf, containerAt, headerOf, isFree, labelBox } from '../model/space.js';
import { outermost } from '../model/space.js';
import { nameOf, quoted } from '../model/wording.js';
import { showRefusal } from '../panels/notices.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { EdgeRecord, NodeRecord, Op } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Place } from '../model/space.js' */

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
 * A process has steps of one size, and a new one takes it. Elsewhere a node fits its label.
 * @param {Drawing} drawing
 */
function stepSize(drawing) {
  const step = [...drawing.nodes.values()].find(({ data }) => /task$/i.test(data?.bpmn?.type));
  return step && { width: step.width, height: step.height };
}

/**
 * Selects a node that the ops add, and keeps it in view.
 * @param {Editor} editor
 * @param {string} id
 * @param {Op[]} ops
 */
async function introduce(editor, id, ops) {
  const { selection, camera } = editor;
  const show = () => selection.nodes.has(id) && !camera.fitted && selection.visit(id);
  const answer = editor.edit(ops);
  selection.set([id]);
  show();
  if (await answer) show();
}

/**
 * Asks for a label, then adds a node: at a place, after a source, or both.
 * @param {Editor} editor
 * @param {{place?: Place, source?: NodeRecord, parent?: string}} where
 */
export async function addNode(editor, { place, source, parent = source?.parent }) {
  const { drawing, camera, overlay } = editor;
  const { direction, layer_spacing: gap } = drawing.options;
  const centre =
    place ?? (source ? beyond(source, FLOW[direction], gap + usualSize().height / 2) : centreOf(camera.view));
  if (source) overlay.showGuides(tether(centreOf(source), centre));
  const label = await typeLabel(camera, centre, freeLabel(drawing, 'Node'));
  overlay.showGuides();
  if (!label) return;
  const [id, size] = [newId(), stepSize(drawing)];
  const { width, height } = size ?? usualSize(label);
  const corner = place && { x: Math.round(place.x - width / 2), y: Math.round(place.y - height / 2) };
  /** @type {Op[]} */
  const ops = [
    { op: 'add_node', id, label, ...size, ...corner, parent: place ? containerAt(drawing, place)?.id : parent },
  ];
  if (source) ops.push({ op: 'add_edge', source: source.id, target: id });
  await introduce(editor, id, ops);
}

/**
 * After the selected node, inside the selected container, or into the selected edge.
 * @param {Editor} editor
 */
export function addNodeBySelection(editor) {
  const { soleNode: node, soleEdge: edge } = editor.selection;
  if (edge) return insertStep(editor);
  return addNode(editor, node && isContainer(node) ? { parent: node.id } : { source: node });
}

/**
 * The ops that lead an edge through a node. Its first half keeps the label, and the second gets its looks.
 * @param {EdgeRecord} edge
 * @param {string} node
 * @returns {Op[]}
 */
export function splitOps({ id, target, target_port, target_label, weight, weak, data }, node) {
  const looks = (data?.style || data?.bpmn) && { style: data.style, bpmn: data.bpmn && { type: data.bpmn.type } };
  return [
    { op: 'update_edge', id, target: node, target_port: null, ...(target_label && { target_label: null }) },
    { op: 'add_edge', source: node, target, target_port, target_label, weight, weak, data: looks },
  ];
}

/**
 * Asks for a label, then puts a new node into the selected edge.
 * @param {Editor} editor
 */
export async function insertStep(editor) {
  const { drawing, selection, camera } = editor;
  const [edge] = selection.edgeRecords;
  const middle = middleOf(edge.points, drawing.options.routing);
  const label = await typeLabel(camera, middle, freeLabel(drawing, 'Node'));
  if (!label) return;
  const [from, to] = [edge.source, edge.target].map((end) => drawing.nodes.get(end)?.parent);
  const [id, parent] = [newId(), from === to ? from : containerAt(drawing, middle)?.id];
  const now = editor.drawing.edges.get(edge.id) ?? edge;
  await introduce(editor, id, [{ op: 'add_node', id, label, parent, ...stepSize(drawing) }, ...splitOps(now, id)]);
}

/**
 * @param {Drawing} drawing
 * @param {NodeRecord} node
 */
export function laneOf(drawing, node) {
  return ancestorsOf(drawing, node)
    .map((id) => drawing.nodes.get(id))
    .find((container) => container?.kind === 'lane');
}

/**
 * Asks for a label, then adds a container with members.
 * @param {Editor} editor
 * @param {NodeRecord[]} members
 * @param {{kind: 'group' | 'lane', parent?: string, index?: number}} container
 */
async function addContainer(editor, members, container) {
  const centre = centreOf(members.at(-1) ?? editor.camera.view);
  const word = container.kind === 'lane' ? 'Lane' : 'Group';
  const label = await typeLabel(editor.camera, centre, freeLabel(editor.drawing, word));
  if (label === undefined) return;
  const id = newId();
  /** @type {Op[]} */
  const moves = members.map((node) => ({ op: 'update_node', id: node.id, parent: id }));
  await introduce(editor, id, [{ op: 'add_node', id, label: label || undefined, ...container }, ...moves]);
}

/** @param {Editor} editor */
const newMembers = ({ drawing, selection }) =>
  outermost(
    drawing,
    selection.nodeRecords.filter(({ kind }) => kind !== 'lane'),
  );

/** @param {Editor} editor */
export function addGroup(editor) {
  const { drawing } = editor;
  const members = newMembers(editor);
  const stranger = members.find((node) => laneOf(drawing, node) !== laneOf(drawing, members[0]));
  if (stranger) {
    const places = [members[0], stranger].map((node) => {
      const lane = laneOf(drawing, node);
      return `${quoted(node)} is in ${lane ? quoted(lane) : 'no lane'}`;
    });
    return showRefusal('These cannot be grouped', `a group lies within one lane, but ${places.join(' and ')}`);
  }
  const [first = [], ...others] = members.map((node) => ancestorsOf(drawing, node));
  const parent = first.find((ancestor) => others.every((ancestors) => ancestors.includes(ancestor)));
  return addContainer(editor, members, { kind: 'group', parent });
}

/**
 * The new lane stands after the last one, in its pool if it has one.
 * @param {Editor} editor
 */
export function addLane(editor) {
  const lanes = [...editor.drawing.nodes.values()].filter(({ kind }) => kind === 'lane');
  const index = lanes.reduce((highest, lane) => Math.max(highest, lane.index ?? 0), 0);
  return addContainer(editor, newMembers(editor), { kind: 'lane', parent: lanes.at(-1)?.parent, index });
}

/** @param {Editor} editor */
export async function rename(editor) {
  const { soleNode: node, soleEdge: edge } = editor.selection;
  const { options } = editor.drawing;
  const record = node ?? edge;
  const box = record && (labelBox(record) ?? (node && isContainer(node) ? headerOf(node, options) : node));
  const centre = box ? centreOf(box) : edge && middleOf(edge.points, options.routing);
  if (!record || !centre) return;
  const old = record.label ?? (node && nameOf(node) === node.id ? node.id : '');
  const label = await typeLabel(editor.camera, centre, old);
  if (label === undefined || label === old) return;
  await editor.edit([{ op: node ? 'update_node' : 'update_edge', id: record.id, label: label || null }]);
}

/**
 * @param {{nodes: {id: string}[], edges: {id: string}[]}} records
 * @returns {Op[]}
 */
export function removalOps({ nodes, edges }) {
  /** @type {(op: 'remove_edge' | 'remove_node', records: {id: string}[]) => Op[]} */
  const removals = (op, records) => records.map(({ id }) => ({ op, id }));
  return [...removals('remove_edge', edges), ...removals('remove_node', nodes)];
}

/**
 * An open group leaves its members behind. A collapsed one looks like a node, and goes whole.
 * @param {Editor} editor
 */
export function removeSelection(editor) {
  const { drawing, selection } = editor;
  const closed = new Set(selection.nodeRecords.filter(({ collapsed }) => collapsed).map(({ id }) => id));
  const inside = [...drawing.nodes.values()].filter((node) => ancestorsOf(drawing, node).some((id) => closed.has(id)));
  return editor.edit(removalOps({ nodes: [...inside, ...selection.nodeRecords], edges: selection.edgeRecords }));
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
 * @param {Editor} editor
 * @param {string} id
 * @param {'source' | 'target'} end
 * @param {string} node
 */
export function reconnect(editor, id, end, node) {
  if (editor.drawing.edges.get(id)?.[end] === node) return undefined;
  const route = isFree(editor.drawing) && { points: null };
  return editor.edit([{ op: 'update_edge', id, [end]: node, [`${end}_port`]: null, ...route }]);
}

/**
 * Joins the selected nodes in the order chosen. With one node or one edge, the user chooses its target next.
 * @param {Editor} editor
 */
export function connectSelection(editor) {
  const { soleEdge, nodeRecords } = editor.selection;
  const ids = nodeRecords.map(({ id }) => id);
  if (ids.length > 1) return connect(editor, ids);
  editor.connecting = { source: soleEdge?.source ?? ids[0], edge: soleEdge?.id };
  return editor.refresh();
}

/**
 * @param {Editor} editor
 * @param {NodeRecord | undefined} target
 */
export function finishConnecting(editor, target) {
  const { connecting } = editor;
  editor.connecting = undefined;
  editor.refresh();
  if (!connecting || !target) return;
  if (connecting.edge === undefined) connect(editor, [connecting.source, target.id]);
  else reconnect(editor, connecting.edge, 'target', target.id);
}

/** @param {Editor} editor */
export function reverseEdges(editor) {
  const free = isFree(editor.drawing);
  return editor.edit(
    editor.selection.edgeRecords.map(({ id, source, target, source_port = null, target_port = null, ...edge }) => ({
      op: 'update_edge',
      id,
      ...{ source: target, source_port: target_port, target: source, target_port: source_port },
      ...((edge.source_label || edge.target_label) && {
        source_label: edge.target_label ?? null,
        target_label: edge.source_label ?? null,
      }),
      ...(free && { points: edge.points.toReversed() }),
    })),
  );
}

/**
 * Collapses the selected groups, or expands them if all are collapsed.
 * @param {Editor} editor
 */
export function toggleCollapsed(editor) {
  const { groups } = editor.selection;
  const collapsed = groups.some(isContainer) || null;
  return editor.edit(groups.map(({ id }) => ({ op: 'update_node', id, collapsed })));
}
