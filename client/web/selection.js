import { isContainer, isPlain, nodesNamedBy, visible } from './model/records.js';
import { centreOf, edgeBox, labelBox, nearestNode, standIn } from './model/space.js';
import { counted, nameOf } from './model/wording.js';

/** @import { EdgeRecord } from '../js/src/protocol.js' */
/** @import { Place } from './model/space.js' */
/** @import { Editor } from './editor.js' */

/** What is selected, in the order chosen, and the ways to change that by keyboard. */
export class Selection {
  /** @type {Set<string>} */
  nodes = new Set();
  /** @type {Set<string>} */
  edges = new Set();
  #editor;
  /** @type {string | undefined} the node whose edges `nextEdge` goes through */
  #hub;

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
  }

  // Ids stay selected while their records are missing, so that an undo brings the selection back.
  get nodeRecords() {
    return [...this.nodes].flatMap((id) => this.#editor.drawing.nodes.get(id) ?? []).filter(({ hidden }) => !hidden);
  }

  get edgeRecords() {
    return [...this.edges].flatMap((id) => this.#editor.drawing.edges.get(id) ?? []).filter(({ hidden }) => !hidden);
  }

  get plainNodes() {
    return this.nodeRecords.filter(isPlain);
  }

  get groups() {
    return this.nodeRecords.filter(({ kind }) => kind === 'group');
  }

  get size() {
    return this.nodeRecords.length + this.edgeRecords.length;
  }

  get soleNode() {
    return this.size === 1 ? this.nodeRecords.at(0) : undefined;
  }

  get soleEdge() {
    return this.size === 1 ? this.edgeRecords.at(0) : undefined;
  }

  /** Those that name a selected node. */
  get constraints() {
    return [...this.#editor.drawing.constraints.values()].filter((rule) =>
      nodesNamedBy(rule).some((id) => this.nodes.has(id)),
    );
  }

  get description() {
    const { soleNode, soleEdge } = this;
    if (soleNode) return nameOf(soleNode);
    if (!soleEdge) return this.size ? counted(this.size, 'item') : '';
    return [soleEdge.source, soleEdge.target]
      .flatMap((id) => this.#editor.drawing.nodes.get(id) ?? [])
      .map(nameOf)
      .join(' → ');
  }

  /**
   * @param {string[]} nodes
   * @param {string[]} [edges]
   */
  set(nodes, edges = []) {
    this.nodes = new Set(nodes);
    this.edges = new Set(edges);
    this.#hub = nodes.at(-1);
    this.#editor.refresh();
  }

  /**
   * @param {string[]} nodes
   * @param {string[]} edges
   */
  toggle(nodes, edges) {
    for (const id of nodes) if (!this.nodes.delete(id)) this.nodes.add(id);
    for (const id of edges) if (!this.edges.delete(id)) this.edges.add(id);
    this.set([...this.nodes], [...this.edges]);
  }

  /**
   * Selects a node and brings it into view.
   * @param {string | undefined} id
   * @param {boolean} [extend]
   */
  visit(id, extend = false) {
    const { drawing } = this.#editor;
    const wanted = id === undefined ? undefined : drawing.nodes.get(id);
    if (!wanted) return;
    const node = standIn(drawing, wanted);
    this.nodes.delete(node.id);
    this.set([...(extend ? this.nodes : []), node.id]);
    if (!isContainer(node)) this.#editor.camera.reveal(node);
  }

  /** @param {EdgeRecord} edge */
  visitEdge(edge) {
    if (edge.hidden) return this.visit(edge.source);
    this.set([], [edge.id]);
    return this.#editor.camera.reveal(labelBox(edge) ?? edgeBox(edge));
  }

  /**
   * Goes to the next node in a direction, or from nothing to the one nearest the middle of the view.
   * @param {Place} direction
   * @param {boolean} extend
   */
  step(direction, extend) {
    const { drawing, camera } = this.#editor;
    const from = this.#hub === undefined ? undefined : drawing.nodes.get(this.#hub);
    this.visit(nearestNode(drawing, centreOf(from ?? camera.view), from && direction)?.id, extend);
  }

  nextEdge() {
    const hub = this.#hub;
    const edges = visible(this.#editor.drawing.edges).filter(({ source, target }) => source === hub || target === hub);
    if (!edges.length) return;
    this.set([], [edges[(edges.findIndex(({ id }) => this.edges.has(id)) + 1) % edges.length].id]);
    this.#hub = hub;
  }
}
