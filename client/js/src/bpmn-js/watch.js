// Which of the user's commands the layout follows up.
import { is, rootOf } from './elements.js';
import { readPlane } from './read.js';
import { COMMAND } from './steps.js';

/** @import { Element } from './elements.js' */
/** @import { Picture } from './read.js' */
/** @import { Subjects } from './requests.js' */

/** @typedef {{root: Element, before: Picture, subjects: Subjects}} Edit one or more steps that await their layout */

const [FIRST, LAST] = [100_000, 1];
/** These may append, insert, attach, expand or collapse, themselves or through what they set off. */
const OPENERS = /^(shape\.(append|create|replace|toggleCollapse)|elements\.(create|move))$/;

/** @param {Subjects} subjects */
const hasSubjects = ({ appended, inserted, placed }) => appended.size + inserted.size + placed.size > 0;

/**
 * @param {Subjects} subjects
 * @param {string} command
 * @param {any} context
 * @param {Element | undefined} guessed the shape for which bpmn-js has just chosen a place
 */
function noteSubject({ appended, inserted, placed }, command, context, guessed) {
  const shape = context.shape ?? context.shapes?.[0];
  if (command === 'shape.append' && shape === guessed && is(shape, 'FlowNode')) {
    appended.set(shape.id, (context.source.host ?? context.source).id);
  } else if (context.targetFlow) {
    inserted.add(shape.id);
  } else if (command === 'shape.append' || command === 'shape.toggleCollapse') {
    placed.add(shape.id);
  } else if (command === 'element.updateAttachment' && context.newHost) {
    placed.add(context.newHost.id);
  }
}

/**
 * @param {any} eventBus
 * @param {any} canvas
 * @param {{pending(): Edit | undefined, onEdit(edit: Edit): void}} listener `onEdit` is called inside the step. A step
 *   that is made while an edit is pending joins that edit
 */
export function watchEdits(eventBus, canvas, listener) {
  /** @type {Element | undefined} */
  let guessed;
  /** @type {{context: unknown, edit?: Edit} | undefined} the outermost command that is running */
  let running;

  eventBus.on('autoPlace.start', (/** @type {any} */ event) => void (guessed = event.shape));
  eventBus.on('autoPlace.end', FIRST, () => void (guessed = undefined));
  eventBus.on('commandStack.changed', FIRST, () => void (running = undefined));

  eventBus.on('commandStack.preExecute', FIRST, (/** @type {any} */ { command, context }) => {
    if (running) return;
    running = { context };
    if (command === COMMAND) return;
    running.edit = listener.pending();
    if (running.edit || !OPENERS.test(command)) return;
    const near = context.source ?? context.parent ?? context.oldShape ?? context.shape ?? context.shapes?.[0];
    const root = near ? rootOf(near) : canvas.getRootElement();
    const subjects = { appended: new Map(), inserted: new Set(), placed: new Set() };
    running.edit = { root, before: readPlane(root), subjects };
  });

  eventBus.on('commandStack.postExecuted', LAST, (/** @type {any} */ { command, context }) => {
    if (!running?.edit) return;
    noteSubject(running.edit.subjects, command, context, guessed);
    if (context === running.context && hasSubjects(running.edit.subjects)) listener.onEdit(running.edit);
  });
}
