// Labels as lines of SVG text.
import { svg } from '../dom.js';

// The daemon fits sizes to text at these figures.
export const NODE_FONT = 14;
export const LABEL_FONT = 12;
export const LEADING = 4;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
ruler.font = `${NODE_FONT}px Helvetica, Arial, 'Liberation Sans', sans-serif`;

/** @type {(line: string, font: number) => number} */
const widthOf = (line, font) => (ruler.measureText(line).width * font) / NODE_FONT;

/** @param {string} text */
const linesOf = (text) => text.split(/\r\n?|\n/);

/**
 * @param {string} line
 * @param {number} font
 * @param {number} room
 */
function wrap(line, font, room) {
  const [first, ...words] = line.split(' ');
  const lines = [first];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (widthOf(longer, font) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/**
 * Lines centred on the element's own origin.
 * @param {string} text
 * @param {number} font
 * @param {number} [room] the width at which lines break between words
 */
export function textBlock(text, font, room) {
  const lines = linesOf(text).flatMap((line) => (room === undefined ? line : wrap(line, font, room)));
  const spans = lines.map((line, i) =>
    svg('tspan', { x: 0, y: (i - (lines.length - 1) / 2) * (font + LEADING) }, line),
  );
  return svg('text', { 'font-size': font }, ...spans);
}
