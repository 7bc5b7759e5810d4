import { useCallback, useEffect, useMemo, useState } from 'react';
import { Client } from '../client.js';
import { Drawing } from '../drawing.js';
import { originOf, placeNode, routeEdge, toRecords } from './convert.js';

/** @import { Edge, Node } from '@xyflow/react' */
/** @import { LayoutdError } from '../error.js' */
/** @import { LiveGraph, Status } from '../live-graph.js' */
/** @import { ConstraintInput, Op, Options } from '../protocol.js' */

const REOPEN_MS = 2000;

/**
 * Keeps a graph open while the component is mounted. `drawing` is a new object after each change.
 * @param {string | URL | undefined} url
 * @param {string | undefined} token
 * @param {string} name
 * @param {(error: LayoutdError | undefined) => void} setError
 */
function useLiveGraph(url, token, name, setError) {
  const [state, setState] = useState(
    /** @type {{live?: LiveGraph, drawing: Drawing, status: Status}} */ ({ drawing: new Drawing(), status: 'offline' }),
  );
  const address = url?.toString();
  useEffect(() => {
    let mounted = true;
    /** @type {(() => void) | undefined} */
    let stop;
    /** @param {LiveGraph} live */
    function follow(live) {
      if (!mounted) return live.close();
      const publish = () => setState({ live, drawing: new Drawing(live.toJSON()), status: live.status });
      const removers = [live.on('change', publish), live.on('status', publish), live.on('close', setError)];
      stop = () => {
        for (const remove of removers) remove();
        live.close();
      };
      setError(undefined);
      return publish();
    }
    /** @param {LayoutdError} error */
    function fail(error) {
      if (!mounted) return;
      setError(error);
      const timer = error.kind === 'unreachable' ? setTimeout(open, REOPEN_MS) : undefined;
      stop = () => clearTimeout(timer);
    }
    const open = () => new Client({ url: address, token }).open(name).then(follow, fail);
    open();
    return () => {
      mounted = false;
      stop?.();
    };
  }, [address, token, name, setError]);
  return state;
}

/**
 * Lays a flow out incrementally. Give it the application's nodes and edges, and React Flow what it returns.
 * @template {Node} N
 * @template {Edge} E
 * @param {object} flow
 * @param {string} flow.graph the name under which the daemon keeps the drawing
 * @param {N[]} flow.nodes
 * @param {E[]} flow.edges
 * @param {string | URL} [flow.url]
 * @param {string} [flow.token]
 * @param {Partial<Options>} [flow.options]
 * @param {ConstraintInput[]} [flow.constraints]
 */
export function useLayoutd({ url, token, graph, nodes, edges, options, constraints }) {
  const [error, setError] = useState(/** @type {LayoutdError | undefined} */ (undefined));
  const [dropped, setDropped] = useState(/** @type {string[]} */ ([]));
  const { live, drawing, status } = useLiveGraph(url, token, graph, setError);

  const report = useCallback(
    /** @param {Promise<unknown> | undefined} change */
    (change) =>
      change?.then(
        () => setError(undefined),
        (cause) => cause.kind === 'closed' || setError(cause),
      ),
    [],
  );

  // Compared as text, so that selecting or dragging, which make new arrays, send nothing.
  const records = useMemo(() => toRecords(nodes, edges), [nodes, edges]);
  const wanted = records && JSON.stringify({ ...records, options, constraints });
  useEffect(() => {
    if (wanted) report(live?.sync(JSON.parse(wanted)));
  }, [live, wanted, report]);

  const onNodeDragStop = useCallback(
    /** @type {(event: unknown, node: N, moved: N[]) => Promise<void>} */
    async (_event, _node, moved) => {
      /** @type {Op[]} */
      const hints = moved.map((node) => {
        const origin = originOf(node, drawing);
        return { op: 'update_node', id: node.id, x: origin.x + node.position.x, y: origin.y + node.position.y };
      });
      setDropped(moved.map((node) => node.id));
      await report(live?.edit(hints));
      setDropped([]);
    },
    [live, drawing, report],
  );

  const placed = useMemo(() => {
    const held = new Set([...dropped, ...nodes.filter((node) => node.dragging).map((node) => node.id)]);
    return {
      nodes: nodes.map((node) => placeNode(node, drawing, held.has(node.id))),
      edges: edges.map((edge) => routeEdge(edge, drawing, held.has(edge.source) || held.has(edge.target))),
    };
  }, [nodes, edges, drawing, dropped]);

  const ready = nodes.length > 0 && nodes.every((node) => node.hidden || drawing.nodes.has(node.id));
  return { ...placed, onNodeDragStop, ready, status, error, live };
}
