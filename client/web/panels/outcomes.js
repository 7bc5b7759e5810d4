// Telling the user what became of a change, in the page's own words.
import { LayoutdError } from '../../js/src/index.js';
import { describeEdge, describeRule, inPanelWords, quoted, withLineInWords } from '../model/wording.js';
import { notify, sentence, showRefusal } from './notices.js';

/** @import { Difference } from '../../js/src/drawing.js' */
/** @import { Change } from '../../js/src/live-graph.js' */
/** @import { EdgeRecord, NodeRecord } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Loss } from '../model/inverse.js' */

const MOST_REMEMBERED = 10_000;

export class Outcomes {
  #editor;
  /** The last that was seen of records, so that one which has gone can still be named. */
  #seen = {
    nodes: /** @type {Map<string, NodeRecord>} */ (new Map()),
    edges: /** @type {Map<string, EdgeRecord>} */ (new Map()),
  };

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
  }

  /** @type {(id: string) => NodeRecord | undefined} */
  findNode = (id) => this.#editor.live.nodes.get(id) ?? this.#seen.nodes.get(id);

  /**
   * Warns if somebody has deleted what the user is working on.
   * @param {Change} change
   */
  changed(change) {
    this.#remember(change, ({ before, after }) => !after && before);
    const { selection, readOnly, people } = this.#editor;
    const [gone] = /** @type {const} */ (['nodes', 'edges']).flatMap((part) =>
      change[part].filter(({ id, after }) => !after && selection[part].has(id)).map(({ id }) => ({ part, id })),
    );
    if (gone && !change.local && !readOnly) notify(`${people.nameBehind(change)} has deleted ${this.#describe(gone)}.`);
  }

  /**
   * @param {Error} error
   * @param {Difference} change what the edit would have done
   */
  refused(error, change) {
    this.#remember(change, ({ after }) => after);
    const { live } = this.#editor;
    const ids = (error instanceof LayoutdError && error.data.constraints) || [];
    const rules = ids.flatMap((id) => live.constraints.get(id) ?? []).map((rule) => describeRule(live, rule));
    // The daemon ends such a message with the constraints' ids.
    const reason = inPanelWords(ids.length ? error.message.replace(/: ".*/s, '') : error.message, this.findNode);
    showRefusal(
      'That edit was refused',
      withLineInWords(reason),
      ...(rules.length ? [`in the way: ${rules.join('; ')}`] : []),
    );
  }

  /**
   * @param {Loss[]} losses
   * @param {boolean} undoing
   */
  lost([first], undoing) {
    const fate = this.#editor.live[first.part].has(first.id) ? 'changed or built on' : 'deleted';
    const title = undoing ? 'Not all of that could be taken back' : 'Not all of your edit could be made';
    const orphan = undoing && first.needed && `${this.#describe(first.needed)} cannot come back`;
    showRefusal(title, sentence(`${orphan ? `${orphan}, because ` : ''}${this.#describe(first)} has been ${fate}`));
  }

  /** @param {Loss} record */
  #describe({ part, id }) {
    if (part === 'constraints') return 'a rule';
    if (part === 'nodes') return quoted(this.findNode(id));
    const edge = this.#editor.live.edges.get(id) ?? this.#seen.edges.get(id);
    return edge ? describeEdge(edge, this.findNode) : 'an edge';
  }

  /**
   * @param {Difference} change
   * @param {(step: {before?: any, after?: any}) => any} pick
   */
  #remember(change, pick) {
    for (const part of /** @type {const} */ (['nodes', 'edges'])) {
      const seen = this.#seen[part];
      for (const step of change[part]) if (pick(step)) seen.set(step.id, pick(step));
      for (const id of seen.keys()) if (seen.size <= MOST_REMEMBERED || !seen.delete(id)) break;
    }
  }
}
