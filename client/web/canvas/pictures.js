// The daemon's SVG, made fit for the page.
import { client } from '../daemon.js';
import { svg } from '../dom.js';

const SHAPES = ['g', 'path', 'rect', 'ellipse', 'circle', 'line', 'polygon', 'text', 'tspan', 'title'];

/** The page's only Trusted Types policy. What it passes goes into an inert document, and leaves that by `copyOf`. */
const inert = /** @type {any} */ (globalThis).trustedTypes?.createPolicy('picture', { createHTML: String });

/** @param {string} text */
export const parsePicture = (text) => new DOMParser().parseFromString(inert?.createHTML(text) ?? text, 'image/svg+xml');

/**
 * An empty picture if the daemon gives none.
 * @param {Record<string, unknown>} excerpt
 */
export async function paint(excerpt) {
  const { text } = await client.call('paint', excerpt).catch(() => ({ text: '<svg/>' }));
  return parsePicture(text);
}

/**
 * A stored colour is meant for white paper. Its dark twin has the same hue, and the opposite lightness.
 * @param {string} colour
 */
const themed = (colour) =>
  `light-dark(${colour}, oklch(from ${colour} min(0.94, 1.08 - 0.82 * l) min(c * 1.3, 0.13) h))`;

/**
 * A copy that has only shapes and text: no links, and nothing that could run.
 * @param {Node} source
 * @returns {(SVGElement | string)[]}
 */
export function copyOf(source) {
  if (!(source instanceof Element)) return [source.textContent ?? ''];
  const children = [...source.childNodes].flatMap(copyOf);
  if (!SHAPES.includes(source.localName)) return children;
  const kept = [...source.attributes].filter(({ name }) => !/^(on|href|style|class|data-)/.test(name));
  const attributes = Object.fromEntries(kept.map(({ name, value }) => [name, value]));
  const element = svg(/** @type {'g'} */ (source.localName), attributes, ...children);
  for (const part of ['fill', 'stroke']) {
    if (attributes[part]?.startsWith('#')) element.style.setProperty(part, themed(attributes[part]));
  }
  if (source.localName === 'text') element.style.textAnchor = attributes['text-anchor'] ?? 'middle';
  return [element];
}
