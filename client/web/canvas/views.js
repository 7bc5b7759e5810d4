// The elements of one node and of one edge.
import { portBox } from '../../js/src/index.js';
import { setAttributes, svg } from '../dom.js';
import { ICONS } from '../icons.js';
import { chosen, isContainer, same, visible } from '../model/records.js';
import { cornersOf, mixPoints, resample } from '../model/routes.js';
import { ancestorsOf, boxOf, centreOf, grown, headerOf, labelBox, shiftBetween } from '../model/space.js';
import { nameOf } from '../model/wording.js';
import { animate, mixMembers, stopAnimating } from './motion.js';
import { arrowPath, outlinePath, routePath } from './paths.js';
import { LABEL_FONT, LEADING, NODE_FONT, textBlock } from './text.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { Box, EdgeRecord, NodeRecord, Options, Point, SideLabel } from '../../js/src/protocol.js' */
/** @import { Picture } from './painter.js' */

/**
 * What a view is to show in place of its plain looks. It is `undefined` while one is on its way, `null` while there is
 * none to be had, and `false` in a graph that needs none.
 * @typedef {Picture | undefined | null | false} Offer
 */

const TEXT_MARGIN = 4;
const GROUP_TITLE_INSET = 12;
const LEAST_PORT_SIZE = 6;
/** With a fixed number of pieces, any route can turn into any other. */
const PIECES_A_ROUTE = 32;

/**
 * The width that a label must wrap to, unless the daemon has fitted the room to it.
 * @param {NodeRecord | EdgeRecord} record
 */
function roomFor(record) {
  if (labelBox(record)) return record.fitted?.includes('label_width') ? undefined : record.label_width;
  const given = 'width' in record && !isContainer(record) && !record.fitted?.includes('width');
  return given ? record.width - 2 * TEXT_MARGIN : undefined;
}

/** @type {(element: Element, place: {x: number, y: number}, turn?: string) => void} */
const moveTo = (element, { x, y }, turn = '') => element.setAttribute('transform', `translate(${x},${y})${turn}`);

/**
 * Applies what the editor draws of `data.style`, which may hold anything, and gives the font size.
 * @param {SVGElement} element
 * @param {NodeRecord | EdgeRecord} record
 * @param {number} font
 */
function applyStyle(element, record, font) {
  const { fill, dash, hidden, font_size: size } = record.data?.style ?? {};
  const filled = typeof fill === 'string' && /^#[0-9a-f]{6}/i.test(fill);
  element.style.setProperty('--fill', filled ? fill.slice(0, 7) : null);
  element.classList.toggle('filled', filled);
  element.classList.toggle('dashed', dash ? dash === 'dashed' : 'weak' in record && record.weak === true);
  element.classList.toggle('dotted', dash === 'dotted');
  element.classList.toggle('faint', Boolean(hidden));
  return typeof size === 'number' && size > 0 ? size : font;
}

/**
 * The picture to show, which is an older one for as long as that is better than none.
 * @param {Picture | undefined} shown
 * @param {Offer} offer
 * @param {NodeRecord | EdgeRecord} record
 */
function choosePicture(shown, offer, record) {
  if (offer || offer === false) return offer || undefined;
  return offer === undefined || (shown && same(chosen(shown.record), chosen(record))) ? shown : undefined;
}

/**
 * The labels at a node's ports or at an edge's ends.
 * @param {(SideLabel | undefined)[]} labels
 * @param {{x: number, y: number}} origin
 */
function sideLabels(labels, origin) {
  return labels.flatMap((label) => {
    if (!label?.text || label.x === undefined) return [];
    const text = textBlock(label.text, LABEL_FONT);
    text.classList.add('side');
    moveTo(text, shiftBetween(origin, centreOf(/** @type {Box} */ (label))));
    return text;
  });
}

/**
 * A node without a label shows as much of its id as fits.
 * @param {NodeRecord} node
 */
function captionOf(node) {
  if (node.label !== undefined || isContainer(node) || node.data?.bpmn) return node.label ?? '';
  const room = Math.floor(node.width / (0.55 * NODE_FONT));
  const letters = [...node.id];
  return letters.length <= room ? node.id : room > 1 ? `${letters.slice(0, room - 1).join('')}…` : '';
}

