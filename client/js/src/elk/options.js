/** @import { Options } from '../protocol.js' */
/** @import { ElkElement, LayoutOptions } from './types.js' */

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
};

/** @type {[name: string, option: keyof Options, choices?: Record<string, string>][]} Those without choices are numbers. */
const GRAPH_OPTIONS = [
  ['direction', 'direction', { RIGHT: 'LR', LEFT: 'RL', DOWN: 'TB', UP: 'BT', UNDEFINED: 'LR' }],
  ['edgeRouting', 'routing', { ORTHOGONAL: 'orthogonal', POLYLINE: 'polyline', SPLINES: 'spline' }],
  ['spacing.nodeNode', 'node_spacing'],
  ['layered.spacing.nodeNodeBetweenLayers', 'layer_spacing'],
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
   * @param {ElkElement} element
   */
  visit(element) {
    for (const [key, value] of this.#entries(element)) this.#given.add(`${key}=${value}`);
  }

  /**
   * An option's value. As in ELK, a key may be any dotted tail of the full name.
   * @template T
   * @param {ElkElement} element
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
   * @param {ElkElement} element
   * @param {string} name
   * @param {Record<string, T>} choices
   */
  choice(element, name, choices) {
    return this.read(element, name, (value) => choices[value.replace(PREFIX, '').toUpperCase()]);
  }

  /**
   * @param {ElkElement} element
   * @param {string} name
   */
  number(element, name) {
    return this.read(element, name, (value) => (Number.isFinite(Number(value)) ? Number(value) : undefined));
  }

  /**
   * `elk.padding`, which is written `[top=1,left=2,bottom=3,right=4]`.
   * @param {ElkElement} element
   */
  padding(element) {
    const text = this.read(element, 'padding', (value) => (value.includes('=') ? value : undefined));
    /** @param {string} side */
    const of = (side) => (text ? Number(text.match(new RegExp(`${side}\\s*=\\s*([\\d.]+)`))?.[1] ?? 0) : ELK_PADDING);
    return { top: of('top'), left: of('left'), bottom: of('bottom'), right: of('right') };
  }

  /**
   * @param {ElkElement} root
   * @returns {Partial<Options>}
   */
  graphOptions(root) {
    for (const [name, value] of Object.entries(ALWAYS)) this.choice(root, name, { [value]: true });
    const given = GRAPH_OPTIONS.map(([name, option, choices]) => [
      option,
      choices ? this.choice(root, name, choices) : this.number(root, name),
    ]);
    const options = { ...DEFAULTS, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) };
    if (options.layering === 'coffman_graham') {
      options.max_layer_nodes = this.number(root, 'layered.layering.coffmanGraham.layerBound') ?? null;
    }
    return options;
  }

  /** The options that had no effect, each as `key=value`. */
  ignored() {
    return [...this.#given].filter((option) => !this.#followed.has(option));
  }

  /** @param {ElkElement} element */
  #entries(element) {
    return [this.#defaults, element.properties, element.layoutOptions].flatMap((each) => Object.entries(each ?? {}));
  }
}
