// What TypeScript sees of this entry: its class, and the types beside it.
export { ELK, ELK as default } from './index.js';
export type * from './types.js';
