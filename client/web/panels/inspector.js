import { all, byId, html } from '../dom.js';
import { edgeOp, nodeOp, sizeMembers } from '../edits/members.js';
import { icon } from '../icons.js';
import { isContainer, isPlain, pinOf } from '../model/records.js';
import { isFree, withMembers } from '../model/space.js';
import { describeRule, nameOf, nameOfPort } from '../model/wording.js';
import { FILLS } from '../palette.js';
import { fill, list, watch } from './fields.js';
import { Ports } from './ports.js';

/** @import { EdgeRecord, NodeRecord } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Value } from './fields.js' */

const RULES_A_PAGE = 30;

/** @param {string[]} row */
const option = ([value, name]) => html('option', { value }, name);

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

/** The side panel: the selection's members and constraints, and the graph's options. */
export class Inspector {
  #editor;
  #form = byId('selection');
  #options = byId('options');
  #arrangement = byId('arrangement');
  #ports;
  #mostRules = RULES_A_PAGE;
  /** @type {{nodes: NodeRecord[], edge?: EdgeRecord}} what the form shows, which the selection may since have left */
  #shown = { nodes: [] };

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    this.#ports = new Ports(editor);
    byId('fills').append(...Object.entries({ None: '', ...FILLS }).map(([name, colour]) => swatch(name, colour)));
    watch(this.#form, (field, value) => this.#change(field, value));
    for (const form of [this.#arrangement, this.#options])
      watch(form, (name, value) => editor.edit([{ op: 'set_options', [name]: value }]));
    this.#options.addEventListener('input', () => this.#showStability());
    byId('inspector').addEventListener('focusout', () => editor.refresh());
    byId('more-rules').addEventListener('click', () => {
      this.#mostRules += RULES_A_PAGE;
      this.draw();
    });
  }

  draw() {
    const { drawing, selection, canEdit } = this.#editor;
    byId('inspector').inert = !canEdit;
    for (const form of [this.#arrangement, this.#options]) fill(form, drawing.options);
    byId('trunks').hidden = drawing.options.routing !== 'orthogonal';
    this.#showStability();
    this.#listRules();
    byId('inspector').dataset.arrangement = isFree(drawing) ? 'free' : 'layered';
    // If the field went with its record, the letters that follow would be taken for commands.
    if (!selection.size && document.activeElement?.closest('#selection, #ports')) return;
    this.#ports.draw(selection.soleNode);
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
    byId('collapse-word').textContent = node?.collapsed ? 'Expand' : 'Collapse';
    byId('own-gaps').hidden = !node?.direction;
    if (node) this.#listContainers(node);
    if (edge) this.#listPorts(edge);
    /** @param {(node: NodeRecord) => unknown} read */
    const shared = (read) => (new Set(plainNodes.map(read)).size === 1 ? read(plainNodes[0]) : 'mixed');
    fill(this.#form, {
      ...(node ?? edge),
      shape: shared(({ shape }) => shape ?? 'box'),
      fill: shared(({ data }) => data?.style?.fill),
      ...(node && this.#givenSize(node)),
      dash: edge?.data?.style?.dash ?? (edge?.weak ? 'dashed' : 'solid'),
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
   * @param {string} field
   * @param {Value} value
   */
  #change(field, value) {
    const { nodes, edge } = this.#shown;
    const { drawing } = this.#editor;
    this.#editor.edit(edge ? [edgeOp(edge, field, value)] : nodes.map((node) => nodeOp(drawing, node, field, value)));
  }

  /** @param {EdgeRecord} edge */
  #listPorts(edge) {
    const ends = /** @type {const} */ (['source', 'target']).map((end) => {
      const ports = this.#editor.drawing.nodes.get(edge[end])?.ports ?? [];
      list(`${end}-ports`, [['', 'Anywhere'], ...ports.map(({ id }, i) => [id, nameOfPort(ports, i)])], option);
      return ports.length;
    });
    byId('edge-ports').hidden = !ends.some(Boolean);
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
    list('parents', rows, option);
  }

  #listRules() {
    const { drawing, selection } = this.#editor;
    const every = selection.size ? selection.constraints : [...drawing.constraints.values()];
    const rules = every.slice(0, this.#mostRules);
    const unlisted = every.length - rules.length;
    Object.assign(byId('more-rules'), { hidden: !unlisted, textContent: `And ${unlisted} more…` });
    byId('constraints').hidden = !rules.length;
    list(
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
