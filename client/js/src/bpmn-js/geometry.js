// From layoutd's drawing back to a diagram's elements and their diagram data.
import { portBox } from '../geometry.js';
import { boundsOf, boxOf, centreOf, contentsOf, covers, is } from './elements.js';

/** @import { Drawing } from '../drawing.js' */
/** @import { Box, EdgeRecord, NodeRecord } from '../protocol.js' */
/** @import { Element, XY } from './elements.js' */

/** @typedef {Map<Element, Box | XY[]>} Geometry boxes of shapes and labels, and waypoints of connections */

/** @type {(one: unknown, other: unknown) => boolean} */
const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** @param {Element} element */
export const geometryOf = (element) => element.waypoints?.map(({ x, y }) => ({ x, y })) ?? boxOf(element);

/** @type {(box: Box, from: XY, to: XY) => Box} */
const carried = (box, from, to) => ({ ...boxOf(box), x: box.x + to.x - from.x, y: box.y + to.y - from.y });

/**
 * A boundary event goes as its port does, since it seldom sits on the very outline.
 * @param {Element} event
 * @param {NodeRecord} host
 * @param {Geometry} geometry
 */
function placeBoundaryEvent(event, host, geometry) {
  const port = host.ports?.find(({ id }) => id === event.id);
  if (!port || !event.host) return;
  const [from, to] = [portBox({ ...host, ...boxOf(event.host) }, port), portBox(host, port)];
  geometry.set(event, carried(event, from, to));
  if (event.label) geometry.set(event.label, boxOf({ ...carried(event.label, from, to), ...port.label }));
}

/**
 * @param {Element} element
 * @param {NodeRecord | EdgeRecord} record
 * @param {Geometry} geometry
 */
function placeLabel({ label }, { label_x: x, label_y: y }, geometry) {
  if (label && x !== undefined && y !== undefined) geometry.set(label, { ...boxOf(label), x, y });
}

/**
 * A group's frame keeps its margins around what it held.
 * @param {Element} frame
 * @param {Element[]} shapes
 * @param {Geometry} geometry
 */
function refitFrame(frame, shapes, geometry) {
  const held = shapes.filter((shape) => covers(frame, shape) && covers(frame, centreOf(shape)));
  if (!held.length) return;
  const [old, next] = [
    boundsOf(held),
    boundsOf(held.map((shape) => /** @type {Box} */ (geometry.get(shape) ?? shape))),
  ];
  const size = { width: frame.width + next.width - old.width, height: frame.height + next.height - old.height };
  const box = { ...carried(frame, old, next), ...size };
  geometry.set(frame, box);
  const top = (/** @type {Box} */ each) => ({ x: centreOf(each).x, y: each.y });
  if (frame.label) geometry.set(frame.label, carried(frame.label, top(frame), top(box)));
}

/**
 * The ends of an association with a connection or a frame, of which the layout knows nothing, go with their owners.
 * @param {Element} association
 * @param {Geometry} geometry
 */
function carryEnds({ waypoints = [], source, target }, geometry) {
  /** @type {(owner: Element | undefined, point: XY) => XY} */
  const carry = (owner, { x, y }) => {
    const next = owner && geometry.get(owner);
    if (!owner || !next || same(next, geometryOf(owner))) return { x, y };
    if (!Array.isArray(next)) return { x: x + next.x - owner.x, y: y + next.y - owner.y };
    const [one, other] = next.slice((next.length >> 1) - 1);
    return { x: (one.x + other.x) / 2, y: (one.y + other.y) / 2 };
  };
  const owners = { 0: source, [waypoints.length - 1]: target };
  return waypoints.map((point, index) => carry(owners[index], point));
}

/**
 * Diagrams are in whole pixels. What has not changed is left as its author wrote it.
 * @param {Geometry} geometry
 * @param {XY} shift
 * @returns {Geometry}
 */
function changesIn(geometry, shift) {
  const point = (/** @type {XY} */ { x, y }) => ({ x: Math.round(x + shift.x), y: Math.round(y + shift.y) });
  /** @type {(one: any, other: any) => boolean} */
  const isNear = (one, other) =>
    typeof one === 'number'
      ? Math.abs(one - other) < 0.02
      : one.length === other.length && Object.keys(one).every((key) => isNear(one[key], other[key]));
  const changes = new Map();
  for (const [element, next] of geometry) {
    if (!shift.x && !shift.y && isNear(next, geometryOf(element))) continue;
    if (Array.isArray(next)) {
      changes.set(element, next.map(point));
    } else {
      const [near, far] = [point(next), point({ x: next.x + next.width, y: next.y + next.height })];
      changes.set(element, { ...near, width: far.x - near.x, height: far.y - near.y });
    }
  }
  return changes;
}

/**
 * What must change for a plane to show a drawing.
 * @param {Element} root
 * @param {Drawing} drawing
 * @param {XY} [shift]
 * @returns {Geometry}
 */
export function changesFor(root, drawing, shift = { x: 0, y: 0 }) {
  /** @type {Geometry} */
  const geometry = new Map();
  const elements = contentsOf(root);
  for (const element of elements) {
    const record = (element.waypoints ? drawing.edges : drawing.nodes).get(element.id);
    if (!record) continue;
    placeLabel(element, record, geometry);
    geometry.set(element, 'source' in record ? record.points.map(([x, y]) => ({ x, y })) : boxOf(record));
    if ('source' in record) continue;
    for (const event of element.attachers ?? []) placeBoundaryEvent(event, record, geometry);
  }
  const shapes = elements.filter((element) => is(element, 'FlowElement') && !element.waypoints);
  for (const frame of elements.filter((element) => is(element, 'Group'))) refitFrame(frame, shapes, geometry);
  for (const element of elements) {
    if (element.waypoints && !geometry.has(element)) geometry.set(element, carryEnds(element, geometry));
  }
  return changesIn(geometry, shift);
}

/**
 * Writes geometry into elements and their diagram data, without bpmn-js's behaviours, which would move things again.
 * @param {Geometry} geometry
 * @param {{create(type: string, members?: object): any}} moddle
 * @returns {Geometry} what undoes it
 */
export function writeGeometry(geometry, moddle) {
  /** @type {Geometry} */
  const old = new Map();
  for (const [element, next] of geometry) {
    old.set(element, element.waypoints ?? boxOf(element));
    const { di } = element;
    if (Array.isArray(next)) {
      element.waypoints = next;
      di.waypoint = next.map(({ x, y }) => moddle.create('dc:Point', { x, y }));
      continue;
    }
    const owner = element.labelTarget ? (di.label ??= moddle.create('bpmndi:BPMNLabel')) : di;
    const inner = !element.labelTarget && !element.label && di.label?.bounds;
    if (inner) Object.assign(inner, carried(inner, element, next));
    Object.assign((owner.bounds ??= moddle.create('dc:Bounds')), next);
    Object.assign(element, next);
  }
  return old;
}
