// Who else is here: their names in the header, and their pointers, selections and deeds on the canvas.
import { routePath, outlinePath } from '../canvas/paths.js';
import { ownName, setOwnName } from '../daemon.js';
import { ask, byId, html, svg } from '../dom.js';
import { boxHolding, centreOf, grown, standIn } from '../model/space.js';
import { describeChange, oneLine } from '../model/wording.js';

/** @import { Change } from '../../js/src/live-graph.js' */
/** @import { Box, Peer } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */
/** @import { Place } from '../model/space.js' */

const MOST_BADGES = 5;
const MOST_MARKS = 40;
const LONGEST_NAME = 40;
/** Of the ids of one selection, in UTF-16 units. Twice this, at three bytes each, fits a presence state. */
const MOST_ID_UNITS = 600;
const DEED_MS = 5000;
const POINTER = 'M0 0V15L4.2 11.3H10.4Z';

/**
 * The same on everybody's screen.
 * @param {string} name
 */
function colourOf(name) {
  const hue = [...name].reduce((sum, letter) => (sum * 31 + Number(letter.codePointAt(0)) * 47) % 360, 0);
  return `oklch(0.55 0.15 ${hue})`;
}

/**
 * @template {HTMLElement | SVGElement} E
 * @param {E} element
 * @param {string} name
 */
function coloured(element, name) {
  element.style.setProperty('--person', colourOf(name));
  return element;
}

/**
 * Who comes by a shared link has no name of their own in the grant, and may choose one.
 * @param {string | undefined} author
 */
const unlessGuest = (author) => (author?.startsWith('guest of ') ? undefined : author);

/**
 * A state comes from another program, and may hold anything. A grant's name counts before a chosen one.
 * @param {Peer} peer
 */
function personOf({ name, author, state }) {
  /** @type {(list: unknown) => string[]} */
  const ids = (list) => (Array.isArray(list) ? list.slice(0, MOST_MARKS).map(String) : []);
  const { x, y } = state.pointer ?? {};
  const chosen = typeof state.name === 'string' ? state.name : undefined;
  return {
    name: oneLine(name ?? unlessGuest(author) ?? chosen ?? '').slice(0, LONGEST_NAME) || 'Somebody',
    pointer: Number.isFinite(x) && Number.isFinite(y) ? /** @type {Place} */ ({ x, y }) : undefined,
    nodes: ids(state.nodes),
    edges: ids(state.edges),
  };
}

/** @param {Set<string>} ids */
function fewOf(ids) {
  let units = 0;
  return [...ids].slice(0, MOST_MARKS).filter((id) => (units += JSON.stringify(id).length + 1) <= MOST_ID_UNITS);
}

/**
 * @param {string} name
 * @param {string} title
 */
function badge(name, title) {
  const initials = name.split(' ', 2).map(([first]) => first ?? '');
  return coloured(
    html('button', { class: 'badge', title, 'aria-label': title }, initials.join('').toUpperCase()),
    name,
  );
}

export class People {
  #editor;
  /** @type {Map<string, string>} by author, for those who have been seen */
  #names = new Map();
  /** @type {Map<string, {text: string, nodes: string[], last?: Box}>} each person's latest change, for a while */
  #deeds = new Map();
  #listed = '';
  #drawWanted = false;

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    editor.live.on('presence', (peer) => {
      if (peer.author !== undefined && peer.name !== undefined) this.#names.set(peer.author, peer.name);
      if (!this.#drawWanted) requestAnimationFrame(() => this.draw());
      this.#drawWanted = true;
    });
    for (const type of ['pointermove', 'pointerleave']) byId('canvas').addEventListener(type, () => this.announce());
  }

