// Edits of where things stand.
import { isContainer, nodesNamedBy, pinOf, visible } from '../model/records.js';
import { EXTENT, FLOW, acrossFlow, centreOf, containerAt, isFree, lanesBeside } from '../model/space.js';
import { outermost, rounded, shiftBetween, shifted, withMembers } from '../model/space.js';
import { describeRule, quoted } from '../model/wording.js';
import { notify } from '../panels/notices.js';
import { laneOf } from './structure.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { EdgeRecord, NodeRecord, Op, Point } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Place } from '../model/space.js' */

/** In pixels: how far a key moves a node in a free graph, and how far from a drop a node may land without a word. */
const FREE_STEP = 8;
const NEAR_ENOUGH = 20;

/** @type {Op} */
const GO_FREE = { op: 'set_options', arrangement: 'free' };

/**
 * @typedef {object} Move
 * @property {NodeRecord[]} nodes none of them inside another
 * @property {Place} shift
 * @property {(node: NodeRecord) => string | undefined} parentOf
 */

/**
 * A move in which each node joins the container that it lands in. The lead's siblings stay with the lead.
 * @param {Drawing} drawing
 * @param {NodeRecord} lead
 * @param {NodeRecord[]} nodes
 * @param {Place} shift
 * @returns {Move}
 */
export function moveOf(drawing, lead, nodes, shift) {
  const ids = new Set(withMembers(drawing, nodes).map(({ id }) => id));
  /** @param {NodeRecord} node */
  const landing = (node) => {
    const found = containerAt(drawing, shifted(centreOf(node), shift), ids);
    // A drawing that was made by hand may have nodes that lie outside their containers.
    return found === containerAt(drawing, centreOf(node), ids) ? node.parent : found?.id;
  };
  const leadsParent = landing(lead);
  /** @param {NodeRecord} node */
  const parentOf = (node) =>
    node.kind === 'lane' ? node.parent : node.parent === lead.parent ? leadsParent : landing(node);
  return { nodes: outermost(drawing, nodes), shift, parentOf };
}

/**
 * A pinned node takes its pin along. A layered graph takes places only for the innermost nodes.
 * @param {Drawing} drawing
 * @param {Move} move
 * @param {boolean} [free]
 * @returns {Op[]}
 */
export function moveOps(drawing, { nodes, shift, parentOf }, free = isFree(drawing)) {
  const carried = withMembers(drawing, nodes).filter(({ hidden }) => !hidden);
  const [tops, parents] = [new Set(nodes.map(({ id }) => id)), new Set(carried.map(({ parent }) => parent))];
  return carried.flatMap((node) => {
    const place = { x: rounded(node.x + shift.x), y: rounded(node.y + shift.y) };
    const pin = pinOf(drawing, node.id);
    const parent = tops.has(node.id) ? parentOf(node) : node.parent;
    const placed = !pin && (free ? tops.has(node.id) : !parents.has(node.id));
    const patch = { ...(parent !== node.parent && { parent: parent ?? null }), ...(placed && place) };
    /** @type {Op[]} */
    const ops = Object.keys(patch).length ? [{ op: 'update_node', id: node.id, ...patch }] : [];
    return pin ? [...ops, { op: 'update_constraint', id: pin.id, ...place }] : ops;
  });
}

/**
 * Why a layered graph has put a node elsewhere than wanted.
 * @param {Drawing} drawing
 * @param {NodeRecord} node
 * @param {Place} miss from where it is to where it was wanted
 */
function whyNotThere(drawing, node, miss) {
  const flow = FLOW[drawing.options.direction];
  const ahead = miss.x * flow.x + miss.y * flow.y;
  const alongFlow = Math.abs(ahead) > NEAR_ENOUGH;
  const types = alongFlow ? ['same_layer', 'first_layer', 'last_layer', 'movement'] : ['order'];
  const rule = [...drawing.constraints.values()].find(
    (each) => types.includes(each.type) && nodesNamedBy(each).includes(node.id),
  );
  if (rule) return `of the rule “${describeRule(drawing, rule)}”`;
  if (!alongFlow) return 'its neighbours, lane or group leave no room there';
  const [own, far] =
    ahead > 0 ? /** @type {const} */ (['source', 'target']) : /** @type {const} */ (['target', 'source']);
  const blocker = visible(drawing.edges)
    .filter((edge) => edge[own] === node.id && !edge.weak && !edge.reversed)
    .flatMap((edge) => drawing.nodes.get(edge[far]) ?? [])
    .find(({ layer }) => Math.abs(Number(layer) - Number(node.layer)) === 1);
  const passed = blocker && Math.abs(ahead) > drawing.options.layer_spacing;
  return passed ? `its edge keeps it ${ahead > 0 ? 'before' : 'after'} ${quoted(blocker)}` : 'nodes stand in layers';
}

