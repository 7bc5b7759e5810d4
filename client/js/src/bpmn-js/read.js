// From one plane of a diagram to layoutd's records, with all of its geometry.
import { boxOf, centreOf, contentsOf, covers, is } from './elements.js';

/** @import { EdgeInput, NodeInput, Options, Point, Port, Side } from '../protocol.js' */
/** @import { Element } from './elements.js' */

/** @typedef {{nodes: Map<string, NodeInput>, edges: Map<string, EdgeInput>, options: Partial<Options>}} Picture */

/** @type {Partial<Options>} bpmn-js leaves 50 pixels after a shape. */
const LOOK = { routing: 'orthogonal', layer_spacing: 50, node_spacing: 30, edge_spacing: 15, pool_spacing: 60 };
/** As bpmn-js draws and sizes them. */
const LANE = { kind: /** @type {const} */ ('lane'), header: 30, padding: 20, min_height: 60, min_width: 60 };
const SUB_PROCESS = { kind: /** @type {const} */ ('group'), header: 10, padding: 20 };

/** @param {Element} element */
const isOpen = (element) => is(element, 'SubProcess') && !element.collapsed;

/** @param {Element} element a BPMN group is only a frame, drawn over what it likes */
const isNode = (element) => !element.waypoints && !element.host && !is(element, 'Group');

/** @param {Element} element */
function labelMembers({ label }) {
  if (!label || label.hidden || !label.width || !label.height) return undefined;
  return { label_x: label.x, label_y: label.y, label_width: label.width, label_height: label.height };
}

/**
 * @param {Element} event
 * @param {Element} host
 * @returns {Port}
 */
function portOf(event, host) {
  const { x, y } = centreOf(event);
  /** @type {[Side, number][]} */
  const distances = [
    ['bottom', Math.abs(host.y + host.height - y)],
    ['top', Math.abs(host.y - y)],
    ['right', Math.abs(host.x + host.width - x)],
    ['left', Math.abs(host.x - x)],
  ];
  const [side] = distances.reduce((best, next) => (next[1] < best[1] ? next : best));
  const share = side === 'top' || side === 'bottom' ? (x - host.x) / host.width : (y - host.y) / host.height;
  return {
    ...{ id: event.id, side, offset: Math.min(1, Math.max(0, share)), width: event.width, height: event.height },
    label: labelMembers(event) && event.label && boxOf(event.label),
  };
}

/**
 * bpmn-js keeps a lane's members beside it, as children of the pool.
 * @param {Element} element
 * @param {(lane: Element, member: Element) => boolean} holds
 */
function parentOf(element, holds) {
  let { parent } = element;
  if (is(element, 'Lane')) return parent?.parent && parent;
  const isOutside = parent?.parent && !is(element, 'FlowNode') && !covers(parent, centreOf(element));
  if (isOutside) parent = undefined;
  for (let lane = parent; lane; lane = lane.children?.find((child) => is(child, 'Lane') && holds(child, element))) {
    parent = lane;
  }
  return parent?.parent && parent;
}

/** @type {(lane: Element, member: Element) => boolean} */
export const liesIn = (lane, member) => covers(lane, centreOf(member));

/**
 * For a diagram whose geometry means nothing yet. A note or a data object joins what it is tied to.
 * @type {(lane: Element, member: Element & {incoming?: Element[], outgoing?: Element[]}) => boolean}
 */
export function isListedIn(lane, member) {
  const partner = is(member, 'FlowNode') ? member : (member.incoming?.[0]?.source ?? member.outgoing?.[0]?.target);
  const lists = (/** @type {Element} */ each) =>
    each.businessObject.flowNodeRef?.includes((partner?.host ?? partner)?.businessObject);
  return [lane, ...contentsOf(lane)].some(lists);
}

/**
 * @param {Element} element
 * @param {boolean} isUpright
 * @returns {Partial<NodeInput>}
 */
function kindOf(element, isUpright) {
  if (is(element, 'Participant') || is(element, 'Lane'))
    return { ...LANE, index: Math.round(isUpright ? element.x : element.y) };
  if (isOpen(element)) return SUB_PROCESS;
  const label = labelMembers(element);
  const shape = is(element, 'Event') ? 'ellipse' : is(element, 'Gateway') ? 'diamond' : 'box';
  return { shape, ...(label && { ...label, label_outside: true }) };
}

/**
 * @param {Element} connection
 * @returns {EdgeInput}
 */
function edgeOf(connection) {
  const { id, source, target, waypoints = [] } = connection;
  return {
    id,
    source: (source?.host ?? source)?.id ?? '',
    target: (target?.host ?? target)?.id ?? '',
    source_port: source?.host && source.id,
    target_port: target?.host && target.id,
    weak: !is(connection, 'SequenceFlow'),
    points: waypoints.map(({ x, y }) => /** @type {Point} */ ([x, y])),
    ...labelMembers(connection),
  };
}

/**
 * @param {Element} root
 * @param {(lane: Element, member: Element) => boolean} [holds]
 * @returns {Picture}
 */
export function readPlane(root, holds = liesIn) {
  const elements = contentsOf(root);
  const isUpright = elements.some((element) => element.di?.isHorizontal === false && element.height > element.width);
  /** @type {Picture} */
  const picture = { nodes: new Map(), edges: new Map(), options: { ...LOOK, direction: isUpright ? 'TB' : 'LR' } };
  for (const element of elements.filter(isNode)) {
    const ports = element.attachers?.filter((event) => !event.labelTarget).map((event) => portOf(event, element));
    picture.nodes.set(element.id, {
      ...{ id: element.id, parent: parentOf(element, holds)?.id, ...boxOf(element) },
      ...kindOf(element, isUpright),
      ...(ports?.length && { ports }),
    });
  }
  const edges = elements.filter((element) => element.waypoints).map(edgeOf);
  for (const edge of edges) {
    if (picture.nodes.has(edge.source) && picture.nodes.has(edge.target)) picture.edges.set(edge.id ?? '', edge);
  }
  return picture;
}
