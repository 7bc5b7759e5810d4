import { layoutMembers } from './records.js';

/** @import { Edge, Node } from '@xyflow/react' */
/** @import { LayoutdError } from '../error.js' */
/** @import { Request } from './requests.js' */

/** What the layout will not take of a flow, so that the rest can be sent without it. */
export class Refusals {
  /** @type {Set<string>} as JSON */
  #refused = new Set();

  /** @param {object} what a `data.layout`, a constraint, or an element as `[part, id]` */
  has(what) {
    return this.#refused.size > 0 && this.#refused.has(JSON.stringify(what));
  }

  /** @param {Node | Edge} element */
  extrasOf(element) {
    const members = layoutMembers(element);
    return members && !this.has(members) ? members : undefined;
  }

  /**
   * Gives up the least that may be to blame: a move, else an element's `data.layout`, else the element.
   * @param {LayoutdError} error
   * @param {Request} request
   * @param {{nodes: Node[], edges: Edge[]}} flow
   * @param {(id: string) => boolean} giveUpMove
   * @returns {boolean} whether it is worth trying again
   */
  learn({ kind, path, message }, request, flow, giveUpMove) {
    const [, list, index, member] = path?.split('/') ?? [];
    const { op, ...record } = /** @type {Record<string, any>} */ (request)[list]?.[index] ?? {};
    const part = op ? `${op.split('_')[1]}s` : list;
    if (kind === 'constraint_conflict' || !index) return false;
    if (part === 'nodes' && (member === 'x' || member === 'y') && giveUpMove(record.id)) return true;

    const element = (part === 'nodes' || part === 'edges') && flow[part].find(({ id }) => id === record.id);
    const culprit = part === 'constraints' ? record : element && (this.extrasOf(element) ?? [part, element.id]);
    if (!culprit || this.has(culprit)) return false;
    this.#refused.add(JSON.stringify(culprit));
    console.warn(`layoutd goes on without ${JSON.stringify(culprit)}: ${message}`);
    return true;
  }
}
