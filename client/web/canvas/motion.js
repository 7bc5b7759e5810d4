// Animation: one frame loop for everything that moves, and the in-betweens of boxes and routes.

/** @import { Point } from '../../js/src/protocol.js' */

export const MOVE_MS = 320;
const SAMPLES_A_CURVE = 8;
const SAMPLES_A_ROUTE = 32;

const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');

/** @type {Map<object, {start: number, step: (progress: number) => void}>} */
const running = new Map();
let frameWanted = false;

function frame() {
  const now = performance.now();
  for (const [owner, { start, step }] of [...running]) {
    const time = Math.min(1, (now - start) / MOVE_MS);
    if (time === 1) running.delete(owner);
    step(1 - (1 - time) ** 3);
  }
  frameWanted = running.size > 0;
  if (frameWanted) requestAnimationFrame(frame);
}

/**
 * Calls `step` with a progress that rises from 0 to exactly 1. It replaces the owner's earlier animation.
 * @param {object} owner
 * @param {(progress: number) => void} step
 */
export function animate(owner, step) {
  step(reducedMotion.matches ? 1 : 0);
  if (reducedMotion.matches) return;
  running.set(owner, { start: performance.now(), step });
  if (!frameWanted) requestAnimationFrame(frame);
  frameWanted = true;
}

/** @param {object} owner */
export const stopAnimating = (owner) => void running.delete(owner);

/** @type {(from: number, to: number, progress: number) => number} */
const mix = (from, to, progress) => (progress === 1 ? to : from + (to - from) * progress);

/**
 * @template {Record<string, number>} T
 * @param {T} from
 * @param {T} to
 * @param {number} progress
 */
export function mixMembers(from, to, progress) {
  return /** @type {T} */ (Object.fromEntries(Object.keys(to).map((key) => [key, mix(from[key], to[key], progress)])));
}

/** @type {(from: Point, to: Point, progress: number) => Point} */
export const mixPoints = (from, to, progress) => [mix(from[0], to[0], progress), mix(from[1], to[1], progress)];

/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * Corners that follow a chain of cubic Béziers.
 * @param {Point[]} controls
 */
export function flatten(controls) {
  const corners = [controls[0]];
  for (let first = 0; first + 3 < controls.length; first += 3) {
    for (let sample = 1; sample <= SAMPLES_A_CURVE; sample++) {
      let level = controls.slice(first, first + 4);
      while (level.length > 1) level = level.slice(1).map((to, i) => mixPoints(level[i], to, sample / SAMPLES_A_CURVE));
      corners.push(level[0]);
    }
  }
  return corners;
}

/**
 * A fixed number of evenly spaced points on a route, so that any route can turn into any other.
 * @param {Point[]} points
 * @param {boolean} curved
 */
export function resample(points, curved) {
  const corners = curved ? flatten(points) : points;
  const reached = [0];
  for (let i = 1; i < corners.length; i++) reached.push(reached[i - 1] + distance(corners[i - 1], corners[i]));
  let end = 1;
  return Array.from({ length: SAMPLES_A_ROUTE + 1 }, (_, sample) => {
    const wanted = (reached[reached.length - 1] * sample) / SAMPLES_A_ROUTE;
    while (end < corners.length - 1 && reached[end] < wanted) end++;
    const share = (wanted - reached[end - 1]) / (reached[end] - reached[end - 1] || 1);
    return mixPoints(corners[end - 1], corners[end], share);
  });
}
