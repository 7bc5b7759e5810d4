// What each kind of drag does. A gesture is made when the pointer has travelled far enough not to be a click.
import { latestOnly } from '../dom.js';
import { addNode, connect, placeOps } from '../edits.js';
import { guide, tether } from './overlay.js';
import { outlinePath } from './paths.js';
import { FLOW, beyond, boxAround, boxOf, centreOf, containerAt, contains, grown } from './space.js';
import { isContainer, nodeAt, withMembers } from './space.js';

/** @import { NodeRecord, Op } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Place } from './space.js' */

/** @typedef {{move(place: Place): void, drop?(place: Place): unknown, cancel?(): void}} Gesture */

const LEAST_SIZE = 16;

/** @param {NodeRecord | undefined} node */
const targetMark = (node) => guide('target', node ? outlinePath(grown(node, 3), node) : '');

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
      const box = boxTo(place);
      const inside = [...editor.drawing.nodes.values()].filter((node) => contains(box, node));
      editor.selection.set([...editor.selection.nodes, ...inside.map(({ id }) => id)]);
    },
  };
}

/**
 * Asks the daemon, as the pointer moves, where a dragged node would land.
 * @param {Editor} editor
 * @param {NodeRecord} node
 */
function landingMark({ live }, node) {
  const mark = guide('landing', '');
  const update = latestOnly(async (/** @type {Op[]} */ ops) => {
    const delta = live.status === 'online' ? await live.preview(ops).catch(() => undefined) : undefined;
    const landed = /** @type {NodeRecord} */ ({ ...node, ...delta?.nodes?.find(({ id }) => id === node.id) });
    mark.setAttribute('d', delta ? outlinePath(landed, node) : '');
  });
  return { mark, update };
}

/**
 * Drags the selection.
 * @param {Editor} editor
 * @param {Place} start
 * @param {NodeRecord} grabbed
 * @returns {Gesture}
 */
export function moving(editor, start, grabbed) {
  const { drawing, scene, overlay } = editor;
  const carried = withMembers(
    drawing,
    editor.selection.nodeRecords.filter(({ kind }) => kind !== 'lane'),
  );
  const ids = new Set(carried.map(({ id }) => id));
  const attached = [...drawing.edges.values()].filter(({ source, target }) => ids.has(source) !== ids.has(target));
  const landing = landingMark(editor, grabbed);
  /** @param {Place} place */
  const shiftTo = (place) => ({ x: place.x - start.x, y: place.y - start.y });
  /** @param {Place} place */
  const opsFor = (place) => placeOps(drawing, carried, shiftTo(place), containerAt(drawing, place, ids)?.id ?? null);
  const release = () => scene.release([...ids]);
  for (const node of carried) scene.hold(node.id, boxOf(node));
  scene.draw(false);
  return {
    move(place) {
      const shift = shiftTo(place);
      /** @param {NodeRecord} node */
      const shown = (node) => ({
        ...boxOf(node),
        ...(ids.has(node.id) && { x: node.x + shift.x, y: node.y + shift.y }),
      });
      for (const node of carried) scene.hold(node.id, shown(node));
      const tethers = attached.map(({ source, target }) =>
        tether(...[source, target].flatMap((id) => drawing.nodes.get(id) ?? []).map((node) => centreOf(shown(node)))),
      );
      const container = containerAt(drawing, place, ids);
      overlay.showGuides(
        targetMark(container?.id === grabbed.parent ? undefined : container),
        landing.mark,
        ...tethers,
      );
      landing.update(opsFor(place));
    },
    drop: (place) => editor.edit(opsFor(place)).finally(release),
    cancel: release,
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
  const release = () => editor.scene.release([node.id]);
  return {
    move: (place) => editor.scene.hold(node.id, { ...boxOf(node), ...sizeTo(place) }),
    drop: (place) => editor.edit([{ op: 'update_node', id: node.id, ...sizeTo(place) }]).finally(release),
    cancel: release,
  };
}

/**
 * Draws an edge to another node, or to a new one.
 * @param {Editor} editor
 * @param {NodeRecord} source
 * @returns {Gesture}
 */
export function connecting(editor, source) {
  const { drawing, overlay } = editor;
  const from = beyond(source, FLOW[drawing.options.direction], 0);
  /** @param {Place} place */
  const targetAt = (place) => [nodeAt(drawing, place)].find((node) => node && !isContainer(node));
  return {
    move: (place) => overlay.showGuides(targetMark(targetAt(place)), tether(from, place)),
    drop(place) {
      const target = targetAt(place);
      return target ? connect(editor, [source.id, target.id]) : addNode(editor, { source, place });
    },
  };
}