/**
 * Makes a move. Where a layered graph cannot honour it, says why and offers the free arrangement.
 * @param {Editor} editor
 * @param {NodeRecord} lead
 * @param {Move} move
 */
export async function drop(editor, lead, move) {
  const { live, drawing } = editor;
  if (!(await editor.edit(moveOps(drawing, move))) || isFree(live) || editor.outbox.size) return;
  const landed = live.nodes.get(lead.id);
  const wanted = shifted(centreOf(lead), move.shift);
  const miss = landed && shiftBetween(centreOf(landed), wanted);
  if (!miss || Math.max(Math.abs(miss.x), Math.abs(miss.y)) <= NEAR_ENOUGH) return;
  const placeFreely = () => {
    const ops = move.nodes.flatMap((old) => {
      const now = editor.drawing.nodes.get(old.id);
      const shift = now && shiftBetween(now, shifted(old, move.shift));
      return shift ? moveOps(editor.drawing, { ...move, nodes: [now], shift }, true) : [];
    });
    return editor.edit([GO_FREE, ...ops]);
  };
  notify(`${quoted(landed)} cannot stay exactly there, because ${whyNotThere(live, landed, miss)}.`, {
    label: 'Arrange freely',
    run: placeFreely,
  });
}

/**
 * Makes an edit that only a free graph keeps. A layered one offers to go free with it.
 * @param {Editor} editor
 * @param {Op} op
 * @param {string} reason
 */
function editFreely(editor, op, reason) {
  if (isFree(editor.drawing)) return editor.edit([op]);
  return notify(reason, { label: 'Arrange freely', run: () => editor.edit([GO_FREE, op]) });
}

/**
 * @param {Editor} editor
 * @param {EdgeRecord} edge
 * @param {Point[]} route
 */
export function reroute(editor, { id }, route) {
  /** @type {Point[]} */
  const points = route.map(([x, y]) => [rounded(x), rounded(y)]);
  return editFreely(editor, { op: 'update_edge', id, points }, 'An automatic layout chooses the routes itself.');
}

/**
 * @param {Editor} editor
 * @param {EdgeRecord} edge
 * @param {Place} corner
 */
export function moveLabel(editor, { id }, { x, y }) {
  const place = { label_x: Math.round(x), label_y: Math.round(y) };
  return editFreely(editor, { op: 'update_edge', id, ...place }, 'An automatic layout places the labels itself.');
}

/** @param {Editor} editor */
export function resetRoutes(editor) {
  const handedBack = { points: null, label_x: null, label_y: null };
  return editor.edit(editor.selection.edgeRecords.map(({ id }) => ({ op: 'update_edge', id, ...handedBack })));
}

/**
 * Puts a lane at another place among its siblings.
 * @param {Editor} editor
 * @param {NodeRecord} lane
 * @param {number} index
 */
export function moveLane(editor, lane, index) {
  const { drawing } = editor;
  const lanes = lanesBeside(drawing, lane);
  const from = lanes.findIndex(({ id }) => id === lane.id);
  if (from < 0 || index === from || !lanes[index]) return undefined;
  const reordered = lanes.toSpliced(from, 1).toSpliced(index, 0, lanes[from]);
  /** @type {Op[]} */
  const ops = reordered.map(({ id }, place) => ({ op: 'update_node', id, index: place }));
  const axis = acrossFlow(drawing.options);
  let next = lanes[0][axis];
  for (const [place, each] of isFree(drawing) ? reordered.entries() : []) {
    const shift = { x: 0, y: 0, [axis]: next - each[axis] };
    if (shift[axis]) ops.push(...moveOps(drawing, { nodes: [each], shift, parentOf: () => each.parent }));
    const gap = (lanes[place + 1]?.[axis] ?? 0) - lanes[place][axis] - lanes[place][EXTENT[axis]];
    next += each[EXTENT[axis]] + gap;
  }
  return editor.edit(ops);
}

/**
 * Swaps the selected lane with its neighbour.
 * @param {Editor} editor
 * @param {number} step 1 or -1
 */
