// ELK's ports stand outside the border and layoutd's straddle it, so ELK's is the outer half of one twice as thick.
import { portBox } from '../geometry.js';
import { labelStack, placeLabels } from './labels.js';

/** @import { NodeRecord, Port, Side } from '../protocol.js' */
/** @import { OptionReader } from './options.js' */
/** @import { ElkInput, ElkPort } from './types.js' */

/** @type {Record<string, Side>} */
const SIDES = { NORTH: 'top', SOUTH: 'bottom', WEST: 'left', EAST: 'right' };
const RULES = {
  ...{ UNDEFINED: 'side', FREE: 'side', FIXED_SIDE: 'side', FIXED_ORDER: 'order' },
  ...{ FIXED_POS: 'place', FIXED_RATIO: 'place' },
};
/** ELK's gap between a port and its label. */
const LABEL_GAP = 1;

/** @param {Side} side */
const isLevel = (side) => side === 'top' || side === 'bottom';

/** @param {number} value */
const round = (value) => Math.round(value * 100) / 100;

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
 * @param {(port: string) => Side} sideByFlow
 * @returns {Port[] | undefined}
 */
export function portsOf(node, options, sideByFlow) {
  const rule = options.choice(node, 'portConstraints', RULES);
  const ports = (node.ports ?? []).map((port, position) => {
    const id = String(port.id);
    const given = reaches(node, port);
    const nearest = /** @type {Side[]} */ (Object.keys(given)).reduce((best, next) =>
      given[next] > given[best] ? next : best,
    );
    const side = options.choice(port, 'port.side', SIDES) ?? (rule === 'place' ? nearest : sideByFlow(id));
    const thickness =
      2 *
      (options.number(port, 'port.borderOffset') === undefined && staysPut(node, port, options)
        ? given[side]
        : usualReach(port, side, options));
    const [width = 0, height = 0] = isLevel(side) ? [port.width, thickness] : [thickness, port.height];
    // ELK spreads a plain node's ports evenly, and lets a compound node's follow their edges.
    const place =
      rule === 'place' ? { offset: givenOffset(node, port, side) } : node.children?.length && { sliding: true };
    // ELK counts ports clockwise.
    const index = options.number(port, 'port.index') ?? position;
    const rank = rule === 'order' && (side === 'bottom' || side === 'left') ? -index : index;
    return { rank, port: { id, side, ...place, ...(width > 0 && height > 0 && { width, height }) } };
  });
  return ports.length ? ports.sort((a, b) => a.rank - b.rank).map(({ port }) => port) : undefined;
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
  const corner = staysPut(owner, element, options) ? { x, y } : { x: round(place.x) + 0, y: round(place.y) + 0 };
  Object.assign(element, corner, { width, height });

  const stack = labelStack(element);
  placeLabels(element, {
    ...stack,
    x: port.side === 'left' ? -stack.width - LABEL_GAP : width + LABEL_GAP,
    y: port.side === 'top' ? -stack.height - LABEL_GAP : height + LABEL_GAP,
  });
}
