// What TypeScript sees of the main entry: its values, and the types beside them.
export * from './index.js';
export type * from './protocol.js';
export type { Difference, Step } from './drawing.js';
export type { Change, ChangeOptions, OpenOptions, Status } from './live-graph.js';