  get #grantedName() {
    const grant = this.#editor.live.hello?.grant;
    return grant?.name ?? unlessGuest(grant?.sub);
  }

  /** @param {string | undefined} author */
  nameOf(author) {
    const grant = this.#editor.live.hello?.grant;
    if (author === undefined) return 'Somebody';
    return (author === grant?.sub ? grant.name : this.#names.get(author)) ?? author;
  }

  /**
   * As `nameOf`, for a change of just now: one guest who is present alone is known by their chosen name.
   * @param {Change} change
   */
  nameBehind({ author }) {
    const present = [...this.#editor.live.peers.values()].filter((peer) => peer.author === author);
    return author !== undefined && present.length === 1 ? personOf(present[0]).name : this.nameOf(author);
  }

  /** Tells the others where this user is. */
  announce() {
    const { live, pointer, selection } = this.#editor;
    const place = pointer.place && { x: Math.round(pointer.place.x), y: Math.round(pointer.place.y) };
    live.setPresence({ name: ownName(), pointer: place, nodes: fewOf(selection.nodes), edges: fewOf(selection.edges) });
  }

  /**
   * Shows for a while who made a change, and what it was.
   * @param {Change} change
   */
  changed(change) {
    if (change.local || !change.delta) return;
    const name = this.nameBehind(change);
    const { deed, nodes } = describeChange(change, this.#editor.outcomes.findNode);
    const last = change.nodes.find(({ id }) => id === nodes[0])?.before;
    const shown = { text: `${name} ${deed}`, nodes: nodes.slice(0, MOST_MARKS), last };
    this.#deeds.set(name, shown);
    setTimeout(() => this.#deeds.get(name) === shown && this.#deeds.delete(name) && this.draw(), DEED_MS);
  }

  draw() {
    const { live, history } = this.#editor;
    const people = [...live.peers.values()].map(personOf);
    const [present, deeds] = history.past ? [[], []] : [people, [...this.#deeds]];
    this.#drawWanted = false;
    this.#listBadges(people);
    const marks = [...present.map(({ name, nodes, edges }) => this.#marks(name, nodes, edges))];
    byId('marks', SVGGElement).replaceChildren(...marks, ...deeds.map(([name, { nodes }]) => this.#marks(name, nodes)));
    byId('tags').replaceChildren(
      ...present.flatMap(({ name, pointer }) => (pointer ? this.#pointer(name, pointer) : [])),
      ...deeds.map(([name, deed]) => this.#deedTag(name, deed)),
    );
  }

  /** Tags stand on the screen, and so do not move with the drawing by themselves. */
  followCamera() {
    if (byId('tags').hasChildNodes()) this.draw();
  }

  /** @param {string[]} ids */
  #shownNodes(ids) {
    const { drawing } = this.#editor;
    return ids.flatMap((id) => drawing.nodes.get(id) ?? []).map((node) => standIn(drawing, node));
  }

  /**
   * @param {string} name
   * @param {string[]} nodes
   * @param {string[]} [edges]
   */
  #marks(name, nodes, edges = []) {
    const { drawing } = this.#editor;
    const routes = edges.flatMap((id) => drawing.edges.get(id) ?? []).filter(({ hidden }) => !hidden);
    const d = [
      ...this.#shownNodes(nodes).map((node) => outlinePath(grown(node, 4), node)),
      ...routes.map(({ points }) => routePath(points, drawing.options.routing)),
    ];
    return coloured(svg('path', { d: d.join('') }), name);
  }

  /**
   * @param {string} name
   * @param {Place} place
   */
  #pointer(name, place) {
    const { x, y } = this.#editor.camera.toScreen(place);
    const arrow = svg('svg', { width: 14, height: 18 }, svg('path', { d: POINTER }));
    const tag = coloured(html('p', { class: 'pointer' }, arrow, html('span', {}, name)), name);
    tag.style.translate = `${x}px ${y}px`;
    return tag;
  }

  /**
   * Above what was changed, or as near to that as is in view.
   * @param {string} name
   * @param {{text: string, nodes: string[], last?: Box}} deed
   */
  #deedTag(name, { text, nodes, last }) {
    const { camera } = this.#editor;
    const boxes = this.#shownNodes(nodes);
    const box = boxes.length ? boxHolding(boxes) : (last ?? camera.view);
    const { x, y } = camera.toScreen({ x: centreOf(box).x, y: box.y });
    const tag = coloured(html('p', { class: 'deed' }, html('span', {}, text)), name);
    const [across, down] = [
      `${x}px - 50%, ${camera.frame.width - 8}px - 100%`,
      `${y - 34}px, ${camera.frame.height - 96}px`,
    ];
    tag.style.translate = `clamp(8px, ${across}) clamp(8px, ${down})`;
    return tag;
  }

  /** @param {ReturnType<typeof personOf>[]} people */
  #listBadges(people) {
    const names = [...new Set(people.map(({ name }) => name))];
    const self = this.#grantedName ?? ownName();
    const listed = JSON.stringify([self, names]);
    if (listed === this.#listed) return;
    this.#listed = listed;
    const mayChoose = this.#grantedName === undefined;
    const own = badge(self, `${self} (you)${mayChoose ? '. Change your name' : ''}`);
    if (mayChoose) own.onclick = () => this.#chooseName();
    const others = names.slice(0, MOST_BADGES).map((name) => {
      const button = badge(name, `${name} is here`);
      button.onclick = () => this.#goTo(name);
      return button;
    });
    const rest = names.slice(MOST_BADGES);
    const more = rest.length ? [html('small', { title: rest.join(', ') }, `+${rest.length}`)] : [];
    byId('people').replaceChildren(own, ...others, ...more);
  }

  /** @param {string} name */
  #goTo(name) {
    const { live, camera } = this.#editor;
    const person = [...live.peers.values()].map(personOf).find((each) => each.name === name);
    const [box] = person?.pointer
      ? [{ ...person.pointer, width: 0, height: 0 }]
      : this.#shownNodes(person?.nodes ?? []);
    if (box) camera.reveal(box);
    byId('canvas').focus();
  }

  async #chooseName() {
    const field = byId('own-name', HTMLInputElement);
    field.value = ownName();
    if ((await ask('name-dialog')) === 'save' && field.value.trim()) setOwnName(oneLine(field.value));
    this.#editor.live.setAuthor(ownName());
    this.#editor.refresh();
    byId('canvas').focus();
  }
}
