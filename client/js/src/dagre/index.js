// dagre's call shape: `layout` fills in a graphlib graph.
import { Client } from '../client.js';
import { Drawing } from '../drawing.js';
import { refusal } from '../error.js';
import { startInThisThread } from '../local/load.js';
import { toRequest, writeResult } from './convert.js';

/** @import { ClientSettings } from '../client.js' */
/** @import { Engine } from '../local/engine.js' */
/** @import { GraphInput, Layout } from '../protocol.js' */
/** @import { Graphlib } from './convert.js' */

/** @typedef {{graph?: string}} Named a name to keep the drawing under, which makes each call an edit of the last */

/** @type {Engine | undefined} */
let engine;
/** @type {Promise<void> | undefined} */
let loading;

/** Loads the engine into this thread. Await it once; from then on `layout` is synchronous. */
export function load() {
  return (loading ??= startInThisThread().then(
    (started) => void (engine = started),
    (error) => {
      loading = undefined;
      throw error;
    },
  ));
}

/**
 * @param {string} method
 * @param {object} params
 * @returns {Layout}
 */
function ask(method, params) {
  if (!engine) throw new Error('layoutd/dagre has not loaded its engine: "await dagre.load()" once, before any layout');
  const { error, result = '' } = engine.ask({ method, params: JSON.stringify(params) });
  if (error) throw refusal(JSON.parse(error));
  return JSON.parse(result);
}

/**
 * @param {GraphInput} request
 * @param {string | undefined} graph
 */
function drawHere(request, graph) {
  if (graph === undefined) return ask('layout', request);
  ask('open', { graph });
  ask('sync', { graph, ...request });
  return ask('get', { graph });
}

/**
 * @param {GraphInput} request
 * @param {ClientSettings & Named} settings
 */
async function drawRemotely(request, { graph, ...settings }) {
  const client = new Client(settings);
  if (graph === undefined) return client.layout(request);
  await client.call('open', { graph });
  return client.get(graph, (await client.call('sync', { graph, ...request })).version);
}

/** @type {Map<string, {x: number, y: number}>} of named graphs, so that what stands still keeps its coordinates */
const corners = new Map();

/**
 * @template {Graphlib} G
 * @overload
 * @param {G} graph
 * @param {ClientSettings & Named & {url: string | URL}} settings a daemon does the work
 * @returns {Promise<G>}
 */
/**
 * @template {Graphlib} G
 * @overload
 * @param {G} graph
 * @param {Named & {local?: boolean}} [settings]
 * @returns {G}
 */
/**
 * Lays a graph out in place, as dagre does.
 * @param {Graphlib} graph
 * @param {ClientSettings & Named} [settings]
 */
export function layout(graph, settings = {}) {
  const { graph: name } = settings;
  const request = toRequest(graph);
  /** @param {Layout} drawn */
  function write(drawn) {
    const corner = writeResult(graph, new Drawing(drawn), name === undefined ? undefined : corners.get(name));
    if (name !== undefined) corners.set(name, corner);
    return graph;
  }
  return settings.url ? drawRemotely(request, settings).then(write) : write(drawHere(request, name));
}

export default { layout, load };
