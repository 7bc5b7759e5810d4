// What TypeScript sees of the main entry: its values, and the types beside them.
export * from './index.js';
export type * from './protocol.js';
export type { Difference, Step } from './drawing.js';
export type { ClientSettings } from './client.js';
export type { Token } from './credentials.js';
export type { Abortable, Bounded, Change, ChangeOptions, GraphEvents, ImportOptions } from './live-graph.js';
export type { OpenOptions, ShareOptions, Status } from './live-graph.js';
