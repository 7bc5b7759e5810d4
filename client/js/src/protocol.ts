// The records and messages of the wire protocol. Types only: nothing here exists at run time.

export type Point = [x: number, y: number];
export type Side = 'top' | 'bottom' | 'left' | 'right';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Port {
  id: string;
  side: Side;
  /** From 0 to 1, left to right or top to bottom. */
  offset?: number;
  width?: number;
  height?: number;
}

interface Labelled {
  label?: string;
  label_width?: number;
  label_height?: number;
  /** Any JSON. The daemon stores it and never reads it for layout. */
  data?: any;
}

interface Drawn {
  id: string;
  /** The top-left corner of an edge's label, or of a node's outside label. */
  label_x?: number;
  label_y?: number;
  /** The size members that the daemon chose. */
  fitted?: string[];
}

export interface NodeInput extends Labelled {
  id: string;
  width?: number;
  height?: number;
  shape?: 'box' | 'ellipse' | 'diamond';
  kind?: 'node' | 'group' | 'lane';
  parent?: string;
  ports?: Port[];
  label_outside?: boolean;
  padding?: number;
  header?: number;
  index?: number;
  /** With `y`, a hint: where the user dropped the node. */
  x?: number;
  y?: number;
}

export type NodeRecord = NodeInput & Drawn & Box & { layer?: number };

export interface EdgeInput extends Labelled {
  id?: string;
  source: string;
  target: string;
  weight?: number;
  min_length?: number;
  weak?: boolean;
  source_port?: string;
  target_port?: string;
}

export type EdgeRecord = EdgeInput & Drawn & { points: Point[]; reversed?: boolean };

export type ConstraintInput = { id?: string } & (
  | { type: 'movement'; node: string; k: number }
  | { type: 'pin'; node: string; x?: number; y?: number }
  | { type: 'order'; before: string; after: string; strength?: number }
  | { type: 'same_layer' | 'first_layer' | 'last_layer'; nodes: string[] }
);

export type ConstraintRecord = ConstraintInput & { id: string };

export interface Options {
  direction: 'TB' | 'BT' | 'LR' | 'RL';
  routing: 'spline' | 'orthogonal' | 'polyline';
  node_spacing: number;
  layer_spacing: number;
  edge_spacing: number;
  stability: number;
  cycle_breaking: 'auto' | 'depth_first' | 'greedy';
  layering: 'auto' | 'network_simplex' | 'longest_path' | 'coffman_graham' | 'flatdag';
  max_layer_nodes: number | null;
  max_width: number | null;
  aspect_ratio: number | null;
  ordering: 'auto' | 'median' | 'barycenter' | 'stochastic';
  placement: 'auto' | 'network_simplex' | 'brandes_koepf';
  spline_fitting: 'auto' | 'boxes' | 'corners';
}

/** An id and the members that change. `null` resets a member in an op, and deletes it in a delta. */
export type Patch<T> = { [Member in Exclude<keyof T, 'id'>]?: T[Member] | null } & { id: string };
type ConstraintPatch<T = ConstraintInput> = T extends unknown ? Patch<T> : never;

export type Op =
  | ({ op: 'add_node' } & NodeInput)
  | ({ op: 'add_edge' } & EdgeInput)
  | ({ op: 'add_constraint' } & ConstraintInput)
  | ({ op: 'update_node' } & Patch<NodeInput>)
  | ({ op: 'update_edge' } & Patch<EdgeInput>)
  | ({ op: 'update_constraint' } & ConstraintPatch)
  | { op: 'remove_node' | 'remove_edge' | 'remove_constraint'; id: string }
  | ({ op: 'set_options' } & Partial<Options>);

export interface GraphInput {
  nodes: NodeInput[];
  edges: EdgeInput[];
  constraints?: ConstraintInput[];
  options?: Partial<Options>;
}

export interface Layout {
  options: Options;
  nodes: NodeRecord[];
  edges: EdgeRecord[];
  constraints: ConstraintRecord[];
  bounds: Box;
  crossings: number;
}

export interface Snapshot extends Layout {
  graph: string;
  epoch: string;
  version: number;
}

export interface Delta {
  graph: string;
  version: number;
  nodes?: Patch<NodeRecord>[];
  edges?: Patch<EdgeRecord>[];
  constraints?: ConstraintPatch[];
  removed?: { nodes?: string[]; edges?: string[]; constraints?: string[] };
  options?: Options;
  bounds: Box;
  crossings: number;
  work: { visited: number; layout_us: number };
  key?: string;
  replayed?: boolean;
}

export interface HistoryEntry {
  version: number;
  time: string;
  summary: string;
}

export interface GraphSummary {
  graph: string;
  version: number;
  nodes: number;
  edges: number;
}

export interface Hello {
  name: string;
  version: string;
  protocol: number;
  limits: Record<string, number>;
}

/** The daemon's kinds, then the client's own two. */
export type ErrorKind =
  | 'parse_error'
  | 'invalid_request'
  | 'unknown_method'
  | 'invalid_params'
  | 'not_found'
  | 'already_exists'
  | 'version_conflict'
  | 'constraint_conflict'
  | 'limit_exceeded'
  | 'unauthorized'
  | 'storage_failed'
  | 'busy'
  | 'unreachable'
  | 'closed';
