// ELK's JSON format, as far as this entry reads or writes it.

export type LayoutOptions = Record<string, string | number | boolean>;

export interface ElkPoint {
  x: number;
  y: number;
}

export interface ElkElement {
  labels?: ElkLabel[];
  layoutOptions?: LayoutOptions;
  /** The older name of `layoutOptions`. */
  properties?: LayoutOptions;
}

export interface ElkShape extends ElkElement {
  x?: number;
  y?: number;
  width?: number;
  height?: number;
}

export interface ElkLabel extends ElkShape {
  id?: string;
  text?: string;
}

export interface ElkPort extends ElkShape {
  id: string;
}

export interface ElkNode extends ElkShape {
  id: string;
  children?: ElkNode[];
  ports?: ElkPort[];
  edges?: ElkEdge[];
}

export interface ElkEdgeSection {
  id: string;
  startPoint: ElkPoint;
  endPoint: ElkPoint;
  bendPoints?: ElkPoint[];
  incomingShape?: string;
  outgoingShape?: string;
}

export interface ElkEdge extends ElkElement {
  id: string;
  sources?: string[];
  targets?: string[];
  source?: string;
  target?: string;
  sourcePort?: string;
  targetPort?: string;
  sections?: ElkEdgeSection[];
  /** The node whose top-left corner the edge's coordinates start from. */
  container?: string;
}
