// Animation: one frame loop for everything that moves, and the in-betweens of boxes.
import { mix } from '../model/routes.js';

export const MOVE_MS = 320;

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

/**
 * @template {{[Member in keyof T]: number}} T
 * @param {T} from
 * @param {T} to
 * @param {number} progress
 */
export function mixMembers(from, to, progress) {
  return /** @type {T} */ (
    Object.fromEntries(
      Object.entries(to).map(([key, value]) => [key, mix(from[/** @type {keyof T} */ (key)], value, progress)]),
    )
  );
}
