export { Client } from './client.js';
export { Drawing } from './drawing.js';
export { LayoutdError } from './error.js';
export { edgePath, portBox } from './geometry.js';
export { LiveGraph } from './live-graph.js';
