// Dragging the selection: into containers, into an edge, and in a free graph into line with other nodes.
import { latestOnly } from '../dom.js';
import { drop, moveOf, moveOps } from '../edits/placing.js';
import { splitOps } from '../edits/structure.js';
import { Draft } from '../model/draft.js';
import { isContainer, visible } from '../model/records.js';
import { cornersOf, distanceTo } from '../model/routes.js';
import { EXTENT, boxHolding, boxOf, centreOf, contains, edgeBox, grown, isFree } from '../model/space.js';
import { overlaps, shiftBetween, shifted, withMembers } from '../model/space.js';
import { guide, line, targetMark, tether } from './overlay.js';
import { outlinePath, routePath } from './paths.js';

/** @import { Box, Delta, NodeRecord, Op } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Place } from '../model/space.js' */
/** @import { Gesture } from './gestures.js' */

/** In pixels of the screen: how near a line must be to draw a node to it, and an edge to take it in. */
const SNAP_REACH = 6;
const EDGE_REACH = 8;

/**
 * The nearest way to line a box up with another on one axis: by their middles, or failing that by their sides.
 * @param {Box} box
 * @param {Box[]} others
 * @param {'x' | 'y'} axis
 * @param {number} reach
 */
function alignment(box, others, axis, reach) {
  /** @type {(of: Box, share: number) => number} */
  const level = (of, share) => of[axis] + share * of[EXTENT[axis]];
  for (const shares of [[0.5], [0, 1]]) {
    const ways = others.flatMap((other) =>
      shares.map((share) => ({ other, at: level(other, share), by: level(other, share) - level(box, share) })),
    );
    const [best] = ways.filter(({ by }) => Math.abs(by) <= reach).sort((a, b) => Math.abs(a.by) - Math.abs(b.by));
    if (best) return best;
  }
  return undefined;
}

/**
 * @param {Box} box where the pointer has it
 * @param {Box[]} others
 * @param {number} reach
 */
function snap(box, others, reach) {
  const [x, y] = [alignment(box, others, 'x', reach), alignment(box, others, 'y', reach)];
  const by = { x: x?.by ?? Math.round(box.x) - box.x, y: y?.by ?? Math.round(box.y) - box.y };
  const guides = Object.entries({ x, y }).flatMap(([axis, found]) => {
    if (!found) return [];
    const span = grown(boxHolding([shifted(box, by), found.other]), reach * 2);
    const ends = [span, { x: span.x + span.width, y: span.y + span.height }];
    return line('alignment', ...ends.map((end) => ({ ...end, [axis]: found.at })));
  });
  return { by, guides };
}

/**
 * Asks the daemon, as the pointer moves, what a drop would do. In a free graph the others are shown making room; in a
 * layered one, an outline shows where the node would land.
 * @param {Editor} editor
 * @param {NodeRecord} node
 */
function forecast({ live, outbox, scene }, node) {
  const mark = guide('landing', '');
  let over = false;
  /** @param {Delta | undefined} delta */
  function show(delta) {
    if (isFree(live)) {
      scene.preview = delta && new Draft(live);
      if (delta) scene.preview?.apply(delta);
      scene.draw(true);
    } else {
      const landed = /** @type {NodeRecord} */ ({ ...node, ...delta?.nodes?.find(({ id }) => id === node.id) });
      mark.setAttribute('d', delta ? outlinePath(landed, node) : '');
    }
  }
  const update = latestOnly(async (/** @type {Op[]} */ ops) => {
    if (over || live.status !== 'online' || outbox.size) return;
    const delta = await live.preview(ops).catch(() => undefined);
    if (!over) show(delta);
  });
  return { mark, update, stop: () => (over = true) };
}

/**
 * @param {Editor} editor
 * @param {Place} start
 * @param {NodeRecord} grabbed
 * @returns {Gesture}
 */
export function moving(editor, start, grabbed) {
  const { drawing, scene, overlay, camera } = editor;
  const selected = editor.selection.nodeRecords.filter((node) => node.kind !== 'lane' || node === grabbed);
  const carried = withMembers(drawing, selected);
  const ids = new Set(carried.map(({ id }) => id));
  const edges = visible(drawing.edges).filter((edge) => overlaps(camera.view, edgeBox(edge)));
  const attached = edges.filter(({ source, target }) => ids.has(source) !== ids.has(target));
  const strange = selected.length > 1 ? [] : edges.filter(({ source, target }) => !ids.has(source) && !ids.has(target));
  const others = visible(drawing.nodes).filter(
    (node) => !ids.has(node.id) && isContainer(node) === isContainer(grabbed) && overlaps(camera.view, node),
  );
  const { routing } = drawing.options;
  const coming = forecast(editor, grabbed);

  /** @type {(place: Place) => (typeof edges)[number] | undefined} */
  const edgeAt = (place) => {
    const reach = EDGE_REACH / camera.pose.zoom;
    if (isContainer(grabbed) || others.some((node) => contains(node, place))) return undefined;
    const near = strange.filter((edge) => contains(grown(edgeBox(edge), reach), place));
    return near.find(({ points }) => distanceTo(place, cornersOf(points, routing)) <= reach);
  };

  /**
   * @param {Place} place
   * @param {boolean} loose
   */
  function plan(place, loose) {
    const travel = shiftBetween(start, place);
    const { by, guides } = snap(
      shifted(grabbed, travel),
      isFree(drawing) && !loose ? others : [],
      SNAP_REACH / camera.pose.zoom,
    );
    const move = moveOf(drawing, grabbed, selected, shifted(travel, by));
    const edge = loose ? undefined : edgeAt(place);
    return { move, guides, edge, ops: [...moveOps(drawing, move), ...(edge ? splitOps(edge, grabbed.id) : [])] };
  }

  for (const node of carried) scene.hold(node.id, boxOf(node));
  scene.draw(false);
  return {
    move(place, loose) {
      const { move, guides, edge, ops } = plan(place, loose);
      /** @param {NodeRecord} node */
      const shown = (node) => (ids.has(node.id) ? shifted(boxOf(node), move.shift) : node);
      for (const node of carried) scene.hold(node.id, shown(node));
      const tethers = (scene.preview ? [] : attached).map(({ source, target }) =>
        tether(...[source, target].flatMap((id) => drawing.nodes.get(id) ?? []).map((node) => centreOf(shown(node)))),
      );
      const parent = move.parentOf(grabbed);
      const joined = parent === undefined || parent === grabbed.parent ? undefined : drawing.nodes.get(parent);
      const entered = guide('slot', edge ? routePath(edge.points, routing) : '');
      overlay.showGuides(targetMark(joined), entered, coming.mark, ...guides, ...tethers);
      coming.update(ops);
    },
    drop(place, loose) {
      const { move, edge, ops } = plan(place, loose);
      return edge ? editor.edit(ops) : drop(editor, grabbed, move);
    },
    end() {
      coming.stop();
      scene.release([...ids]);
    },
  };
}
