// Shapes, symbols and arrowheads have one source: the daemon's SVG writer. Where a graph has more looks than the
// page's plain ones, the records in view are sent there, and shown as an export would have them.
import { svg } from '../dom.js';
import { copyOf, paint } from './pictures.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { EdgeRecord, NodeRecord, Options } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */

/** @typedef {NodeRecord | EdgeRecord} Drawn */
/** @typedef {{record: Drawn, element: SVGElement}} Picture */

/** With the ends of its edges, a request stays within the daemon's limit. */
const RECORDS_A_REQUEST = 160;
/** The members of a style that the page draws by itself. */
const PLAIN = ['fill', 'dash'];

/** @param {Drawn} record */
function hasLooks({ data }) {
  if (!data) return false;
  return Boolean(data.bpmn || data.cells) || Object.keys(data.style ?? {}).some((member) => !PLAIN.includes(member));
}

/** @param {Drawing} drawing */
function isStyled({ nodes, edges }) {
  for (const records of [nodes, edges]) for (const record of records.values()) if (hasLooks(record)) return true;
  return false;
}

/**
 * Some records, with as much of the rest as decides how they look.
 * @param {Drawing} drawing
 * @param {Drawn[]} records
 */
function excerptOf({ nodes, options }, records) {
  const edges = records.filter((record) => 'source' in record);
  const every = [...nodes.values()];
  const context = [
    every.find(({ data }) => data?.style?.fill || data?.style?.stroke || data?.bpmn),
    every.find(({ data }) => data?.graph),
    ...edges.flatMap(({ source, target }) => [nodes.get(source), nodes.get(target)]),
  ];
  const drawn = [...context, ...records.filter((record) => !('source' in record))].flatMap((node) => node ?? []);
  const { direction, routing, data } = options;
  return {
    options: { direction, routing, data: data?.file?.dot && { file: { dot: {} } } },
    nodes: [...new Map(drawn.map((node) => [node.id, node])).values()],
    edges,
  };
}

export class Painter {
  #editor;
  #active = false;
  /** @type {Options | undefined} those that the pictures were made with */
  #options;
  /** @type {WeakMap<Drawn, Picture | null>} null where there is none to be had */
  #pictures = new WeakMap();
  /** @type {Drawn[]} */
  #wanted = [];
  #busy = false;

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    editor.live.on('status', () => (this.#options = undefined));
  }

  /** Whether the graph is one that the daemon paints. */
  get active() {
    return this.#active;
  }

  /**
   * Asks for the pictures that are missing. The scene is drawn again when they come.
   * @param {Drawing} drawing
   * @param {Drawn[]} records those in view
   */
  want(drawing, records) {
    this.#active = records.length > 0 && isStyled(drawing);
    if (this.#options !== drawing.options) [this.#options, this.#pictures] = [drawing.options, new WeakMap()];
    this.#wanted = this.#active ? records.filter((record) => !this.#pictures.has(record)) : [];
    if (this.#wanted.length && !this.#busy && this.#editor.live.status === 'online') this.#fetch(drawing);
  }

  /**
   * @param {Drawn} record
   * @returns {Picture | null | undefined} undefined while one is on its way
   */
  pictureOf(record) {
    const picture = this.#pictures.get(record);
    return picture === undefined && this.#editor.live.status !== 'online' ? null : picture;
  }

  /** @param {Drawing} drawing */
  async #fetch(drawing) {
    const [records, pictures] = [this.#wanted.slice(0, RECORDS_A_REQUEST), this.#pictures];
    this.#busy = true;
    const groups = [...(await paint(excerptOf(drawing, records))).querySelectorAll('g[data-id]')];
    const byName = new Map(groups.map((g) => [`${g.classList.contains('edge')} ${g.getAttribute('data-id')}`, g]));
    for (const record of records) {
      const group = byName.get(`${'source' in record} ${record.id}`);
      pictures.set(record, group ? { record, element: svg('g', { class: 'picture' }, ...copyOf(group)) } : null);
    }
    this.#busy = false;
    this.#editor.refresh();
  }
}
