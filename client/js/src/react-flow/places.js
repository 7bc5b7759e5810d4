// React Flow measures a position from the parent's corner to the node's origin; layoutd from one origin to the corner.
import { round } from '../geometry.js';
import { sizeOf } from './records.js';

/** @import { Node, NodeOrigin, XYPosition } from '@xyflow/react' */
/** @import { Box, NodeRecord } from '../protocol.js' */
/** @import { Outline } from './outline.js' */

/**
 * @typedef {object} Scene
 * @property {Outline} outline
 * @property {Map<string, NodeRecord>} drawn
 * @property {NodeOrigin} nodeOrigin
 *
 * @typedef {Map<string, XYPosition & Partial<Box>>} Moves
 */

const ZERO = { x: 0, y: 0 };

/**
 * React Flow demands a position, so applications write 0, 0 for none.
 * @param {Node} node
 */
export const hasPosition = ({ position }) => Number.isFinite(position?.x + position?.y) && !!(position.x || position.y);

/**
 * The size that the application has set, if it has.
 * @param {Node} node
 */
function givenSize({ width, height, style }) {
  const size = { width: width ?? style?.width, height: height ?? style?.height };
  return typeof size.width === 'number' && typeof size.height === 'number'
    ? { width: size.width, height: size.height }
    : undefined;
}

/**
 * The position that shows a node where it is drawn.
 * @param {Node} node
 * @param {Box} box
 * @param {XYPosition | undefined} parent its parent's corner
 * @param {NodeOrigin} nodeOrigin
 */
export function positionOf(node, box, parent = ZERO, nodeOrigin) {
  const [across, down] = node.origin ?? nodeOrigin;
  return { x: round(box.x - parent.x + across * box.width), y: round(box.y - parent.y + down * box.height) };
}

/**
 * @param {Node} node
 * @param {boolean} isContainer
 */
function describe(node, isContainer) {
  const size = isContainer ? givenSize(node) : undefined;
  return `${node.position?.x} ${node.position?.y} ${size?.width} ${size?.height}`;
}

/** Which nodes the application or its user has put somewhere, until the layout has heard of it. */
export class Places {
  /** @type {Map<string, string>} each node's place when it was last looked at */
  #seen = new Map();
  /** @type {WeakMap<XYPosition, string>} positions that came from the layout, and so are no news to it */
  #written = new WeakMap();
  /** @type {Map<string, string>} */
  #moved = new Map();

  /**
   * @param {Outline} outline
   * @param {(id: string) => boolean} keepsPosition a new node's position counts, as in the free arrangement
   */
  notice({ laidOut, parents, containers }, keepsPosition) {
    const seen = new Map();
    const isFirst = this.#seen.size === 0;
    /** @type {Node[]} */
    const atZero = [];
    for (const [id, node] of laidOut) {
      const place = describe(node, containers.has(id));
      const before = this.#seen.get(id);
      seen.set(id, place);
      if (place === before || (before && this.#written.get(node.position) === place)) continue;
      if (before ? hasPosition(node) || node.dragging || this.#moved.has(id) : keepsPosition(id) && hasPosition(node)) {
        this.#moved.set(id, place);
        // A member's position means something only once its parent has one.
        for (let above = parents.get(id); above && !this.#seen.has(above.id); above = parents.get(above.id)) {
          this.#moved.set(above.id, seen.get(above.id));
        }
      } else if (isFirst && keepsPosition(id) && node.position && !parents.has(id)) {
        atZero.push(node);
      }
    }
    // A drawing often starts at 0, 0; a pile there is no drawing.
    if (atZero.length === 1 && this.#moved.size) this.#moved.set(atZero[0].id, seen.get(atZero[0].id));
    for (const id of this.#moved.keys()) if (!seen.has(id)) this.#moved.delete(id);
    this.#seen = seen;
  }

  /**
   * Whether it is shown where the application has it.
   * @param {Node} node
   */
  holds(node) {
    return !!(node.dragging || node.resizing) || this.#moved.has(node.id);
  }

  /**
   * How to bring the drawing's places into the application's state. It spares the nodes that move before it runs.
   * @param {Scene} scene
   * @param {boolean} isFree the sizes of containers are then the application's to keep too
   * @returns {(nodes: Node[]) => Node[]} gives the same list if there is nothing to write
   */
  writer({ outline, drawn, nodeOrigin }, isFree) {
    const write = (/** @type {Node} */ node) => {
      const [record, seen] = [drawn.get(node.id), outline.laidOut.get(node.id)];
      const hasMoved = seen && (seen.position?.x !== node.position?.x || seen.position?.y !== node.position?.y);
      if (!record || record.hidden || node.data?.layout === false || hasMoved || this.holds(node)) return node;
      const isContainer = !!record.kind && record.kind !== 'node';
      const position = positionOf(node, record, drawn.get(record.parent ?? ''), nodeOrigin);
      const size = isFree && isContainer && !record.collapsed && { width: record.width, height: record.height };
      const written = { ...node, position, ...size };
      if (describe(written, isContainer) === describe(node, isContainer)) return node;
      this.#written.set(position, describe(written, isContainer));
      return written;
    };
    return (nodes) => {
      const written = nodes.map(write);
      return written.some((node, index) => node !== nodes[index]) ? written : nodes;
    };
  }

  /**
   * `release` lets go of these moves, or of one; a node that has moved on is still held. It says if it did anything.
   * @param {Scene} scene
   * @param {boolean} isFree
   */
  pending(scene, isFree) {
    const moved = new Map(this.#moved);
    /** @type {(only?: string) => boolean} */
    const release = (only) => {
      const ids = (only === undefined ? [...moved.keys()] : [only]).filter(
        (id) => this.#moved.get(id) === moved.get(id),
      );
      return ids.filter((id) => this.#moved.delete(id)).length > 0;
    };
    return { moves: this.#wanted(scene, isFree), release };
  }

  /**
   * Where the moved nodes are. A layered graph takes no place for a container, so there its members are moved.
   * @param {Scene} scene
   * @param {boolean} isFree
   * @returns {Moves}
   */
  #wanted({ outline, drawn, nodeOrigin }, isFree) {
    const wanted = new Map();
    if (!this.#moved.size) return wanted;
    /** @type {Map<string | undefined, XYPosition & {isCarried: boolean}>} */
    const corners = new Map();
    for (const [id, node] of outline.laidOut) {
      const parentId = outline.parents.get(id)?.id;
      const parent = corners.get(parentId) ?? { ...ZERO, isCarried: false };
      const [record, isMoved] = [drawn.get(id), this.#moved.has(id)];
      const isOpen = outline.containers.has(id) && !record?.collapsed;
      const given = isOpen ? givenSize(node) : undefined;
      const { width = 0, height = 0 } = (isFree && given) || (outline.containers.has(id) && record) || sizeOf(node);
      const [across, down] = node.origin ?? nodeOrigin;
      const from = drawn.get(parentId ?? '') ?? ZERO;
      const offset =
        record && !isMoved
          ? { x: record.x - from.x, y: record.y - from.y }
          : { x: (node.position?.x ?? 0) - across * width, y: (node.position?.y ?? 0) - down * height };
      const corner = { x: round(parent.x + offset.x), y: round(parent.y + offset.y) };
      corners.set(id, { ...corner, isCarried: isMoved || parent.isCarried });
      if (isFree ? isMoved : !isOpen && (isMoved || parent.isCarried) && record && !record.hidden) {
        wanted.set(id, { ...corner, ...(isFree && given) });
      }
    }
    return wanted;
  }
}
