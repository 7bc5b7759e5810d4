import { animate, mixMembers, stopAnimating } from './motion.js';
import { centreOf, contains, grown } from './space.js';

/** @import { Box } from '../../js/src/protocol.js' */
/** @import { Place } from './space.js' */

/** @typedef {{x: number, y: number, zoom: number}} Pose a point of the drawing is at `point * zoom + (x, y)` */

const LEAST_ZOOM = 0.001;
const MOST_ZOOM = 4;
const MOST_FITTED_ZOOM = 1.25;
const FIT_MARGIN = 56;
const READABLE_ZOOM = 0.5;

/** Which part of the drawing the canvas shows. */
export class Camera {
  /** @type {Pose} */
  pose = { x: 0, y: 0, zoom: 1 };
  /** True until the user pans or zooms, and again after a fit. */
  fitted = true;
  #element;
  #onMove;

  /**
   * @param {HTMLElement} element
   * @param {() => void} onMove
   */
  constructor(element, onMove) {
    this.#element = element;
    this.#onMove = onMove;
    this.frame = element.getBoundingClientRect();
    new ResizeObserver(() => {
      this.frame = element.getBoundingClientRect();
      onMove();
    }).observe(element);
  }

  /** The part of the drawing that is in view. */
  get view() {
    const { x, y, zoom } = this.pose;
    return { x: -x / zoom, y: -y / zoom, width: this.frame.width / zoom, height: this.frame.height / zoom };
  }

  /** @param {{clientX: number, clientY: number}} pointer */
  placeOf({ clientX, clientY }) {
    const { left, top } = this.#element.getBoundingClientRect();
    const { x, y, zoom } = this.pose;
    return { x: (clientX - left - x) / zoom, y: (clientY - top - y) / zoom };
  }

  /**
   * From the canvas's top-left corner.
   * @param {Place} place
   */
  toScreen({ x, y }) {
    return { x: x * this.pose.zoom + this.pose.x, y: y * this.pose.zoom + this.pose.y };
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.#go({ ...this.pose, x: this.pose.x + dx, y: this.pose.y + dy }, false);
  }

  /**
   * @param {number} factor
   * @param {{about?: Place, glide?: boolean}} how `about` stays where it is on the screen
   */
  zoomBy(factor, { about = centreOf(this.view), glide = false }) {
    const zoom = Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, this.pose.zoom * factor));
    const fixed = this.toScreen(about);
    this.#go({ x: fixed.x - about.x * zoom, y: fixed.y - about.y * zoom, zoom }, glide);
  }

  /**
   * @param {Box} box
   * @param {boolean} [glide]
   */
  fit(box, glide = true) {
    this.frame = this.#element.getBoundingClientRect(); // The observer may not have been told yet.
    const { width, height } = this.frame;
    const zoom = Math.min((width - FIT_MARGIN) / box.width, (height - 2 * FIT_MARGIN) / box.height, MOST_FITTED_ZOOM);
    this.#go(this.#centredOn(box, Math.max(LEAST_ZOOM, zoom)), glide);
    this.fitted = true;
  }

  /**
   * Moves only if the box cannot be read where it is.
   * @param {Box} box
   */
  reveal(box) {
    const { zoom } = this.pose;
    if (zoom < READABLE_ZOOM) this.#go(this.#centredOn(box, 1), true);
    else if (!contains(grown(this.view, -16 / zoom), box)) this.#go(this.#centredOn(box, zoom), true);
  }

  /**
   * @param {Box} box
   * @param {number} zoom
   */
  #centredOn(box, zoom) {
    const { x, y } = centreOf(box);
    return { x: this.frame.width / 2 - x * zoom, y: this.frame.height / 2 - y * zoom, zoom };
  }

  /**
   * @param {Pose} to
   * @param {boolean} glide
   */
  #go(to, glide) {
    const from = this.pose;
    /** @param {number} progress */
    const step = (progress) => {
      this.pose = mixMembers(from, to, progress);
      this.#onMove();
    };
    this.fitted = false;
    stopAnimating(this);
    if (glide) animate(this, step);
    else step(1);
  }
}
