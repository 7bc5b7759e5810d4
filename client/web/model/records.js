// What records mean to the editor, apart from where they are.

/** @import { ConstraintInput, EdgeRecord, NodeRecord } from '../../js/src/protocol.js' */

/** @typedef {{id: string} & Record<string, any>} AnyRecord */

export const PARTS = /** @type {const} */ (['nodes', 'edges', 'constraints']);

const SET_BY_DAEMON = ['layer', 'points', 'reversed', 'label_x', 'label_y', 'fitted', 'hidden'];

/** Random, so that people who edit at once or offline do not choose the same. */
export const newId = () => crypto.getRandomValues(new BigUint64Array(1))[0].toString(36).slice(-10);

/** @type {(a: unknown, b: unknown) => boolean} */
export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** @param {{kind?: string}} node */
export const isPlain = ({ kind }) => kind !== 'group' && kind !== 'lane';

/**
 * Whether its members are drawn inside it.
 * @param {NodeRecord} node
 */
export const isContainer = (node) => !isPlain(node) && !node.collapsed;

/**
 * The members of a record that a user chose, rather than the layout. They are sorted, for `same`.
 * @param {AnyRecord} record
 */
export function chosen(record) {
  const place = record.type === 'pin' ? [] : ['x', 'y'];
  const size = isPlain({ kind: record.kind }) ? [] : ['width', 'height'];
  const others = [...SET_BY_DAEMON, ...place, ...size, ...(record.fitted ?? [])];
  const members = Object.keys(record).filter((member) => !others.includes(member));
  return Object.fromEntries(members.sort().map((member) => [member, record[member]]));
}

/**
 * The ids of the nodes that a record or an op cannot do without.
 * @param {Record<string, any>} record
 * @returns {string[]}
 */
export function nodesNamedBy({ source, target, node, before, after, nodes }) {
  return [source, target, node, before, after, ...(nodes ?? [])].filter((id) => typeof id === 'string');
}

/**
 * @param {{constraints: Map<string, ConstraintInput & {id: string}>}} drawing
 * @param {string} node
 */
export function pinOf({ constraints }, node) {
  return [...constraints.values()].find((rule) => rule.type === 'pin' && rule.node === node);
}

/**
 * Those that no collapsed group hides.
 * @template {NodeRecord | EdgeRecord} R
 * @param {Map<string, R>} records
 */
export const visible = (records) => [...records.values()].filter(({ hidden }) => !hidden);
