import { sizeMembers } from '../canvas/gestures.js';
import { all, byId, html } from '../dom.js';
import { icon } from '../icons.js';
import { isContainer, isPlain, pinOf } from '../model/records.js';
import { isFree, withMembers } from '../model/space.js';
import { describeRule, nameOf } from '../model/wording.js';
import { FILLS } from '../palette.js';

/** @import { EdgeRecord, NodeRecord, Op } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */

const RULES_A_PAGE = 30;

/**
 * Shows values in the fields that are named after them, but for one that the user is typing in or sliding.
 * @param {HTMLElement} form
 * @param {Record<string, any>} values
 */
function fill(form, values) {
  for (const field of /** @type {HTMLInputElement[]} */ (all('[name]', form))) {
    const value = String(values[field.name] ?? '');
    if (field.type === 'radio') field.checked = field.value === value;
    else if (!('touched' in field.dataset)) field.value = value;
    field.dataset.stored = value;
  }
}

/**
 * @param {HTMLElement} form
 * @param {(member: string, value: string | number | null) => unknown} onChange an empty field gives null
 */
function watch(form, onChange) {
  /** @param {Event} event */
  const fieldOf = (event) => /** @type {HTMLInputElement} */ (event.target);
  form.addEventListener('submit', (event) => event.preventDefault());
  form.addEventListener('input', (event) => (fieldOf(event).dataset.touched = ''));
  form.addEventListener('focusout', (event) => delete fieldOf(event).dataset.touched);
  form.addEventListener('keydown', (event) => {
    const field = fieldOf(event);
    if (event.key === 'Escape' && 'touched' in field.dataset) field.value = String(field.dataset.stored);
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing || !field.matches('textarea')) return;
    event.preventDefault();
    byId('canvas').focus();
  });
  form.addEventListener('change', (event) => {
    const field = fieldOf(event);
    const numeric = field.type === 'number' || field.type === 'range';
    const value = field.value === '' ? null : numeric ? field.valueAsNumber : field.value;
    delete field.dataset.touched;
    if (field.type === 'radio' || field.value !== field.dataset.stored) onChange(field.name, value);
    field.dataset.stored = field.value;
  });
}

/**
 * @param {string} name
 * @param {string} colour
 */
function swatch(name, colour) {
  const label = html(
    'label',
    { title: name },
    html('input', { type: 'radio', name: 'fill', value: colour, 'aria-label': name }),
  );
  if (colour) label.style.setProperty('--fill', colour);
  return label;
}

/**
 * @param {NodeRecord} node
 * @param {unknown} colour
 */
function dataWithFill({ data }, colour) {
  return { ...data, style: { ...data?.style, fill: colour ?? undefined } };
}

