import { nodeWebSocket, tcpSocket } from './node.js';

/**
 * A two-way stream of whole messages. `onClose` is called once, also when it never opened.
 * @typedef {{send(text: string): void, close(): void}} Socket
 * @typedef {{onOpen(): void, onMessage(text: string): void, onClose(reason: string): void}} SocketEvents
 */

/**
 * The address of a route. A graph's own routes let a proxy choose a daemon by the graph's name.
 * @param {URL} base
 * @param {string | undefined} graph
 * @param {'ws' | 'rpc'} route
 */
export function routeUrl(base, graph, route) {
  // URLs cannot hold "." or ".." as a segment, however they are escaped.
  const scope = graph && graph !== '.' && graph !== '..' ? `/graphs/${encodeURIComponent(graph)}` : '';
  return new URL(`${base.origin.replace(/^ws/, 'http')}${base.pathname.replace(/\/$/, '')}${scope}/${route}`);
}

/**
 * @param {URL} url
 * @param {SocketEvents} events
 * @returns {Socket}
 */
function standardWebSocket(url, events) {
  const socket = new WebSocket(url.href.replace(/^http/, 'ws'));
  socket.onopen = () => events.onOpen();
  socket.onmessage = ({ data }) => events.onMessage(data);
  socket.onclose = ({ reason }) => events.onClose(reason || 'it is not running, or does not allow this origin');
  return socket;
}

/**
 * @param {URL} base
 * @param {string | undefined} graph
 * @param {SocketEvents} events
 * @returns {Socket}
 */
export function openSocket(base, graph, events) {
  if (base.protocol === 'tcp:') return tcpSocket(base, events);
  const open = typeof globalThis.process?.getBuiltinModule === 'function' ? nodeWebSocket : standardWebSocket;
  return open(routeUrl(base, graph, 'ws'), events);
}
