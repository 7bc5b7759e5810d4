// The layout's place in bpmn-js's undo. Its answer comes after the user's command has ended, so an empty command is
// put into that step at once, and filled when the answer is there.
import { contentsOf, is } from './elements.js';
import { writeGeometry } from './geometry.js';

/** @import { Element } from './elements.js' */
/** @import { Geometry } from './geometry.js' */

/**
 * @typedef {object} Step
 * @property {Geometry} geometry
 * @property {Map<any, any[]>} members of lanes, by their business objects
 */

export const COMMAND = 'layoutd.arrange';

/** @returns {Step} */
export const emptyStep = () => ({ geometry: new Map(), members: new Map() });

/**
 * Puts shapes into the lanes of those that they follow, where the layout keeps them.
 * @param {Element} root
 * @param {Map<string, string>} leaders
 * @returns {Step['members']}
 */
export function laneMembers(root, leaders) {
  const elements = new Map(contentsOf(root).map((element) => [element.id, element]));
  const members = new Map();
  for (const { businessObject: lane } of [...elements.values()].filter((element) => is(element, 'Lane'))) {
    const listed = new Set(lane.flowNodeRef);
    for (const [id, leader] of leaders) {
      const follower = elements.get(id);
      if (!follower || !is(follower, 'FlowNode')) continue;
      listed[listed.has(elements.get(leader)?.businessObject) ? 'add' : 'delete'](follower.businessObject);
    }
    if (
      listed.size !== (lane.flowNodeRef?.length ?? 0) ||
      lane.flowNodeRef?.some((/** @type {any} */ each) => !listed.has(each))
    ) {
      members.set(lane, [...listed]);
    }
  }
  return members;
}

/**
 * Applies a step, and leaves in it what undoes that. So this both does and undoes.
 * @param {Step} step
 * @param {Parameters<typeof writeGeometry>[1]} moddle
 * @returns {Element[]} those to draw again
 */
export function swap(step, moddle) {
  step.geometry = writeGeometry(step.geometry, moddle);
  for (const [lane, members] of step.members) {
    step.members.set(lane, lane.flowNodeRef ?? []);
    // bpmn-js keeps the way back too.
    for (const node of lane.flowNodeRef ?? [])
      node.lanes = node.lanes?.filter((/** @type {any} */ each) => each !== lane);
    for (const node of members) node.lanes = [...(node.lanes ?? []), lane];
    lane.flowNodeRef = members;
  }
  return [...step.geometry.keys()];
}
