// Between a graphlib graph with dagre's attributes and layoutd's records.
import { from } from '../geometry.js';

/** @import { Drawing } from '../drawing.js' */
/** @import { Direction, EdgeInput, EdgeRecord, GraphInput, NodeInput, Point } from '../protocol.js' */

/**
 * @typedef {{v: string, w: string, name?: string}} EdgeKey
 * @typedef {object} Graphlib as much of it as is used
 * @property {() => any} graph
 * @property {(label: any) => unknown} setGraph
 * @property {() => string[]} nodes
 * @property {(id: string) => any} node
 * @property {(id: string, label: any) => unknown} setNode
 * @property {(id: string) => string | undefined | void} parent
 * @property {() => EdgeKey[]} edges
 * @property {(edge: any) => any} edge
 * @property {(edge: any, label: any) => unknown} setEdge
 */

/** @type {Record<string, 'longest_path' | 'network_simplex'>} */
const RANKERS = { 'longest-path': 'longest_path', 'network-simplex': 'network_simplex' };

/** graphlib allows the empty id, and layoutd does not. */
const nodeId = (/** @type {string} */ id) => `:${id}`;
const edgeId = (/** @type {EdgeKey} */ { v, w, name }) => JSON.stringify([v, w, name]);

/**
 * dagre reads attributes in any case, and numbers from text too.
 * @param {object | undefined} label
 */
function attributesOf(label) {
  const all = new Map(Object.entries(label ?? {}).map(([key, value]) => [key.toLowerCase(), value]));
  return {
    word: (/** @type {string} */ name) => all.get(name)?.toString(),
    number: (/** @type {string} */ name) =>
      Number.isFinite(Number(all.get(name) ?? NaN)) ? Number(all.get(name)) : undefined,
  };
}

/**
 * @param {Graphlib} graph
 * @param {EdgeKey} key
 * @returns {EdgeInput}
 */
function edgeRecord(graph, key) {
  const { number } = attributesOf(graph.edge(key));
  const [width, height] = [number('width'), number('height')];
  return {
    ...{ id: edgeId(key), source: nodeId(key.v), target: nodeId(key.w) },
    ...{ min_length: number('minlen'), weight: number('weight') },
    ...(width && height && { label_width: width, label_height: height }),
  };
}

/**
 * The direction and gaps of the graph or a cluster. Without a direction, a cluster has those around it.
 * @param {object | undefined} label
 */
function flowOf(label) {
  const { word, number } = attributesOf(label);
  const direction = /** @type {Direction | undefined} */ (word('rankdir')?.toUpperCase().replace('TD', 'TB'));
  const [node_spacing, layer_spacing] = [number('nodesep'), number('ranksep')];
  return direction && { direction, node_spacing, layer_spacing };
}

/**
 * With dagre's defaults.
 * @param {Graphlib} graph
 * @returns {GraphInput}
 */
export function toRequest(graph) {
  const parents = new Set(graph.nodes().map((id) => graph.parent(id)));
  /** @type {NodeInput[]} */
  const nodes = graph.nodes().map((id) => {
    const [{ number }, parent] = [attributesOf(graph.node(id)), graph.parent(id)];
    const size = { width: number('width') ?? 0, height: number('height') ?? 0 };
    return {
      id: nodeId(id),
      parent: typeof parent === 'string' ? nodeId(parent) : undefined,
      ...(parents.has(id) ? { kind: 'group', padding: 25, ...flowOf(graph.node(id)) } : size),
    };
  });
  const { word, number } = attributesOf(graph.graph());
  return {
    nodes,
    edges: graph.edges().map((key) => edgeRecord(graph, key)),
    options: {
      direction: flowOf(graph.graph())?.direction ?? 'TB',
      routing: 'polyline',
      ...{ node_spacing: number('nodesep') ?? 50, layer_spacing: number('ranksep') ?? 50 },
      edge_spacing: number('edgesep') ?? 20,
      layering: RANKERS[word('ranker') ?? ''] ?? 'auto',
      cycle_breaking: word('acyclicer') === 'greedy' ? 'greedy' : 'auto',
    },
  };
}

/**
 * dagre gives three points at least, and programs that smooth them rely on it.
 * @param {Point[]} points
 * @returns {Point[]}
 */
function withMiddle(points) {
  const [start, end] = points;
  return points.length === 2 ? [start, [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2], end] : points;
}

/**
 * dagre's `x` and `y` are centres, and start at the margins.
 * @param {Graphlib} graph
 * @param {Drawing} drawing
 * @param {{x: number, y: number}} [earlierCorner] the last call's result, which is kept until the drawing outgrows it
 */
export function writeResult(graph, { nodes, edges, bounds }, earlierCorner = { x: Infinity, y: Infinity }) {
  const { number } = attributesOf(graph.graph());
  const margin = { x: number('marginx') ?? 0, y: number('marginy') ?? 0 };
  const corner = {
    x: Math.min(earlierCorner.x, bounds.x - margin.x),
    y: Math.min(earlierCorner.y, bounds.y - margin.y),
  };
  const at = (/** @type {number} */ x, /** @type {number} */ y) => from({ x, y }, corner);

  for (const id of graph.nodes()) {
    const record = nodes.get(nodeId(id));
    if (!record) continue;
    const { x, y, width, height } = record;
    if (!graph.node(id)) graph.setNode(id, {});
    Object.assign(graph.node(id), at(x + width / 2, y + height / 2), record.kind === 'group' && { width, height });
  }
  for (const key of graph.edges()) {
    const record = /** @type {EdgeRecord | undefined} */ (edges.get(edgeId(key)));
    if (!record) continue;
    const { points, label_x: x, label_y: y = 0, label_width: width = 0, label_height: height = 0 } = record;
    if (!graph.edge(key)) graph.setEdge(key, {});
    const route = { points: withMiddle(points).map((point) => at(...point)) };
    Object.assign(graph.edge(key), route, x !== undefined && at(x + width / 2, y + height / 2));
  }

  const far = at(bounds.x + bounds.width + margin.x, bounds.y + bounds.height + margin.y);
  if (!graph.graph()) graph.setGraph({});
  Object.assign(graph.graph(), { width: far.x, height: far.y });
  return corner;
}
