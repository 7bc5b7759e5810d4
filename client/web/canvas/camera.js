import { centreOf, contains, grown } from '../model/space.js';
import { animate, mixMembers, stopAnimating } from './motion.js';

/** @import { Box } from '../../js/src/protocol.js' */
/** @import { Place } from '../model/space.js' */

/** @typedef {{x: number, y: number, zoom: number}} Pose a point of the drawing is at `point * zoom + (x, y)` */

const LEAST_ZOOM = 0.001;
const MOST_ZOOM = 4;
const MOST_FITTED_ZOOM = 1.25;
const FIT_MARGIN = 28;
const EDGE_MARGIN = 8;
const READABLE_ZOOM = 0.5;

/** Which part of the drawing the canvas shows. */
export class Camera {
  /** @type {Pose} */
  pose = { x: 0, y: 0, zoom: 1 };
  /** True until the user pans or zooms, and again after a fit. */
  fitted = true;
  #element;
  #footer;
  #onMove;

  /**
   * @param {HTMLElement} element
   * @param {HTMLElement} footer what floats over the canvas's lower edge
   * @param {() => void} onMove
   */
  constructor(element, footer, onMove) {
    this.#element = element;
    this.#footer = footer;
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

  /**
   * Whether a box is in view, and not under the footer.
   * @param {Box} box
   */
  shows(box) {
    const { zoom } = this.pose;
    return contains(grown({ ...this.view, height: this.#clearHeight / zoom }, -EDGE_MARGIN / zoom), box);
  }

  /** @param {Iterable<Box>} boxes */
  showsAny(boxes) {
    return [...boxes].some((box) => this.shows(box));
  }

  get #clearHeight() {
    return Math.max(this.frame.height / 3, this.#footer.offsetTop);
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
    this.#go(this.#centredOn(box, Math.min(this.#zoomFor(box), MOST_FITTED_ZOOM)), glide);
    this.fitted = true;
  }

  /**
   * Moves only if the box cannot be read where it is.
   * @param {Box} box
   */
  reveal(box) {
    const { zoom } = this.pose;
    if (zoom < READABLE_ZOOM) this.#go(this.#centredOn(box, 1), true);
    else if (!this.shows(box)) this.#go(this.#centredOn(box, zoom), true);
  }

  /**
   * Zooms out no further than it must to bring a box into view.
   * @param {Box} box
   */
  include(box) {
    if (!this.shows(box)) this.#go(this.#centredOn(box, Math.min(this.pose.zoom, this.#zoomFor(box))), true);
  }

  /** @param {Box} box */
  #zoomFor(box) {
    const [width, height] = [this.frame.width - 2 * FIT_MARGIN, this.#clearHeight - 2 * FIT_MARGIN];
    return Math.max(LEAST_ZOOM, Math.min(width / box.width, height / box.height));
  }

  /**
   * @param {Box} box
   * @param {number} zoom
   */
  #centredOn(box, zoom) {
    const { x, y } = centreOf(box);
    return { x: this.frame.width / 2 - x * zoom, y: this.#clearHeight / 2 - y * zoom, zoom };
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
