export { LayoutdEdge, edgeTypes } from './edge.js';
export { useLayoutd } from './use-layoutd.js';
