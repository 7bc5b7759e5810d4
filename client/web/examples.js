import { FILLS } from './palette.js';

/** @import { EdgeInput, GraphInput, NodeInput } from '../js/src/protocol.js' */

/**
 * @param {string[]} labels
 * @param {Partial<NodeInput> & {fill?: keyof typeof FILLS}} [members]
 * @returns {NodeInput[]}
 */
function nodes(labels, { fill, ...members } = {}) {
  return labels.map((label) => ({
    id: label,
    label,
    ...members,
    ...(fill && { data: { style: { fill: FILLS[fill] } } }),
  }));
}

/**
 * @param {string[]} chains each like `a > b > c`, or `a > b: label`
 * @returns {EdgeInput[]}
 */
function edges(...chains) {
  return chains.flatMap((chain) => {
    const [path, label] = chain.split(': ');
    const stops = path.split(' > ');
    return stops.slice(1).map((target, i) => ({ source: stops[i], target, label }));
  });
}

/** @type {{name: string, title: string, about: string, graph: GraphInput}[]} */
export const EXAMPLES = [
  {
    name: 'release',
    title: 'Release pipeline',
    about: 'Curves, a group and a loop',
    graph: {
      nodes: [
        ...nodes(['Commit'], { shape: 'ellipse', fill: 'Blue' }),
        ...nodes(['Build', 'Docs']),
        ...nodes(['Checks'], { kind: 'group' }),
        ...nodes(['Unit tests', 'Browser tests', 'Audit'], { parent: 'Checks', fill: 'Violet' }),
        ...nodes(['Staging']),
        ...nodes(['Healthy?'], { shape: 'diamond', fill: 'Amber' }),
        ...nodes(['Roll back'], { fill: 'Red' }),
        ...nodes(['Release'], { shape: 'ellipse', fill: 'Green' }),
      ],
      edges: edges(
        'Commit > Build > Unit tests > Staging > Healthy?',
        'Build > Browser tests > Staging',
        'Build > Audit > Staging',
        'Commit > Docs > Release',
        'Healthy? > Release: yes',
        'Healthy? > Roll back: no',
        'Roll back > Staging',
      ),
    },
  },
  {
    name: 'returns',
    title: 'Returns process',
    about: 'Lanes and right angles',
    graph: {
      options: { direction: 'LR', routing: 'orthogonal', layer_spacing: 36 },
      nodes: [
        ...nodes(['Customer', 'Support', 'Warehouse'], { kind: 'lane', padding: 20 }),
        ...nodes(['Ask to return'], { parent: 'Customer', shape: 'ellipse', fill: 'Blue' }),
        ...nodes(['Send parcel'], { parent: 'Customer' }),
        ...nodes(['In time?'], { parent: 'Support', shape: 'diamond', fill: 'Amber' }),
        ...nodes(['Decline'], { parent: 'Support', fill: 'Red' }),
        ...nodes(['Refund'], { parent: 'Support', fill: 'Green' }),
        ...nodes(['Inspect', 'Restock'], { parent: 'Warehouse' }),
      ],
      edges: edges(
        'Ask to return > In time?',
        'In time? > Send parcel: yes',
        'In time? > Decline: no',
        'Send parcel > Inspect > Refund',
        'Inspect > Restock',
      ),
    },
  },
  {
    name: 'warehouse',
    title: 'Data lineage',
    about: 'Many edges, few crossings',
    graph: {
      options: { direction: 'LR', layer_spacing: 72 },
      nodes: [
        ...nodes(['payments', 'orders', 'accounts', 'clicks', 'tickets'], { fill: 'Blue' }),
        ...nodes(['sales', 'customers', 'sessions', 'margins', 'cohorts', 'funnels']),
        ...nodes(['Finance', 'Retention', 'Growth'], { fill: 'Green' }),
      ],
      edges: edges(
        'payments > sales > margins > Finance',
        'orders > sales > cohorts > Retention',
        'orders > customers > cohorts > Growth',
        'accounts > customers > funnels',
        'accounts > sessions',
        'clicks > sessions > funnels > Growth',
        'tickets > customers',
        'payments > Finance',
      ),
    },
  },
];
