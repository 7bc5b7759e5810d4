// Constraints, as the editor speaks of them.
import { nameOf } from './canvas/space.js';

/** @import { Drawing } from '../js/src/index.js' */
/** @import { ConstraintInput } from '../js/src/protocol.js' */

/** @param {ConstraintInput} rule */
export function nodesNamedBy(rule) {
  if (rule.type === 'order') return [rule.before, rule.after];
  return 'nodes' in rule ? rule.nodes : [rule.node];
}

/**
 * @param {Drawing} drawing
 * @param {string} node
 */
export function pinOf(drawing, node) {
  return [...drawing.constraints.values()].find((rule) => rule.type === 'pin' && rule.node === node);
}

/**
 * @param {Drawing} drawing
 * @param {ConstraintInput} rule
 */
export function describeRule(drawing, rule) {
  const names = nodesNamedBy(rule)
    .flatMap((id) => drawing.nodes.get(id) ?? [])
    .map(nameOf);
  const list = names.join(', ');
  return {
    pin: `${list} is pinned`,
    movement: `${list} resists moving`,
    order: names.join(' before '),
    same_layer: `Same layer: ${list}`,
    first_layer: `First layer: ${list}`,
    last_layer: `Last layer: ${list}`,
  }[rule.type];
}
