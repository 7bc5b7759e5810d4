import { useEffect, useMemo, useRef, useState, useSyncExternalStore } from 'react';
import { Client } from '../client.js';
import { newKey } from '../live-graph.js';
import { Binding } from './binding.js';
import { handlesIn, useRefit, useStores } from './store.js';

/** @import { Edge, Node, NodeOrigin } from '@xyflow/react' */
/** @import { ClientSettings } from '../client.js' */
/** @import { LayoutdError } from '../error.js' */
/** @import { LiveGraph, Status } from '../live-graph.js' */
/** @import { ConstraintInput, Options } from '../protocol.js' */

/**
 * @template {Node} N
 * @template {Edge} E
 * @typedef {object} FlowSettings
 * @property {N[]} nodes
 * @property {E[]} edges
 * @property {string} [graph] the name that the drawing is kept under. Without one, it lasts as long as the component
 * @property {(update: (nodes: N[]) => N[]) => void} [setNodes] with it, the layout's positions reach your state
 * @property {(update: (edges: E[]) => E[]) => void} [setEdges]
 * @property {'own' | 'shared' | 'read-only'} [mode] `own` makes the graph equal to your flow. `shared` sends your edits
 *   and follows others', and `read-only` only follows; these two need `setNodes` and `setEdges`
 * @property {Partial<Options>} [options]
 * @property {ConstraintInput[]} [constraints]
 */

const REOPEN_MS = 2000;
/** @type {NodeOrigin} */
const TOP_LEFT = [0, 0];
const NO_PROVIDER = 'useLayoutd needs a ReactFlowProvider around it to follow handles, nodeOrigin and fitView';

const noSubscription = () => () => {};
/** A drop is now seen in the nodes themselves. */
const onNodeDragStop = /** @type {(...ignored: unknown[]) => Promise<void>} */ (async () => {});

/**
 * Keeps a graph open for a binding, and tries again while it cannot be reached.
 * @param {Binding} binding
 * @param {Client} client
 * @param {string | undefined} given without a name, the graph lasts only as long as this
 * @param {boolean} create
 * @returns {() => void} ends it
 */
function keepOpen(binding, client, given, create) {
  const name = given ?? `react-flow/${newKey()}`;
  const ended = new AbortController();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let retry;
  /** @param {LiveGraph} live */
  function follow(live) {
    if (ended.signal.aborted) return live.close();
    live.on('change', () => binding.changed());
    live.on('status', () => binding.changed());
    live.on('close', (error) => error && binding.report(error));
    return binding.attach(live);
  }
  /** @param {LayoutdError} error */
  function fail(error) {
    if (ended.signal.aborted) return;
    binding.report(error);
    if (['unreachable', 'busy', 'not_found'].includes(error.kind)) retry = setTimeout(open, REOPEN_MS);
  }
  const open = () => client.open(name, { create, signal: ended.signal }).then(follow, fail);
  const forget = () => given === undefined && client.drop(name).catch(() => {});
  addEventListener('pagehide', ({ persisted }) => persisted || forget(), { signal: ended.signal });
  open();
  return () => {
    ended.abort();
    clearTimeout(retry);
    binding.live?.close();
    binding.attach(undefined);
    forget();
  };
}

/**
 * Lays a flow out incrementally. Give it the application's nodes and edges, and React Flow what it returns.
 * @template {Node} N
 * @template {Edge} E
 * @param {ClientSettings & FlowSettings<N, E>} settings
 */
export function useLayoutd({ url, local, token, author, graph, mode = 'own', ...given }) {
  if (graph === undefined && mode !== 'own') throw new TypeError(`the mode "${mode}" of useLayoutd needs a graph`);
  if (mode !== 'own' && !(given.setNodes && given.setEdges)) {
    throw new TypeError(`the mode "${mode}" of useLayoutd needs setNodes and setEdges`);
  }
  const address = url?.toString();
  const [turn, setTurn] = useState(0);
  const binding = useMemo(() => new Binding(mode, setTurn), [address, local, graph, mode]);

  // A function is usually a new one at each render, which is no reason to connect again.
  const latestToken = useRef(token);
  const fixedToken = typeof token === 'function' ? null : token;
  useEffect(() => {
    latestToken.current = token;
  });
  useEffect(() => {
    /** @type {ClientSettings['token']} */
    const ask = (why) => (typeof latestToken.current === 'function' ? latestToken.current(why) : latestToken.current);
    const client = new Client({ url: address, local, author, token: fixedToken === null ? ask : fixedToken });
    return keepOpen(binding, client, graph, mode !== 'read-only');
  }, [binding, fixedToken, author]);

  const stores = useStores();
  const { nodesStore, optionsStore } = stores;
  useEffect(() => {
    if (!nodesStore) console.warn(NO_PROVIDER);
    return nodesStore?.subscribe(() => binding.update());
  }, [nodesStore, binding]);
  const readOrigin = () => String(optionsStore?.getState().nodeOrigin ?? TOP_LEFT);
  const origin = useSyncExternalStore(optionsStore?.subscribe ?? noSubscription, readOrigin, readOrigin);

  const nodeOrigin = /** @type {NodeOrigin} */ (origin.split(',').map(Number));
  const flow = { ...given, turn, nodeOrigin, handlesOf: (/** @type {string} */ id) => handlesIn(nodesStore, id) };
  const { nodes, edges, ready } = useMemo(
    () => binding.show(flow),
    [binding, turn, origin, given.nodes, given.edges, JSON.stringify(given.options)],
  );
  useEffect(() => binding.update(flow));
  useRefit(stores, ready);

  const { live, error } = binding;
  /** @type {Status} */
  const status = live?.status ?? 'offline';
  return {
    nodes: /** @type {N[]} */ (nodes),
    edges: /** @type {E[]} */ (edges),
    ready,
    status,
    error,
    live,
    onNodeDragStop,
  };
}
