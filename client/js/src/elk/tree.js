import { LayoutdError } from '../error.js';

/** @import { ElkEdge, ElkGraphElement, ElkInput } from './types.js' */

/**
 * @typedef {{id: string, element: ElkInput, parent?: TreeNode, depth: number}} TreeNode
 * @typedef {{node: TreeNode, port?: string}} End
 * @typedef {{id: string, element: ElkEdge, source: End, target: End}} TreeEdge
 */

/** @param {string} message */
const invalid = (message) => new LayoutdError(message, { kind: 'invalid_params' });

/**
 * @template {ElkGraphElement} T
 * @param {T} element
 * @returns {T}
 */
function copy(element) {
  return { ...element, ...(element.labels && { labels: element.labels.map((label) => ({ ...label })) }) };
}

/** A copy of an ELK graph, which may be written to, with its nodes and edges in flat lists. */
export class Tree {
  /** @type {TreeNode[]} all but the root, parents first */
  nodes = [];
  /** @type {TreeEdge[]} */
  edges;
  /** @type {Map<string, End>} nodes and ports, by id */
  #ends = new Map();

  /** @param {ElkInput} graph */
  constructor(graph) {
    /** @type {TreeNode} */
    this.root = { id: String(graph.id), element: copy(graph), depth: 0 };
    this.#copyContents(this.root);
    for (const node of this.nodes) this.#copyContents(node); // The list grows as it is walked.
    const edges = [this.root, ...this.nodes].flatMap((node) => node.element.edges ?? []);
    this.edges = edges.map((element) => {
      if (element.id === undefined) throw invalid('an edge has no id');
      const source = this.#end(element, element.sources ?? [element.source], element.sourcePort);
      const target = this.#end(element, element.targets ?? [element.target], element.targetPort);
      return { id: String(element.id), element, source, target };
    });
  }

  /** @returns {ElkGraphElement[]} everything that can have options */
  elements() {
    const owners = [this.root, ...this.nodes, ...this.edges].map(({ element }) => element);
    const ports = this.nodes.flatMap(({ element }) => element.ports ?? []);
    return [...owners, ...ports].flatMap((element) => [element, ...(element.labels ?? [])]);
  }

  /** @param {TreeNode} parent */
  #copyContents(parent) {
    const { element } = parent;
    element.edges &&= element.edges.map(copy);
    element.ports &&= element.ports.map(copy);
    element.children &&= element.children.map(copy);
    for (const port of element.ports ?? []) this.#ends.set(String(port.id), { node: parent, port: String(port.id) });
    for (const child of element.children ?? []) {
      if (child.id === undefined) throw invalid(`a child of "${parent.id}" has no id`);
      const node = { id: String(child.id), element: child, parent, depth: parent.depth + 1 };
      if (this.#ends.has(node.id)) throw invalid(`the id "${node.id}" is used twice`);
      this.#ends.set(node.id, { node });
      this.nodes.push(node);
    }
  }

  /**
   * @param {ElkEdge} edge
   * @param {(string | undefined)[]} ids
   * @param {string | undefined} port given apart from its node, in the older form of edges
   * @returns {End}
   */
  #end(edge, ids, port) {
    if (ids.length !== 1) throw invalid(`edge "${edge.id}" must have exactly one source and one target`);
    const end = this.#ends.get(String(ids[0]));
    if (!end || end.node === this.root) throw invalid(`edge "${edge.id}" names "${ids[0]}", which is no node or port`);
    return port === undefined ? end : { node: end.node, port: String(port) };
  }
}

/**
 * The node that ELK measures an edge from: the innermost that holds both ends, or an end that holds the other.
 * @param {{source: End, target: End}} edge
 */
export function containerOf(edge) {
  let [one, other] = [edge.source.node, edge.target.node];
  if (one === other) return one.parent ?? one;
  while (one !== other) {
    if (one.depth > other.depth) one = one.parent ?? one;
    else other = other.parent ?? other;
  }
  return one;
}
