// ELK's JSON format and call shape, under the names that elkjs gives them.

import type { ClientSettings } from '../client.js';

/** ELK reads numbers and booleans as their text. */
export type LayoutOptions = Record<string, any>;

export interface ElkPoint {
  x: number;
  y: number;
}

export interface ElkGraphElement {
  id?: string;
  labels?: ElkLabel[];
  layoutOptions?: LayoutOptions;
  /** The older name of `layoutOptions`. */
  properties?: LayoutOptions;
}

export interface ElkShape extends ElkGraphElement {
  x?: number;
  y?: number;
  width?: number;
  height?: number;
}

export interface ElkLabel extends ElkShape {
  text?: string;
}

export interface ElkPort extends ElkShape {
  id: string;
}

export interface ElkNode extends ElkShape {
  id: string;
  children?: ElkNode[];
  ports?: ElkPort[];
  edges?: ElkExtendedEdge[];
}

export interface ElkEdgeSection extends ElkGraphElement {
  id: string;
  startPoint: ElkPoint;
  endPoint: ElkPoint;
  bendPoints?: ElkPoint[];
  incomingShape?: string;
  outgoingShape?: string;
  incomingSections?: string[];
  outgoingSections?: string[];
}

export interface ElkEdge extends ElkGraphElement {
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
  junctionPoints?: ElkPoint[];
}

export interface ElkExtendedEdge extends ElkEdge {
  sources: string[];
  targets: string[];
}

export interface ElkPrimitiveEdge extends ElkEdge {
  source: string;
  target: string;
  sourcePoint?: ElkPoint;
  targetPoint?: ElkPoint;
  bendPoints?: ElkPoint[];
}

/** A graph whose edges may be of either form. */
export interface ElkInput extends Omit<ElkNode, 'children' | 'edges'> {
  children?: ElkInput[];
  edges?: ElkEdge[];
}

/** The graph that was given, with your own members, and with places. */
export type ElkResult<Graph extends ElkInput> = Omit<Graph, 'children' | 'edges'> &
  Omit<ElkNode, 'children' | 'edges'> & {
    children?: (Element<Graph, 'children'> & ElkNode)[];
    edges?: (Element<Graph, 'edges'> & ElkExtendedEdge)[];
  } & (Graph extends { edges: unknown } ? { edges: object } : unknown);

type Element<Graph, List extends keyof Graph> = Graph[List] extends (infer Each)[] | undefined ? Each : unknown;

export interface ElkLayoutArguments {
  layoutOptions?: LayoutOptions;
  /** Overrides the constructor's. */
  graph?: string;
  signal?: AbortSignal;
  /** These two are accepted, and do nothing. */
  logging?: boolean;
  measureExecutionTime?: boolean;
}

export interface ELKConstructorArguments extends ClientSettings {
  /** A name to keep the drawing under, which makes each call an edit of the one before. */
  graph?: string;
  defaultLayoutOptions?: LayoutOptions;
  /** Told once of each option that has no effect; `console.warn` by default. */
  onWarning?: (message: string) => void;
  /** These three are accepted, and do nothing. */
  algorithms?: string[];
  workerUrl?: string;
  workerFactory?: (url?: string) => unknown;
}

export interface ElkCommonDescription {
  id?: string;
  name?: string;
  description?: string;
}

export interface ElkLayoutAlgorithmDescription extends ElkCommonDescription {
  category?: string;
  knownOptions?: string[];
  supportedFeatures?: string[];
}

export interface ElkLayoutOptionDescription extends ElkCommonDescription {
  group?: string;
  type?: string;
  targets?: string[];
}

export interface ElkLayoutCategoryDescription extends ElkCommonDescription {
  knownLayouters?: string[];
}

/** Another name of `ElkGraphElement`. */
export type ElkElement = ElkGraphElement;
