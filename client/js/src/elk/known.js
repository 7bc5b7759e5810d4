// What this entry follows, described as elkjs describes itself.
import { GRAPH_OPTIONS } from './options.js';

/** @import { ElkLayoutAlgorithmDescription, ElkLayoutCategoryDescription, ElkLayoutOptionDescription } from './types.js' */

const PREFIX = 'org.eclipse.elk.';
const LAYERED = `${PREFIX}layered`;

/** @type {[name: string, type: string, target: string][]} beside `GRAPH_OPTIONS` */
const OTHER_OPTIONS = [
  ['algorithm', 'STRING', 'PARENTS'],
  ['hierarchyHandling', 'ENUM', 'PARENTS'],
  ['padding', 'OBJECT', 'PARENTS'],
  ['layered.layering.coffmanGraham.layerBound', 'INT', 'PARENTS'],
  ['layered.layering.layerConstraint', 'ENUM', 'NODES'],
  ['nodeLabels.placement', 'ENUMSET', 'NODES'],
  ['nodeSize.constraints', 'ENUMSET', 'NODES'],
  ['nodeSize.minimum', 'OBJECT', 'NODES'],
  ['portConstraints', 'ENUM', 'NODES'],
  ['portLabels.placement', 'ENUMSET', 'NODES'],
  ['edgeLabels.placement', 'ENUM', 'LABELS'],
  ['port.side', 'ENUM', 'PORTS'],
  ['port.index', 'INT', 'PORTS'],
  ['port.borderOffset', 'DOUBLE', 'PORTS'],
];

/** @param {object | undefined} choices */
const typeOf = (choices) => (choices ? ('TRUE' in choices ? 'BOOLEAN' : 'ENUM') : 'DOUBLE');

/** @returns {ElkLayoutOptionDescription[]} */
export function knownOptions() {
  const rows = GRAPH_OPTIONS.map(([name, , choices]) => [name, typeOf(choices), 'PARENTS']);
  return [...rows, ...OTHER_OPTIONS].map(([name, type, target]) => ({
    id: name.startsWith('layoutd.') ? name : PREFIX + name,
    name,
    group: name
      .replace(/^layered\./, '')
      .split('.')
      .slice(0, -1)
      .join('.'),
    type,
    targets: [target],
  }));
}

/** @returns {ElkLayoutAlgorithmDescription[]} */
export function knownAlgorithms() {
  const supportedFeatures = ['SELF_LOOPS', 'MULTI_EDGES', 'EDGE_LABELS', 'PORTS', 'COMPOUND', 'CLUSTERS'];
  const knownOptionIds = knownOptions().map(({ id }) => String(id));
  return [{ id: LAYERED, name: 'layoutd', category: LAYERED, knownOptions: knownOptionIds, supportedFeatures }];
}

/** @returns {ElkLayoutCategoryDescription[]} */
export function knownCategories() {
  return [{ id: LAYERED, name: 'Layered', knownLayouters: [LAYERED] }];
}