/** The side panel: the selection's members and constraints, and the graph's options. */
export class Inspector {
  #editor;
  #form = byId('selection');
  #options = byId('options');
  /** @type {Map<string, string>} what each list was last made from */
  #listed = new Map();
  #mostRules = RULES_A_PAGE;
  /** @type {{nodes: NodeRecord[], edge?: EdgeRecord}} what the form shows, which the selection may since have left */
  #shown = { nodes: [] };

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    byId('fills').append(...Object.entries({ None: '', ...FILLS }).map(([name, colour]) => swatch(name, colour)));
    watch(this.#form, (member, value) => editor.edit(this.#opsFor(member, value)));
    watch(this.#options, (option, value) => editor.edit([{ op: 'set_options', [option]: value }]));
    this.#options.addEventListener('input', () => this.#showStability());
    this.#form.addEventListener('focusout', () => editor.refresh());
    byId('more-rules').addEventListener('click', () => {
      this.#mostRules += RULES_A_PAGE;
      this.draw();
    });
  }

  draw() {
    const { drawing, selection, canEdit } = this.#editor;
    byId('inspector').inert = !canEdit;
    fill(this.#options, drawing.options);
    this.#showStability();
    this.#listRules();
    byId('inspector').dataset.arrangement = isFree(drawing) ? 'free' : 'layered';
    // If the field went with its record, the letters that follow would be taken for commands.
    if (!selection.size && this.#form.contains(document.activeElement)) return;
    this.#form.hidden = !selection.size;
    byId('tips').hidden = selection.size > 0;
    if (selection.size) this.#drawSelection();
  }

  #drawSelection() {
    const { drawing, selection } = this.#editor;
    const { soleNode: node, soleEdge: edge, plainNodes } = selection;
    this.#shown = { nodes: node ? [node] : plainNodes, edge };
    const kind = node ? (node.kind ?? 'node') : edge ? 'edge' : plainNodes.length ? 'nodes' : 'several';
    for (const row of all('[data-for]', this.#form)) row.hidden = !row.dataset.for?.split(' ').includes(kind);
    byId('selection-title').textContent = node || edge ? kind : selection.description;
    const pinned = plainNodes.every(({ id }) => pinOf(drawing, id));
    byId('pin-button').ariaPressed = String(pinned);
    byId('collapse-button').ariaPressed = String(Boolean(node?.collapsed));
    if (node) this.#listContainers(node);
    /** @param {(node: NodeRecord) => unknown} read */
    const shared = (read) => (new Set(plainNodes.map(read)).size === 1 ? read(plainNodes[0]) : 'mixed');
    fill(this.#form, {
      ...(node ?? edge),
      shape: shared(({ shape }) => shape ?? 'box'),
      fill: shared(({ data }) => data?.style?.fill),
      ...(node && this.#givenSize(node)),
      source_label: edge?.source_label?.text,
      target_label: edge?.target_label?.text,
    });
  }

  /** @param {NodeRecord & Record<string, any>} node */
  #givenSize(node) {
    const members = Object.entries(sizeMembers(this.#editor.drawing, node));
    return Object.fromEntries(
      members.map(([side, member]) => [side, node.fitted?.includes(member) ? '' : node[member]]),
    );
  }

  #showStability() {
    byId('stability-value').textContent = byId('stability', HTMLInputElement).valueAsNumber.toFixed(2);
  }

  /**
   * @param {string} member
   * @param {unknown} value
   * @returns {Op[]}
   */
  #opsFor(member, value) {
    const { nodes, edge } = this.#shown;
    if (edge)
      return [
        { op: 'update_edge', id: edge.id, [member]: member.endsWith('_label') && value ? { text: value } : value },
      ];
    if (member !== 'fill') {
      const named =
        member === 'width' || member === 'height' ? sizeMembers(this.#editor.drawing, nodes[0])[member] : member;
      // A group's own gaps need its own direction.
      const gaps = member === 'direction' && !value && { node_spacing: null, layer_spacing: null };
      return nodes.map(({ id }) => ({ op: 'update_node', id, [named]: value, ...gaps }));
    }
    // Data that is no object belongs to another program, and has no place for a style.
    const stylable = nodes.filter(({ data = {} }) => data?.constructor === Object);
    return stylable.map((node) => ({ op: 'update_node', id: node.id, data: dataWithFill(node, value) }));
  }

  /**
   * Rebuilds a list only if its rows differ, so that other people's edits do not take the focus from it.
   * @param {string} id
   * @param {string[][]} rows
   * @param {(row: string[]) => HTMLElement} build
   */
  #list(id, rows, build) {
    const text = JSON.stringify(rows);
    if (this.#listed.get(id) !== text) byId(id).replaceChildren(...rows.map(build));
    this.#listed.set(id, text);
  }

  /** @param {NodeRecord} node */
  #listContainers(node) {
    const { drawing } = this.#editor;
    const own = new Set(!isPlain(node) ? withMembers(drawing, [node]) : []);
    const containers = [...drawing.nodes.values()].filter(
      (other) => (isContainer(other) || other.id === node.parent) && !other.hidden && !own.has(other),
    );
    const allowed = containers.filter(({ kind }) => node.kind !== 'lane' || kind === 'lane');
    const rows = [['', 'Nothing'], ...allowed.map((other) => [other.id, nameOf(other)])];
    this.#list('parents', rows, ([value, name]) => html('option', { value }, name));
  }

  #listRules() {
    const { drawing, selection } = this.#editor;
    const every = selection.size ? selection.constraints : [...drawing.constraints.values()];
    const rules = every.slice(0, this.#mostRules);
    const unlisted = every.length - rules.length;
    Object.assign(byId('more-rules'), { hidden: !unlisted, textContent: `And ${unlisted} more…` });
    byId('constraints').hidden = !rules.length;
    this.#list(
      'rules',
      rules.map((rule) => [rule.id, describeRule(drawing, rule)]),
      ([id, text]) => {
        const remove = html('button', { class: 'quiet', 'aria-label': `Remove: ${text}` }, icon('close'));
        remove.addEventListener('click', () => {
          byId('canvas').focus();
          this.#editor.edit([{ op: 'remove_constraint', id }]);
        });
        return html('li', {}, html('span', {}, text), remove);
      },
    );
  }
}
