// ELK's ports stand outside the border and layoutd's straddle it, so ELK's is the outer half of one twice as thick.
import { portBox, round } from '../geometry.js';
import { labelStack, placeInRoom, placeLabels, roomFor } from './labels.js';

/** @import { NodeRecord, Port, Side } from '../protocol.js' */
/** @import { OptionReader } from './options.js' */
/** @import { ElkInput, ElkPort } from './types.js' */

/** @type {Record<string, Side>} */
const SIDES = { WEST: 'left', EAST: 'right', NORTH: 'top', SOUTH: 'bottom' };
const RULES = {
  ...{ UNDEFINED: 'side', FREE: 'side', FIXED_SIDE: 'side', FIXED_ORDER: 'order' },
  ...{ FIXED_POS: 'place', FIXED_RATIO: 'place' },
};
/** ELK's gap between a port and its label. */
const LABEL_GAP = 1;

/** @param {Side} side */
const isLevel = (side) => side === 'top' || side === 'bottom';

/**
 * How far a port, where it was given, reaches beyond each side of its node.
 * @param {ElkInput} node
 * @param {ElkPort} port
 * @returns {Record<Side, number>}
 */
function reaches(node, { x = 0, y = 0, width = 0, height = 0 }) {
  return { left: -x, right: x + width - (node.width ?? 0), top: -y, bottom: y + height - (node.height ?? 0) };
}

/**
 * @param {ElkInput} node
 * @param {ElkPort} port
 * @param {Side} side
 */
function givenOffset(node, { x = 0, y = 0, width = 0, height = 0 }, side) {
  const [middle, length] = isLevel(side) ? [x + width / 2, node.width] : [y + height / 2, node.height];
  return length ? Math.min(1, Math.max(0, middle / length)) : 0.5;
}

/**
 * As in ELK, a port with a fixed position and no side stays on the very spot, and one with a side goes to that border.
 * @param {ElkInput} node
 * @param {ElkPort} port
 * @param {OptionReader} options
 */
function staysPut(node, port, options) {
  const isFixed = options.choice(node, 'portConstraints', RULES) === 'place';
  return isFixed && !node.children?.length && !options.choice(port, 'port.side', SIDES);
}

/**
 * @param {ElkPort} port
 * @param {Side} side
 * @param {OptionReader} options
 */
function usualReach(port, side, options) {
  return ((isLevel(side) ? port.height : port.width) ?? 0) + (options.number(port, 'port.borderOffset') ?? 0);
}

/**
 * @param {ElkInput} node
 * @param {OptionReader} options
 */
function hasLabelsInside(node, options) {
  return options.read(node, 'portLabels.placement', (value) => value)?.includes('INSIDE');
}

/**
 * @param {ElkInput} node
 * @param {ElkPort} port
 * @param {OptionReader} options
 * @param {(port: string) => Side} sideByFlow
 * @returns {Port}
 */
function portRecord(node, port, options, sideByFlow) {
  const id = String(port.id);
  const isFixed = options.choice(node, 'portConstraints', RULES) === 'place';
  const given = reaches(node, port);
  const nearest = Object.values(SIDES).reduce((best, next) => (given[next] > given[best] ? next : best));
  const side = options.choice(port, 'port.side', SIDES) ?? (isFixed ? nearest : sideByFlow(id));

  const keepsReach = options.number(port, 'port.borderOffset') === undefined && staysPut(node, port, options);
  const thickness = 2 * (keepsReach ? given[side] : usualReach(port, side, options));
  const [width = 0, height = 0] = isLevel(side) ? [port.width, thickness] : [thickness, port.height];

  // ELK spreads a plain node's ports evenly, and lets a compound node's follow their edges.
  const place = isFixed ? { offset: givenOffset(node, port, side) } : node.children?.length && { sliding: true };
  const label = labelStack(port).width > 0 && !hasLabelsInside(node, options) ? roomFor(port) : undefined;
  return { id, side, label, ...place, ...(width > 0 && height > 0 && { width, height }) };
}

/**
 * @param {ElkInput} node
 * @param {OptionReader} options
 * @param {(port: string) => Side} sideByFlow
 * @returns {Port[] | undefined}
 */
export function portsOf(node, options, sideByFlow) {
  const isOrdered = options.choice(node, 'portConstraints', RULES) === 'order';
  const ports = (node.ports ?? []).map((element, position) => {
    const port = portRecord(node, element, options, sideByFlow);
    // ELK counts ports clockwise.
    const index = options.number(element, 'port.index') ?? position;
    return { port, rank: isOrdered && (port.side === 'bottom' || port.side === 'left') ? -index : index };
  });
  return ports.length ? ports.sort((a, b) => a.rank - b.rank).map(({ port }) => port) : undefined;
}

/**
 * Where ELK has a port's labels, from the port's corner. No room is kept for them there.
 * @param {ElkPort} port
 * @param {Side} side
 * @param {boolean | undefined} isInside
 */
function usualLabelBox(port, side, isInside) {
  const { width = 0, height = 0 } = port;
  const stack = labelStack(port);
  const before = { x: -stack.width - LABEL_GAP, y: -stack.height - LABEL_GAP };
  const after = { x: width + LABEL_GAP, y: height + LABEL_GAP };
  if (!isInside) return { ...stack, x: side === 'left' ? before.x : after.x, y: side === 'top' ? before.y : after.y };
  const middle = { x: (width - stack.width) / 2, y: (height - stack.height) / 2 };
  const inward = side === 'left' || side === 'top' ? after : before;
  return { ...stack, ...middle, ...(isLevel(side) ? { y: inward.y } : { x: inward.x }) };
}

/**
 * @param {ElkPort} element
 * @param {ElkInput} owner
 * @param {NodeRecord} node
 * @param {OptionReader} options
 */
export function placePort(element, owner, node, options) {
  const port = /** @type {Port} */ (node.ports?.find(({ id }) => id === String(element.id)));
  const { x = 0, y = 0, width = 0, height = 0 } = element;
  const box = portBox(node, port);
  const reach = usualReach(element, port.side, options);
  const place = {
    x:
      { left: -reach, right: node.width + reach - width }[String(port.side)] ??
      box.x + (box.width - width) / 2 - node.x,
    y:
      { top: -reach, bottom: node.height + reach - height }[String(port.side)] ??
      box.y + (box.height - height) / 2 - node.y,
  };
  const corner = staysPut(owner, element, options) ? { x, y } : { x: round(place.x), y: round(place.y) };
  Object.assign(element, corner, { width, height });

  if (port.label) placeInRoom(element, port.label, { x: node.x + corner.x, y: node.y + corner.y });
  else placeLabels(element, usualLabelBox(element, port.side, hasLabelsInside(owner, options)));
}
