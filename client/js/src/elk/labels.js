import { from } from '../geometry.js';

/** @import { Box } from '../protocol.js' */
/** @import { OptionReader } from './options.js' */
/** @import { ElkGraphElement, ElkLabel } from './types.js' */

/** ELK's gap between a node's border and a label inside it. */
export const LABEL_INSET = 5;

/**
 * An element's labels as one block, one above the other. As in ELK, a label without text does not count.
 * @param {ElkGraphElement} element
 */
export function labelStack(element) {
  const labels = (element.labels ?? []).filter((label) => label.text);
  const width = Math.max(0, ...labels.map((label) => label.width ?? 0));
  return { labels, width, height: labels.reduce((sum, label) => sum + (label.height ?? 0), 0) };
}

/**
 * `elk.nodeLabels.placement`, of the first label or else its node. `across` and `down` run from 0 to 1.
 * @param {ElkGraphElement} node
 * @param {OptionReader} options
 */
export function labelPlacement(node, options) {
  /** @param {ElkLabel | undefined} element */
  const read = (element) => element && options.read(element, 'nodeLabels.placement', (value) => value);
  const words = read(node.labels?.[0]) ?? read(node);
  if (!words) return undefined;
  return {
    outside: words.includes('OUTSIDE'),
    across: words.includes('H_LEFT') ? 0 : words.includes('H_RIGHT') ? 1 : 0.5,
    down: words.includes('V_TOP') ? 0 : words.includes('V_BOTTOM') ? 1 : 0.5,
  };
}

/**
 * Places an element's labels within a box.
 * @param {ElkGraphElement} element
 * @param {Box} box
 * @param {{across: number, down: number}} [alignment]
 */
export function placeLabels(element, box, { across, down } = { across: 0.5, down: 0.5 }) {
  const stack = labelStack(element);
  let y = box.y + down * (box.height - stack.height);
  for (const label of stack.labels) {
    Object.assign(label, { x: box.x + across * (box.width - (label.width ?? 0)), y });
    y += label.height ?? 0;
  }
}

/**
 * An edge's labels by `elk.edgeLabels.placement`, each kind as an element of its own.
 * @param {ElkGraphElement} edge
 * @param {OptionReader} options
 */
export function edgeLabels(edge, options) {
  /** @type {Record<'middle' | 'source' | 'target', {labels: ElkLabel[]}>} */
  const kinds = { middle: { labels: [] }, source: { labels: [] }, target: { labels: [] } };
  const choices = { CENTER: kinds.middle, TAIL: kinds.source, HEAD: kinds.target };
  for (const label of edge.labels ?? []) {
    (options.choice(label, 'edgeLabels.placement', choices) ?? kinds.middle).labels.push(label);
  }
  return kinds;
}

/**
 * The room that an element's labels ask for. One without a size still gets a place, as in ELK.
 * @param {ElkGraphElement} element
 */
export function roomFor(element) {
  const { labels, width, height } = labelStack(element);
  if (!labels.length) return undefined;
  return { text: labels.map(({ text }) => text).join('\n'), width: width || 1, height: height || 1 };
}

/**
 * Puts labels where layoutd left room for them, if it did.
 * @param {ElkGraphElement} element
 * @param {Partial<Box> | undefined} room
 * @param {{x: number, y: number}} origin
 */
export function placeInRoom(element, { x, y, width = 0, height = 0 } = {}, origin) {
  if (x !== undefined && y !== undefined) placeLabels(element, { ...from({ x, y }, origin), width, height });
}
