// bpmn-js's elements, as far as this module reads them. It imports nothing of bpmn-js, so it fits any recent version.

/** @import { Box } from '../protocol.js' */

/**
 * @typedef {{x: number, y: number}} XY
 * @typedef {Box & Links & {id: string, type: string, businessObject: any, di: any}} Element
 * @typedef {object} Links
 * @property {Element} [parent]
 * @property {Element[]} [children]
 * @property {Element} [host] of a boundary event
 * @property {Element[]} [attachers]
 * @property {Element} [label]
 * @property {Element} [labelTarget]
 * @property {Element} [source]
 * @property {Element} [target]
 * @property {XY[]} [waypoints]
 * @property {boolean} [collapsed]
 * @property {boolean} [hidden]
 */

/**
 * @param {Element | undefined} element
 * @param {string} type without its prefix
 */
export const is = (element, type) => !!element?.businessObject?.$instanceOf(`bpmn:${type}`);

/** @type {(box: Box) => Box} */
export const boxOf = ({ x, y, width, height }) => ({ x, y, width, height });

/** @type {(box: Box) => XY} */
export const centreOf = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

/** @type {(box: Box, point: XY) => boolean} */
export const covers = (box, { x, y }) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;

/** @param {Box[]} boxes */
export function boundsOf(boxes) {
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  return { x, y, width: right - x, height: Math.max(...boxes.map((box) => box.y + box.height)) - y };
}

/**
 * All that is shown inside an element, parents first, without labels.
 * @param {Element} container
 * @returns {Element[]}
 */
export function contentsOf(container) {
  const shown = (container.children ?? []).filter((child) => !child.hidden && !child.labelTarget);
  return shown.flatMap((child) => [child, ...contentsOf(child)]);
}

/**
 * @param {Element} element
 * @returns {Element}
 */
export const rootOf = (element) => (element.parent ? rootOf(element.parent) : element);
