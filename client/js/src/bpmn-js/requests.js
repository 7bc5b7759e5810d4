// What the layout is told of a diagram, and what is left to it.
import { centreOf } from './elements.js';

/** @import { Box, EdgeInput, GraphInput, NodeInput } from '../protocol.js' */
/** @import { Picture } from './read.js' */

/**
 * @typedef {object} Subjects the shapes that an edit is about, by id
 * @property {Map<string, string>} appended by bpmn-js's own guess of a place, each with the shape that it follows
 * @property {Set<string>} inserted dropped on a flow
 * @property {Set<string>} placed where they are meant to be: dropped, expanded or collapsed
 */

/** A shape that was dropped on a flow stays there if it has this much room around it. */
const CLEARANCE = 20;
const PIN = /** @type {const} */ ('pin');
const NO_LABEL_PLACE = { label_x: undefined, label_y: undefined };

/**
 * @param {Picture} picture
 * @returns {GraphInput}
 */
export function asKept({ nodes, edges, options }) {
  return { nodes: [...nodes.values()], edges: [...edges.values()], options: { ...options, arrangement: 'free' } };
}

/** @param {NodeInput} node */
const unplaced = (node) => ({
  ...node,
  ...{ x: undefined, y: undefined, ...NO_LABEL_PLACE },
  ports: node.ports?.map((port) => ({ ...port, label: port.label && { ...port.label, x: undefined, y: undefined } })),
  ...(node.kind && { width: undefined, height: undefined }),
});

/** @param {EdgeInput} edge */
const unrouted = (edge) => ({ ...edge, points: undefined, ...NO_LABEL_PLACE });

/**
 * @param {Picture} picture
 * @returns {GraphInput}
 */
export function asNew({ nodes, edges, options }) {
  return { nodes: [...nodes.values()].map(unplaced), edges: [...edges.values()].map(unrouted), options };
}

/**
 * @param {NodeInput} node
 * @param {Picture} picture
 */
function isCrowded(node, { nodes }) {
  const box = /** @type {Box} */ (node);
  return [...nodes.values()].some((other) => {
    const [one, two] = [centreOf(box), centreOf(/** @type {Box} */ (other))];
    const meetsAcross = Math.abs(one.x - two.x) < (box.width + (other.width ?? 0)) / 2 + CLEARANCE;
    const meetsDown = Math.abs(one.y - two.y) < (box.height + (other.height ?? 0)) / 2 + CLEARANCE;
    return other !== node && !other.kind && meetsAcross && meetsDown;
  });
}

/**
 * The diagram after an edit, for a graph that holds the one before. Only the subjects' geometry is given, so whatever
 * else bpmn-js has moved, stretched or routed on their account is decided anew.
 * @param {Picture} after
 * @param {Picture} before
 * @param {Subjects} subjects
 * @returns {GraphInput}
 */
export function asEdited(after, before, { appended, inserted, placed }) {
  /** @type {(node: NodeInput | undefined) => string | undefined} */
  const parentOf = (node) => {
    const leader = after.nodes.get(appended.get(node?.id ?? '') ?? '');
    return leader ? parentOf(leader) : node?.parent;
  };
  /** @type {(id: string | undefined) => boolean} */
  const isInsidePlaced = (id) => {
    const parent = after.nodes.get(id ?? '')?.parent;
    return parent !== undefined && (placed.has(parent) || isInsidePlaced(parent));
  };
  const nodes = [...after.nodes.values()].map((node) => {
    if (appended.has(node.id)) return { ...unplaced(node), parent: parentOf(node) };
    if (inserted.has(node.id)) return isCrowded(node, after) ? unplaced(node) : node;
    const isGiven = placed.has(node.id) || isInsidePlaced(node.id) || !before.nodes.has(node.id);
    return isGiven ? node : unplaced(node);
  });
  const edges = [...after.edges.values()].map((edge) =>
    isInsidePlaced(edge.source) && isInsidePlaced(edge.target) ? edge : unrouted(edge),
  );
  // Room for an inserted shape is made after it, as bpmn-js's users do with the space tool.
  const leaders = new Set(edges.filter(({ target }) => inserted.has(target)).map(({ source }) => source));
  const constraints = [...leaders].filter((id) => before.nodes.has(id)).map((node) => ({ type: PIN, node }));
  return { nodes, edges, constraints };
}
