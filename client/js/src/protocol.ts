// The records and messages of the wire protocol. Types only: nothing here exists at run time.

export type Point = [x: number, y: number];
export type Direction = 'TB' | 'BT' | 'LR' | 'RL';
export type Side = 'top' | 'bottom' | 'left' | 'right';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A label beside an edge's end or a port. The daemon fits a missing size, and sets `x` and `y`. */
export interface SideLabel extends Partial<Box> {
  text?: string;
  /** The size members that the daemon chose. */
  fitted?: string[];
}

export interface Port {
  id: string;
  side: Side;
  /** From 0 to 1, left to right or top to bottom. */
  offset?: number;
  width?: number;
  height?: number;
  /** The daemon sets `offset`, and keeps the side's order. */
  sliding?: boolean;
  label?: SideLabel;
}

interface Labelled {
  label?: string;
  /** The top-left corner of an edge's label, a node's outside label or a group's title. A free graph keeps it. */
  label_x?: number;
  label_y?: number;
  label_width?: number;
  label_height?: number;
  /** Any JSON. The daemon stores it and never reads it for layout. */
  data?: any;
}

interface Drawn {
  id: string;
  /** It lies inside a collapsed group, and its place means nothing. */
  hidden?: boolean;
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
  /** Each overrides `padding` on one side. */
  padding_top?: number;
  padding_bottom?: number;
  padding_left?: number;
  padding_right?: number;
  header?: number;
  index?: number;
  /** A group's own flow. Its `node_spacing` and `layer_spacing` need one. */
  direction?: Direction;
  node_spacing?: number;
  layer_spacing?: number;
  min_width?: number;
  min_height?: number;
  /** A group that is drawn as a node. */
  collapsed?: boolean;
  collapsed_width?: number;
  collapsed_height?: number;
  /** With `y`, where the user dropped the node: a hint in a layered graph, and its very place in a free one. */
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
  source_label?: SideLabel;
  target_label?: SideLabel;
  /** A free graph keeps the route that it is given. */
  points?: Point[];
}

export type EdgeRecord = EdgeInput & Drawn & { points: Point[]; reversed?: boolean };

export type ConstraintInput = { id?: string } & (
  | { type: 'movement'; node: string; k: number }
  | { type: 'pin'; node: string; x?: number; y?: number }
  | { type: 'order'; before: string; after: string; strength?: number }
  | { type: 'same_layer'; nodes: string[] }
  | { type: 'first_layer' | 'last_layer'; nodes: string[]; alone?: boolean }
);

export type ConstraintRecord = ConstraintInput & { id: string };

export interface Options {
  arrangement: 'layered' | 'free';
  direction: Direction;
  routing: 'spline' | 'orthogonal' | 'polyline';
  node_spacing: number;
  layer_spacing: number;
  edge_spacing: number;
  pool_spacing: number;
  stability: number;
  cycle_breaking: 'auto' | 'depth_first' | 'greedy';
  layering: 'auto' | 'network_simplex' | 'longest_path' | 'coffman_graham' | 'flatdag';
  max_layer_nodes: number | null;
  max_width: number | null;
  aspect_ratio: number | null;
  ordering: 'auto' | 'median' | 'barycenter' | 'stochastic';
  placement: 'auto' | 'network_simplex' | 'brandes_koepf';
  spline_fitting: 'auto' | 'boxes' | 'corners';
  trunks: boolean;
  packing: 'auto' | 'row';
  /** Any JSON that belongs to the graph as a whole. */
  data: any;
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
  author?: string;
}

export type Format = 'svg' | 'json' | 'dot' | 'bpmn' | 'graphml' | 'elk' | 'mermaid';

export interface Imported extends Delta {
  warnings: string[];
}

export interface Exported {
  text: string;
  warnings: string[];
}

export type Role = 'viewer' | 'editor' | 'owner';
export type PeerId = string | number;

/** Somebody who is present. `state` is `null` in the news that they have left. */
export interface Peer {
  peer: PeerId;
  author?: string;
  name?: string;
  state: any;
}

export interface HistoryEntry {
  version: number;
  time: string;
  summary: string;
  author?: string;
}

export interface GraphSummary {
  graph: string;
  version: number;
  nodes: number;
  edges: number;
  /** Of its last change, in ISO 8601. */
  time?: string;
}

export interface Hello {
  name: string;
  version: string;
  protocol: number;
  limits: Record<string, number>;
  /** Whether the daemon has a grant key. */
  grants?: boolean;
  /** The claims of the caller's grant. */
  grant?: { sub: string; name?: string; role: Role; graphs: string[]; exp: number };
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
  | 'timed_out'
  | 'cancelled'
  | 'forbidden'
  | 'unreachable'
  | 'closed';
