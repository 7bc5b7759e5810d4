// What an export draws that belongs to no one record: a file's title, and the dots where square edges part.
import { byId, latestOnly } from '../dom.js';
import { copyOf, paint } from './pictures.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { EdgeRecord } from '../../js/src/protocol.js' */

/** The daemon's limit. */
const MOST_EDGES = 500;

/**
 * Those that start or end where another does.
 * @param {EdgeRecord[]} edges
 */
function sharingAnEnd(edges) {
  /** @param {EdgeRecord} edge */
  const endsOf = ({ points }) => [`from ${points[0]}`, `to ${points.at(-1)}`];
  const counts = new Map();
  for (const end of edges.flatMap(endsOf)) counts.set(end, (counts.get(end) ?? 0) + 1);
  return edges.filter((edge) => endsOf(edge).some((end) => counts.get(end) > 1)).slice(0, MOST_EDGES);
}

export class Trimmings {
  #layer = byId('trimmings', SVGGElement);
  /** @type {unknown[]} what the latest picture was asked of */
  #sources = [];
  #fetch = latestOnly(async (/** @type {{sources: unknown[], excerpt: Record<string, unknown>}} */ wanted) => {
    const picture = await paint(wanted.excerpt);
    if (wanted.sources !== this.#sources) return;
    this.#layer.replaceChildren(...[...picture.querySelectorAll('.junction, svg > text')].flatMap(copyOf));
  });

  /**
   * @param {Drawing} drawing
   * @param {EdgeRecord[]} inView
   * @param {boolean} online
   */
  draw({ options: { routing, data }, bounds }, inView, online) {
    const edges = routing === 'orthogonal' ? sharingAnEnd(inView) : [];
    const { label, style } = data?.file ?? {};
    const sources = [online, ...(label ? [data, bounds] : []), ...edges];
    if (sources.length === this.#sources.length && sources.every((source, i) => source === this.#sources[i])) return;
    this.#sources = sources;
    const excerpt = { nodes: [], edges, bounds, options: { routing, data: { file: { label, style } } } };
    if (online && (label || edges.length)) this.#fetch({ sources, excerpt });
    else this.#layer.replaceChildren();
  }
}
