/** @import { Options } from '../protocol.js' */
/** @import { ElkGraphElement, LayoutOptions } from './types.js' */

/** @typedef {Partial<Pick<Options, 'direction' | 'node_spacing' | 'layer_spacing'>>} Flow */

const PREFIX = /^(org\.eclipse\.)?(elk\.)?/;
const ELK_PADDING = 12;

/** @type {Partial<Options>} What ELK Layered does when it is told nothing. They are named, so that `sync` resets them. */
const DEFAULTS = {
  direction: 'LR',
  routing: 'orthogonal',
  node_spacing: 20,
  layer_spacing: 20,
  edge_spacing: 10,
  cycle_breaking: 'auto',
  layering: 'auto',
  placement: 'auto',
  max_layer_nodes: null,
  aspect_ratio: null,
  packing: 'auto',
};

/**
 * @template {keyof Options} [Option=keyof Options]
 * @typedef {[name: string, option: Option, choices?: Record<string, string>]} OptionRow without choices, a number
 */

/** @type {OptionRow<keyof Flow>[]} A compound node may have these too. */
const FLOW_OPTIONS = [
  ['direction', 'direction', { RIGHT: 'LR', LEFT: 'RL', DOWN: 'TB', UP: 'BT', UNDEFINED: 'LR' }],
  ['spacing.nodeNode', 'node_spacing'],
  ['layered.spacing.nodeNodeBetweenLayers', 'layer_spacing'],
];

/** @type {OptionRow[]} */
export const GRAPH_OPTIONS = [
  ...FLOW_OPTIONS,
  ['edgeRouting', 'routing', { ORTHOGONAL: 'orthogonal', POLYLINE: 'polyline', SPLINES: 'spline' }],
  ['aspectRatio', 'aspect_ratio'],
  ['separateConnectedComponents', 'packing', { TRUE: 'auto', FALSE: 'row' }],
  ['spacing.edgeEdge', 'edge_spacing'],
  ['layered.cycleBreaking.strategy', 'cycle_breaking', { GREEDY: 'greedy', DEPTH_FIRST: 'depth_first' }],
  [
    'layered.layering.strategy',
    'layering',
    { NETWORK_SIMPLEX: 'network_simplex', LONGEST_PATH: 'longest_path', COFFMAN_GRAHAM: 'coffman_graham' },
  ],
  [
    'layered.nodePlacement.strategy',
    'placement',
    { BRANDES_KOEPF: 'brandes_koepf', NETWORK_SIMPLEX: 'network_simplex' },
  ],
  ['layoutd.stability', 'stability'],
];

/** Options for which one value describes what layoutd does anyway. */
const ALWAYS = {
  algorithm: 'LAYERED',
  hierarchyHandling: 'INCLUDE_CHILDREN',
  'layered.crossingMinimization.strategy': 'LAYER_SWEEP',
};

/** Reads the options of one layout call, and remembers which were of use, so that the rest can be reported. */
export class OptionReader {
  #defaults;
  /** @type {Set<string>} */
  #given = new Set();
  /** @type {Set<string>} */
  #followed = new Set();

  /** @param {LayoutOptions} defaults hold for every element that does not say otherwise */
  constructor(defaults) {
    this.#defaults = defaults;
  }

  /**
   * Notes an element's options as given.
   * @param {ElkGraphElement} element
   */
  visit(element) {
    for (const [key, value] of this.#entries(element)) this.#given.add(`${key}=${value}`);
  }

  /**
   * An option's value. As in ELK, a key may be any dotted tail of the full name.
   * @template T
   * @param {ElkGraphElement} element
   * @param {string} name
   * @param {(value: string) => T | undefined} parse gives undefined for a value that cannot be followed
   */
  read(element, name, parse) {
    const entry = this.#entries(element).findLast(([key]) => `.${name}`.endsWith(`.${key.replace(PREFIX, '')}`));
    const value = entry && parse(String(entry[1]));
    if (entry && value !== undefined) this.#followed.add(entry.join('='));
    return value;
  }

  /**
   * @template T
   * @param {ElkGraphElement} element
   * @param {string} name
   * @param {Record<string, T>} choices
   */
  choice(element, name, choices) {
    return this.read(element, name, (value) => choices[value.replace(PREFIX, '').toUpperCase()]);
  }

  /**
   * @param {ElkGraphElement} element
   * @param {string} name
   */
  number(element, name) {
    return this.read(element, name, (value) => (Number.isFinite(Number(value)) ? Number(value) : undefined));
  }

  /**
   * `elk.padding`, which is written `[top=1,left=2,bottom=3,right=4]`.
   * @param {ElkGraphElement} element
   */
  padding(element) {
    const text = this.read(element, 'padding', (value) => (value.includes('=') ? value : undefined));
    /** @param {string} side */
    const of = (side) => (text ? Number(text.match(new RegExp(`${side}\\s*=\\s*([\\d.]+)`))?.[1] ?? 0) : ELK_PADDING);
    return { top: of('top'), left: of('left'), bottom: of('bottom'), right: of('right') };
  }

  /**
   * The least size that `nodeSize.constraints` and `nodeSize.minimum` ask for.
   * @param {ElkGraphElement} node
   * @returns {{width: number, height: number, fitsLabels: boolean} | undefined} nothing where the size is as given
   */
  leastSize(node) {
    const rules = this.read(node, 'nodeSize.constraints', (value) => value) ?? '';
    const [hasMinimum, fitsLabels] = [rules.includes('MINIMUM_SIZE'), rules.includes('NODE_LABELS')];
    const given = hasMinimum && this.read(node, 'nodeSize.minimum', (value) => value.match(/[\d.]+/g)?.map(Number));
    const [width = 0, height = 0] = given || [];
    return hasMinimum || fitsLabels ? { width, height, fitsLabels } : undefined;
  }

  /**
   * A compound node's direction and gaps, where they differ from those around it.
   * @param {ElkGraphElement} node
   * @param {Flow} around
   * @returns {Flow | undefined}
   */
  ownFlow(node, around) {
    const flow = { ...around, ...this.#followOptions(node, FLOW_OPTIONS) };
    return FLOW_OPTIONS.some(([, option]) => flow[option] !== around[option]) ? flow : undefined;
  }

  /**
   * @param {ElkGraphElement} root
   * @returns {Partial<Options>}
   */
  graphOptions(root) {
    for (const [name, value] of Object.entries(ALWAYS)) this.choice(root, name, { [value]: true });
    const options = { ...DEFAULTS, ...this.#followOptions(root, GRAPH_OPTIONS) };
    if (options.layering === 'coffman_graham') {
      options.max_layer_nodes = this.number(root, 'layered.layering.coffmanGraham.layerBound') ?? null;
    }
    return options;
  }

  /** The options that had no effect, each as `key=value`. */
  ignored() {
    return [...this.#given].filter((option) => !this.#followed.has(option));
  }

  /**
   * @param {ElkGraphElement} element
   * @param {OptionRow[]} rows
   * @returns {Partial<Options>}
   */
  #followOptions(element, rows) {
    const given = rows.map(([name, option, choices]) => [
      option,
      choices ? this.choice(element, name, choices) : this.number(element, name),
    ]);
    return Object.fromEntries(given.filter(([, value]) => value !== undefined));
  }

  /** @param {ElkGraphElement} element */
  #entries(element) {
    return [this.#defaults, element.properties, element.layoutOptions].flatMap((each) => Object.entries(each ?? {}));
  }
}
