// The geometry of an edge's route, and the ways in which a hand can reshape it.
import { FLOW, beyond, centreOf } from './space.js';

/** @import { Box, Options, Point } from '../../js/src/protocol.js' */
/** @import { Place } from './space.js' */

/** @typedef {Options['routing']} Routing */
/** @typedef {{place: Place, corner?: boolean, reshape(to: Place): Point[]}} Bend a place by which a route is dragged */

const SAMPLES_A_CURVE = 8;
/** In pixels: how far a route leaves its node before a bend, and how near to straight counts as straight. */
const STUB = 16;
const STRAIGHT_ENOUGH = 4;

/** @type {(from: number, to: number, progress: number) => number} */
export const mix = (from, to, progress) => (progress === 1 ? to : from + (to - from) * progress);

/** @type {(from: Point, to: Point, progress: number) => Point} */
export const mixPoints = (from, to, progress) => [mix(from[0], to[0], progress), mix(from[1], to[1], progress)];

/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(point: Point) => Place} */
export const placeOf = ([x, y]) => ({ x, y });

/**
 * @param {Point[]} controls of one Bézier curve
 * @param {number} share
 */
function onCurve(controls, share) {
  let level = controls;
  while (level.length > 1) level = level.slice(1).map((to, i) => mixPoints(level[i], to, share));
  return level[0];
}

/**
 * Corners that follow a route.
 * @param {Point[]} points
 * @param {Routing} routing
 */
export function cornersOf(points, routing) {
  if (routing !== 'spline' || points.length % 3 !== 1) return points;
  const corners = [points[0]];
  for (let first = 0; first + 3 < points.length; first += 3) {
    for (let sample = 1; sample <= SAMPLES_A_CURVE; sample++) {
      corners.push(onCurve(points.slice(first, first + 4), sample / SAMPLES_A_CURVE));
    }
  }
  return corners;
}

/**
 * Evenly spaced points on a route, from end to end.
 * @param {Point[]} points
 * @param {Routing} routing
 * @param {number} pieces
 */
export function resample(points, routing, pieces) {
  const corners = cornersOf(points, routing);
  const reached = [0];
  for (let i = 1; i < corners.length; i++) reached.push(reached[i - 1] + distance(corners[i - 1], corners[i]));
  let end = 1;
  return Array.from({ length: pieces + 1 }, (_, sample) => {
    const wanted = (reached[reached.length - 1] * sample) / pieces;
    while (end < corners.length - 1 && reached[end] < wanted) end++;
    const share = (wanted - reached[end - 1]) / (reached[end] - reached[end - 1] || 1);
    return mixPoints(corners[end - 1], corners[end], share);
  });
}

/** @type {(points: Point[], routing: Routing) => Place} */
export const middleOf = (points, routing) => placeOf(resample(points, routing, 2)[1]);

/**
 * @param {Place} place
 * @param {Point[]} corners
 */
export function distanceTo({ x, y }, corners) {
  return corners.slice(1).reduce((least, to, i) => {
    const from = corners[i];
    const along =
      ((x - from[0]) * (to[0] - from[0]) + (y - from[1]) * (to[1] - from[1])) / (distance(from, to) ** 2 || 1);
    return Math.min(least, distance([x, y], mixPoints(from, to, Math.max(0, Math.min(1, along)))));
  }, Infinity);
}

/**
 * The simplest route between two boxes, whatever is in its way.
 * @param {Box} source
 * @param {Box} target
 * @param {Options} options
 * @returns {Point[]}
 */
export function directRoute(source, target, { direction, routing }) {
  const axis = FLOW[direction].x ? 'x' : 'y';
  const sign = Math.sign(centreOf(target)[axis] - centreOf(source)[axis]) || 1;
  const from = beyond(source, { x: 0, y: 0, [axis]: sign }, 0);
  const to = beyond(target, { x: 0, y: 0, [axis]: -sign }, 0);
  const halfway = { [axis]: (from[axis] + to[axis]) / 2 };
  const bends = routing === 'polyline' ? [] : [from, to].map((end) => ({ ...end, ...halfway }));
  return [from, ...bends, to].map(({ x, y }) => [x, y]);
}

/**
 * Without the corners that lie on the way anyhow.
 * @param {Point[]} points
 * @param {number} slack
 */
function simplified(points, slack) {
  const kept = [points[0]];
  for (let i = 1; i < points.length - 1; i++) {
    if (distanceTo(placeOf(points[i]), [kept[kept.length - 1], points[i + 1]]) > slack) kept.push(points[i]);
  }
  return [...kept, points[points.length - 1]];
}

/**
 * Slides one segment sideways. At an end of the route a short piece stays, which holds on to the node.
 * @param {Point[]} points
 * @param {number} i the segment's first point
 * @param {Place} to
 */
function slideSegment(points, i, to) {
  const [start, end] = [points[i], points[i + 1]];
  const axis = Math.abs(end[0] - start[0]) >= Math.abs(end[1] - start[1]) ? 1 : 0;
  const wanted = axis ? to.y : to.x;
  const level = points.find((point) => Math.abs(point[axis] - wanted) < STRAIGHT_ENOUGH)?.[axis] ?? wanted;
  const share = Math.min(1 / 3, STUB / (distance(start, end) || 1));
  const before = i === 0 ? [start, mixPoints(start, end, share)] : points.slice(0, i);
  const after = i + 2 === points.length ? [mixPoints(end, start, share), end] : points.slice(i + 2);
  const slid = [i === 0 ? before[1] : start, i + 2 === points.length ? after[0] : end].map(
    (point) => /** @type {Point} */ (point.with(axis, level)),
  );
  return simplified([...before, ...slid, ...after], 0.01);
}

/**
 * @param {Point[]} points
 * @returns {Bend[]} the joints between the curves, and the middle of each
 */
function curveBends(points) {
  /** @type {(at: Point, moved: number[], gain: number) => Bend} */
  const bend = (at, moved, gain) => ({
    place: placeOf(at),
    corner: gain === 1,
    reshape: ({ x, y }) =>
      points.map((point, i) =>
        moved.includes(i) ? [point[0] + gain * (x - at[0]), point[1] + gain * (y - at[1])] : point,
      ),
  });
  return points.slice(0, -1).flatMap((point, i) => {
    if (i % 3) return [];
    // A cubic's middle moves three quarters as far as its two inner controls.
    const middle = bend(onCurve(points.slice(i, i + 4), 0.5), [i + 1, i + 2], 4 / 3);
    return i ? [bend(point, [i - 1, i, i + 1], 1), middle] : [middle];
  });
}

/**
 * @param {Point[]} points
 * @param {Routing} routing
 * @returns {Bend[]}
 */
export function bendsOf(points, routing) {
  if (routing === 'spline') return curveBends(points);
  return points.slice(0, -1).flatMap((point, i) => {
    const place = placeOf(mixPoints(point, points[i + 1], 0.5));
    if (routing === 'orthogonal') return [{ place, reshape: (to) => slideSegment(points, i, to) }];
    /** @type {(at: number, replaced: number) => Bend['reshape']} */
    const through = (at, replaced) => (to) => simplified(points.toSpliced(at, replaced, [to.x, to.y]), STRAIGHT_ENOUGH);
    const middle = { place, reshape: through(i + 1, 0) };
    return i ? [{ place: placeOf(point), corner: true, reshape: through(i, 1) }, middle] : [middle];
  });
}
