// What of a flow takes part in the layout, and how its nodes nest.

/** @import { Node } from '@xyflow/react' */

/** A flow's nodes as a forest. Whatever `parentId` says, it is one. */
export class Outline {
  /** @type {Map<string, Node>} those that are laid out, parents first */
  laidOut = new Map();
  /** @type {Map<string, Node>} by a member's id */
  parents = new Map();
  /** @type {Set<string>} those of `laidOut` that have members there, or say that they are containers */
  containers = new Set();
  /** @type {Set<string>} hidden themselves, or inside a node that is */
  hidden = new Set();

  /**
   * @param {Node[]} nodes
   * @param {(node: Node, isHidden: boolean) => boolean} isLeftAlone its members are then left alone too
   */
  constructor(nodes, isLeftAlone) {
    const all = new Map(nodes.map((node) => [node.id, node]));
    const visited = new Set();
    for (const node of all.values()) {
      const chain = [];
      for (let next = all.get(node.id); next && !visited.has(next.id); next = all.get(next.parentId ?? '')) {
        visited.add(next.id);
        chain.push(next);
      }
      // A circle of parents is cut at its top.
      const top = all.get(chain.at(-1)?.parentId ?? '');
      let parent = top && !chain.includes(top) ? top : undefined;
      for (const member of chain.reverse()) {
        this.#add(member, parent, isLeftAlone);
        parent = member;
      }
    }
  }

  /**
   * @param {Node} node
   * @param {Node | undefined} parent
   * @param {(node: Node, isHidden: boolean) => boolean} isLeftAlone
   */
  #add(node, parent, isLeftAlone) {
    if (parent) this.parents.set(node.id, parent);
    if (node.hidden || (parent && this.hidden.has(parent.id))) this.hidden.add(node.id);
    if (isLeftAlone(node, this.hidden.has(node.id)) || (parent && !this.laidOut.has(parent.id))) return;
    this.laidOut.set(node.id, node);
    if (parent) this.containers.add(parent.id);
    const kind = /** @type {{kind?: string} | undefined} */ (node.data?.layout)?.kind;
    if (kind === 'group' || kind === 'lane') this.containers.add(node.id);
  }

  /**
   * The node, then its parent, and so on.
   * @param {string} id
   */
  *lineage(id) {
    for (let node = this.laidOut.get(id); node; node = this.parents.get(node.id)) yield node;
  }
}
