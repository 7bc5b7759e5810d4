// The side panel's list of the selected node's ports.
import { FLOW_SIDES } from '../../js/src/geometry.js';
import { all, byId, html } from '../dom.js';
import { portOps } from '../edits/members.js';
import { icon } from '../icons.js';
import { nameOfPort } from '../model/wording.js';
import { fill, list, watch } from './fields.js';

/** @import { NodeRecord, Port } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */

const SIDES = ['Top', 'Right', 'Bottom', 'Left'];

export class Ports {
  #editor;
  #form = byId('ports');
  /** @type {NodeRecord | undefined} */
  #node;

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    watch(this.#form, (name, value) => {
      const [member, id] = name.split(/ (.*)/s);
      this.#change(id, { [member]: member === 'label' && value ? { text: value } : value || undefined });
    });
    byId('add-port').addEventListener('click', () => {
      this.#change(undefined, { side: FLOW_SIDES[editor.drawing.options.direction].outgoing });
      requestAnimationFrame(() => all('li:last-child input', this.#form)[0]?.focus());
    });
  }

  /** @param {NodeRecord | undefined} node */
  draw(node) {
    const ports = node?.ports ?? [];
    this.#node = node;
    this.#form.hidden = !ports.length;
    list(
      'port-list',
      ports.map(({ id }) => [id]),
      ([id]) => this.#row(id),
    );
    all('[name^="label "]', this.#form).forEach((field, i) => field.setAttribute('placeholder', nameOfPort(ports, i)));
    const values = ports.flatMap(({ id, label, side, sliding }) =>
      Object.entries({ label: label?.text, side, sliding }).map(([member, value]) => [`${member} ${id}`, value]),
    );
    fill(this.#form, Object.fromEntries(values));
  }

  /**
   * @param {string | undefined} id
   * @param {Partial<Port> | undefined} patch
   */
  #change(id, patch) {
    const { drawing } = this.#editor;
    const node = this.#node && (drawing.nodes.get(this.#node.id) ?? this.#node);
    if (node) this.#editor.edit(portOps(drawing, node, id, patch));
  }

  /** @param {string} id */
  #row(id) {
    const sides = SIDES.map((side) => html('option', { value: side.toLowerCase() }, side));
    const sliding = html('input', { type: 'checkbox', name: `sliding ${id}` });
    const remove = html('button', { type: 'button', class: 'quiet', 'aria-label': 'Remove the port' }, icon('close'));
    remove.addEventListener('click', () => {
      byId('canvas').focus();
      this.#change(id, undefined);
    });
    return html(
      'li',
      {},
      html('input', { name: `label ${id}`, 'aria-label': 'The port’s label', autocomplete: 'off' }),
      html('select', { name: `side ${id}`, 'aria-label': 'The port’s side' }, ...sides),
      html('label', { class: 'check', title: 'The layout moves it along its side' }, sliding, 'Slides'),
      remove,
    );
  }
}