export function shiftLane(editor, step) {
  const [lane] = editor.selection.nodeRecords;
  return moveLane(editor, lane, lanesBeside(editor.drawing, lane).indexOf(lane) + step);
}

/**
 * What a node that enters a lane lines up with: the nearest member, or else the lane itself.
 * @param {Drawing} drawing
 * @param {NodeRecord} lane
 * @param {NodeRecord} node
 */
function rowIn(drawing, lane, node) {
  /** @param {NodeRecord} other */
  const away = (other) => Math.hypot(...Object.values(shiftBetween(centreOf(node), centreOf(other))));
  const members = visible(drawing.nodes).filter((other) => other.parent === lane.id && !isContainer(other));
  return members.sort((a, b) => away(a) - away(b))[0] ?? lane;
}

/**
 * How far across the flow a key takes a node: past its neighbour in the layer, else into the next lane, else aside.
 * @param {Drawing} drawing
 * @param {NodeRecord} node
 * @param {number} sign
 * @returns {{length: number, lane?: NodeRecord}}
 */
function stepAcross(drawing, node, sign) {
  const axis = acrossFlow(drawing.options);
  const [size, gap, lane] = [EXTENT[axis], drawing.options.node_spacing, laneOf(drawing, node)];
  /** @param {NodeRecord} other */
  const reach = (other) => sign * (centreOf(other)[axis] - centreOf(node)[axis]);
  /** @param {NodeRecord[]} nodes */
  const nearest = (nodes) => nodes.filter((other) => reach(other) > 0).sort((a, b) => reach(a) - reach(b))[0];
  const nodes = visible(drawing.nodes);
  const neighbour = nearest(
    nodes.filter((other) => !isContainer(other) && other.layer === node.layer && laneOf(drawing, other) === lane),
  );
  if (neighbour && !isFree(drawing)) return { length: reach(neighbour) + (neighbour[size] + node[size]) / 2 + gap };
  const pools = new Set(nodes.filter(({ kind }) => kind === 'lane').map(({ parent }) => parent));
  const next = nearest(nodes.filter((other) => other.kind === 'lane' && other !== lane && !pools.has(other.id)));
  const atBorder = lane && reach(lane) + (lane[size] - node[size]) / 2 <= (lane.padding ?? gap) + FREE_STEP;
  if (next && (atBorder || !isFree(drawing))) return { length: reach(rowIn(drawing, next, node)), lane: next };
  return { length: isFree(drawing) ? FREE_STEP : node[size] + gap };
}

/**
 * Moves the selection by keyboard: by a layer or a neighbour, or in a free graph by a small step.
 * @param {Editor} editor
 * @param {Place} direction
 */
export function nudge(editor, direction) {
  const { drawing, selection } = editor;
  const nodes = outermost(drawing, selection.nodeRecords);
  const [lead, sign] = [nodes[0], direction.x + direction.y];
  if (lead.kind === 'lane') return shiftLane(editor, sign);
  const axis = direction.x ? 'x' : 'y';
  const { length, lane } =
    axis === acrossFlow(drawing.options)
      ? stepAcross(drawing, lead, sign)
      : { length: isFree(drawing) ? FREE_STEP : lead[EXTENT[axis]] + drawing.options.layer_spacing };
  /** @type {Move} */
  const move = {
    nodes,
    shift: { x: direction.x * length, y: direction.y * length },
    parentOf: (node) => (lane && laneOf(drawing, node) === laneOf(drawing, lead) ? lane.id : node.parent),
  };
  return editor.edit(moveOps(drawing, move)).then((delta) => {
    if (delta && !delta.nodes?.length)
      notify(`${quoted(lead)} stays, because ${whyNotThere(editor.live, lead, move.shift)}.`);
  });
}

/**
 * Lays out the selection afresh if it holds several nodes, and otherwise tidies everything.
 * @param {Editor} editor
 * @param {boolean} [afresh] everything, from scratch
 */
export async function tidy(editor, afresh = false) {
  const { nodeRecords } = editor.selection;
  const part = !afresh && (nodeRecords.length > 1 || nodeRecords.some(isContainer));
  const how = part ? { nodes: nodeRecords.map(({ id }) => id) } : { stability: afresh ? 0 : undefined };
  const delta = await editor.request((live, once) => live.relayout({ ...how, ...once }));
  if (!delta || delta.nodes?.length || delta.edges?.length) return;
  notify(afresh || part ? 'Nothing moved.' : 'Nothing was worth moving. Shift+T lays it out from scratch.');
}
