// What each kind of drag does. A gesture is made when the pointer has travelled far enough not to be a click.
import { sizeMembers } from '../edits/members.js';
import { moveLabel, moveLane, reroute } from '../edits/placing.js';
import { addNode, connect, reconnect } from '../edits/structure.js';
import { isContainer, visible } from '../model/records.js';
import { bendsOf, placeOf } from '../model/routes.js';
import { EXTENT, FLOW, acrossFlow, beyond, boxAround, boxOf, contains, headerOf } from '../model/space.js';
import { inReadingOrder, isFree, labelBox, lanesBeside, nodeAt, shiftBetween, shifted } from '../model/space.js';
import { withMembers } from '../model/space.js';
import { guide, line, targetMark, tether } from './overlay.js';
import { outlinePath, routePath } from './paths.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { Box, EdgeRecord, NodeRecord } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Place } from '../model/space.js' */

/**
 * @typedef {object} Gesture `loose` is true while Alt is down, which turns all snapping off
 * @property {(place: Place, loose: boolean) => void} move
 * @property {(place: Place, loose: boolean) => unknown} [drop]
 * @property {() => void} [end] follows a drop and a cancellation alike
 */

const LEAST_SIZE = 16;

/**
 * @param {Editor} editor
 * @param {Place} start
 * @returns {Gesture}
 */
export function panning({ camera }, start) {
  return { move: ({ x, y }) => camera.pan((x - start.x) * camera.pose.zoom, (y - start.y) * camera.pose.zoom) };
}

/**
 * @param {Editor} editor
 * @param {Place} start
 * @returns {Gesture}
 */
export function boxSelecting(editor, start) {
  /** @param {Place} place */
  const boxTo = (place) => boxAround([start, place].map(({ x, y }) => [x, y]));
  return {
    move: (place) => editor.overlay.showGuides(guide('marquee', outlinePath(boxTo(place), { kind: 'lane' }))),
    drop(place) {
      const { drawing, selection } = editor;
      const box = boxTo(place);
      const inside = visible(drawing.nodes).filter((node) => contains(box, node) || selection.nodes.has(node.id));
      selection.set(inReadingOrder(drawing, inside).map(({ id }) => id));
    },
  };
}

/**
 * @param {Editor} editor
 * @param {NodeRecord} node
 * @returns {Gesture}
 */
export function resizing(editor, node) {
  /** @param {Place} place */
  const sizeTo = ({ x, y }) => ({
    width: Math.max(LEAST_SIZE, Math.round(x - node.x)),
    height: Math.max(LEAST_SIZE, Math.round(y - node.y)),
  });
  return {
    move: (place) => editor.scene.hold(node.id, { ...boxOf(node), ...sizeTo(place) }),
    drop(place) {
      const [members, { width, height }] = [sizeMembers(editor.drawing, node), sizeTo(place)];
      const corner = isFree(editor.drawing) && { x: node.x, y: node.y };
      editor.edit([{ op: 'update_node', id: node.id, [members.width]: width, [members.height]: height, ...corner }]);
    },
    end: () => editor.scene.release([node.id]),
  };
}

/**
 * What an edge that is let go here ends at: a node, or a container by its title.
 * @param {Drawing} drawing
 * @param {Place} place
 */
function endAt(drawing, place) {
  const node = nodeAt(drawing, place);
  return node && (!isContainer(node) || contains(headerOf(node, drawing.options), place)) ? node : undefined;
}

/**
 * Draws an edge to another node, or to a new one.
 * @param {Editor} editor
 * @param {NodeRecord} source
 * @returns {Gesture}
 */
export function connecting(editor, source) {
  const from = beyond(source, FLOW[editor.drawing.options.direction], 0);
  let hasLeft = false;
  return {
    move(place) {
      hasLeft ||= !contains(source, place);
      editor.overlay.showGuides(targetMark(endAt(editor.drawing, place)), tether(from, place));
    },
    drop(place) {
      const target = endAt(editor.drawing, place);
      if (!target) addNode(editor, { source, place });
      else if (hasLeft) connect(editor, [source.id, target.id]);
    },
  };
}

/**
 * Takes one end of an edge to another node.
 * @param {Editor} editor
 * @param {EdgeRecord} edge
 * @param {'source' | 'target'} end
 * @returns {Gesture}
 */
export function reconnecting(editor, edge, end) {
  const anchor = placeOf(edge.points[end === 'source' ? edge.points.length - 1 : 0]);
  return {
    move: (place) => editor.overlay.showGuides(targetMark(endAt(editor.drawing, place)), tether(anchor, place)),
    drop(place) {
      const node = endAt(editor.drawing, place);
      if (node) reconnect(editor, edge.id, end, node.id);
    },
  };
}

/**
 * @param {Editor} editor
 * @param {EdgeRecord} edge
 * @param {number} index among its bends
 * @returns {Gesture}
 */
export function bending(editor, edge, index) {
  const { routing } = editor.drawing.options;
  const { reshape } = bendsOf(edge.points, routing)[index];
  return {
    move: (place) => editor.overlay.showGuides(guide('route', routePath(reshape(place), routing))),
    drop: (place) => reroute(editor, edge, reshape(place)),
  };
}

/**
 * Drags an edge's label.
 * @param {Editor} editor
 * @param {Place} start
 * @param {EdgeRecord} edge
 * @returns {Gesture}
 */
export function labelling(editor, start, edge) {
  /** @param {Place} place */
  const boxAt = (place) => shifted(/** @type {Box} */ (labelBox(edge)), shiftBetween(start, place));
  return {
    move: (place) => editor.overlay.showGuides(guide('landing', outlinePath(boxAt(place)))),
    drop: (place) => moveLabel(editor, edge, boxAt(place)),
  };
}

/**
 * Drags a lane to another place among its siblings.
 * @param {Editor} editor
 * @param {Place} start
 * @param {NodeRecord} lane
 * @returns {Gesture}
 */
export function reordering(editor, start, lane) {
  const { drawing, scene, overlay } = editor;
  const axis = acrossFlow(drawing.options);
  const [lanes, carried] = [lanesBeside(drawing, lane), withMembers(drawing, [lane])];
  /** @param {Place} place */
  const indexAt = (place) =>
    Math.max(
      0,
      lanes.findLastIndex((other) => other[axis] <= place[axis]),
    );
  return {
    move(place) {
      const shift = { x: 0, y: 0, [axis]: shiftBetween(start, place)[axis] };
      for (const node of carried) scene.hold(node.id, shifted(boxOf(node), shift));
      const other = lanes[indexAt(place)];
      const border = { [axis]: other[axis] + (other[axis] > lane[axis] ? other[EXTENT[axis]] : 0) };
      const ends = [other, { x: other.x + other.width, y: other.y + other.height }].map((end) => ({
        ...end,
        ...border,
      }));
      overlay.showGuides(...(other.id === lane.id ? [] : [line('slot', ...ends)]));
    },
    drop: (place) => moveLane(editor, lane, indexAt(place)),
    end: () => scene.release(carried.map(({ id }) => id)),
  };
}
