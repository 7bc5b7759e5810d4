// What records mean to the editor, apart from where they are.

/** @import { ConstraintInput, EdgeRecord, NodeRecord, Port, SideLabel } from '../../js/src/protocol.js' */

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
 * The others, sorted for `same`.
 * @param {Record<string, any>} record
 * @param {string[]} members
 * @returns {Record<string, any>}
 */
function without(record, members) {
  const others = Object.keys(record).filter((member) => !members.includes(member));
  return Object.fromEntries(others.sort().map((member) => [member, record[member]]));
}

/** @param {SideLabel} label */
const chosenOfLabel = (label) => without(label, ['x', 'y', 'fitted', ...(label.fitted ?? [])]);

/** @param {Port} port */
function chosenOfPort(port) {
  const members = without(port, port.sliding ? ['offset'] : []);
  return port.label ? { ...members, label: chosenOfLabel(port.label) } : members;
}

/**
 * The members of a record that a user chose, rather than the layout.
 * @param {AnyRecord} record
 */
export function chosen(record) {
  const place = record.type === 'pin' ? [] : ['x', 'y'];
  const size = isPlain({ kind: record.kind }) ? [] : ['width', 'height'];
  const members = without(record, [...SET_BY_DAEMON, ...place, ...size, ...(record.fitted ?? [])]);
  for (const end of ['source_label', 'target_label']) if (members[end]) members[end] = chosenOfLabel(members[end]);
  if (members.ports) members.ports = members.ports.map(chosenOfPort);
  return members;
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