export class NodeView {
  element = svg('g');
  #outline = svg('path', { class: 'outline' });
  #header = svg('rect', { class: 'header' });
  #text = svg('text');
  /** @type {SVGGElement | undefined} */
  #pin;
  /** @type {Picture | undefined} */
  #picture;

  /**
   * @param {NodeRecord} record
   * @param {Options} options
   */
  constructor(record, options) {
    this.record = record;
    this.options = options;
    /** Where it is on the screen now, which during a move is not the record's place. */
    this.box = boxOf(record);
    this.element.dataset.node = record.id;
    this.#build();
  }

  /**
   * @param {NodeRecord} record
   * @param {Options} options
   */
  update(record, options) {
    this.record = record;
    this.options = options;
    this.#build();
    this.settle();
  }

  /** Glides to the record's place. */
  settle() {
    const [from, to] = [this.box, boxOf(this.record)];
    if (JSON.stringify(from) === JSON.stringify(to)) stopAnimating(this);
    else animate(this, (progress) => this.#place(mixMembers(from, to, progress)));
  }

  /** @param {Box} box */
  hold(box) {
    stopAnimating(this);
    this.#place(box);
  }

  /** @param {Offer} offer */
  show(offer) {
    const picture = choosePicture(this.#picture, offer, this.record);
    if (picture === this.#picture) return;
    const { x, y } = /** @type {NodeRecord} */ (picture?.record ?? this.record);
    if (picture) moveTo(picture.element, { x: -x, y: -y });
    this.#picture = picture;
    this.#build();
  }

  /** @param {boolean} pinned */
  setPinned(pinned) {
    if (pinned === Boolean(this.#pin)) return;
    const mark = () => svg('path', { d: ICONS.pin, transform: 'scale(0.6) translate(-10,-10)' });
    this.#pin = pinned ? svg('g', { class: 'pin' }, svg('circle', { r: 9 }), mark()) : undefined;
    this.#build();
  }

  #build() {
    const { record, element } = this;
    for (const kind of ['node', 'group', 'lane'])
      element.classList.toggle(kind, kind === (isContainer(record) ? record.kind : 'node'));
    element.classList.toggle('collapsed', Boolean(record.collapsed));
    const font = applyStyle(element, record, record.label_outside ? LABEL_FONT : NODE_FONT);
    this.#text = textBlock(captionOf(record), font, roomFor(record));
    this.#text.classList.toggle('outside', Boolean(record.label_outside));
    const ports = (record.ports ?? []).map((port) => {
      const box = portBox({ ...record, x: 0, y: 0 }, port);
      return svg('path', {
        class: 'port',
        d: outlinePath(box.width && box.height ? box : grown(box, LEAST_PORT_SIZE / 2)),
      });
    });
    const header = record.kind === 'lane' ? [this.#header] : [];
    const labels = sideLabels(
      (record.ports ?? []).map(({ label }) => label),
      record,
    );
    const plain = [...header, ...ports, this.#text, ...labels];
    element.replaceChildren(
      ...[this.#picture?.element, this.#outline, ...plain, this.#pin].flatMap((part) => part ?? []),
    );
    setAttributes(element, { role: 'img', 'aria-label': nameOf(record) });
    this.#place(this.box);
  }

  /** @param {Box} box */
  #place(box) {
    const { record } = this;
    const local = { ...box, x: 0, y: 0 };
    this.box = box;
    moveTo(this.element, box);
    this.#outline.setAttribute('d', outlinePath(local, record));
    const painted = /** @type {NodeRecord | undefined} */ (this.#picture?.record);
    this.element.classList.toggle('painted', painted?.width === box.width && painted.height === box.height);
    const inset = { box: 0, ellipse: 0.13, diamond: 0.25 }[record.shape ?? 'box'];
    if (this.#pin) moveTo(this.#pin, { x: box.width * (1 - inset), y: box.height * inset });
    const label = labelBox(record);
    if (isContainer(record)) this.#placeTitle(local);
    else
      moveTo(
        this.#text,
        centreOf(label && !record.collapsed ? { ...label, x: label.x - record.x, y: label.y - record.y } : local),
      );
  }

  /** @param {Box} box */
  #placeTitle(box) {
    const { upright, ...strip } = headerOf({ ...this.record, ...box }, this.options);
    const title = labelBox(this.record);
    setAttributes(this.#header, strip);
    if (this.record.kind === 'lane') moveTo(this.#text, centreOf(strip), upright ? 'rotate(-90)' : '');
    else if (title) moveTo(this.#text, shiftBetween(this.record, { x: title.x, y: centreOf(title).y }));
    else moveTo(this.#text, { x: GROUP_TITLE_INSET, y: strip.height / 2 + LEADING / 2 });
  }
}

export class EdgeView {
  element = svg('g', { class: 'edge' });
  #line = svg('path', { class: 'line' });
  #reach = svg('path', { class: 'reach' });
  #arrow = svg('path', { class: 'arrow' });
  #text = svg('text');
  /** @type {Point[] | undefined} the route on the screen during a move */
  #inBetween;
  /** @type {Picture | undefined} */
  #picture;

  /**
   * @param {EdgeRecord} record
   * @param {Options} options
   */
  constructor(record, options) {
    this.record = record;
    this.options = options;
    this.element.dataset.edge = record.id;
    this.#build();
    this.#drawExactly();
  }

  /**
   * @param {EdgeRecord} record
   * @param {Options} options
   */
  update(record, options) {
    const from = this.#inBetween ?? this.#samples();
    const oldLabel = labelBox(this.record);
    const still = !this.#inBetween && same(this.record.points, record.points);
    this.record = record;
    this.options = options;
    this.#build();
    if (still) return this.#drawExactly();
    const [to, label] = [this.#samples(), labelBox(record)];
    return animate(this, (progress) => {
      if (label) moveTo(this.#text, centreOf(mixMembers(oldLabel ?? label, label, progress)));
      this.#inBetween = progress < 1 ? to.map((point, i) => mixPoints(from[i], point, progress)) : undefined;
      if (this.#inBetween) this.#draw(routePath(this.#inBetween, 'polyline'), this.#inBetween);
      else this.#drawExactly();
    });
  }

  /** @param {Offer} offer */
  show(offer) {
    const picture = choosePicture(this.#picture, offer, this.record);
    if (picture === this.#picture) return;
    this.#picture = picture;
    this.#build();
    this.#markPainted();
  }

  #markPainted() {
    const painted = /** @type {EdgeRecord | undefined} */ (this.#picture?.record);
    this.element.classList.toggle(
      'painted',
      !this.#inBetween && Boolean(painted && same(painted.points, this.record.points)),
    );
  }

  #samples() {
    return resample(this.record.points, this.options.routing, PIECES_A_ROUTE);
  }

  #build() {
    const { record, element } = this;
    const label = labelBox(record);
    this.#text = textBlock(record.label ?? '', applyStyle(element, record, LABEL_FONT), roomFor(record));
    if (label) moveTo(this.#text, centreOf(label));
    const labels = [label && this.#text, ...sideLabels([record.source_label, record.target_label], { x: 0, y: 0 })];
    const parts = [this.#reach, this.#line, this.#arrow, ...labels, this.#picture?.element];
    element.replaceChildren(...parts.flatMap((part) => part ?? []));
  }

  #drawExactly() {
    const { points } = this.record;
    const { routing } = this.options;
    this.#draw(routePath(points, routing), cornersOf(points, routing));
  }

  /**
   * @param {string} path
   * @param {Point[]} corners
   */
  #draw(path, corners) {
    this.#markPainted();
    this.#line.setAttribute('d', path);
    this.#reach.setAttribute('d', path);
    this.#arrow.setAttribute('d', this.record.data?.style?.head === 'none' ? '' : arrowPath(corners));
  }
}

/**
 * A still picture of a whole drawing.
 * @param {Drawing} drawing
 */
export function thumbnail(drawing) {
  const { x, y, width, height } = grown(drawing.bounds, 4);
  const nodes = visible(drawing.nodes).sort((a, b) => ancestorsOf(drawing, a).length - ancestorsOf(drawing, b).length);
  const views = [
    ...nodes.map((node) => new NodeView(node, drawing.options)),
    ...visible(drawing.edges).map((edge) => new EdgeView(edge, drawing.options)),
  ];
  const attributes = { class: 'drawing', viewBox: `${x} ${y} ${width} ${height}`, width, height, 'aria-hidden': true };
  return svg('svg', attributes, ...views.map((view) => view.element));
}
