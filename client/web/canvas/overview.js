// A view that holds too many nodes for elements is painted as one bitmap, without text.
import { isContainer } from '../model/records.js';

/** @import { EdgeRecord, NodeRecord } from '../../js/src/protocol.js' */
/** @import { Pose } from './camera.js' */

/** Stroking one huge path is slower than stroking many small ones. */
const EDGES_A_STROKE = 16;

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {EdgeRecord[]} edges
 * @param {boolean} curved
 */
function paintEdges(pen, edges, curved) {
  for (let first = 0; first < edges.length; first += EDGES_A_STROKE) {
    pen.beginPath();
    for (const { points } of edges.slice(first, first + EDGES_A_STROKE)) {
      pen.moveTo(...points[0]);
      const step = curved && points.length % 3 === 1 ? 3 : 1;
      for (let i = 1; i < points.length; i += step) {
        if (step === 3) pen.bezierCurveTo(...points[i], ...points[i + 1], ...points[i + 2]);
        else pen.lineTo(...points[i]);
      }
    }
    pen.stroke();
  }
}

/**
 * @param {HTMLCanvasElement} canvas its CSS `color`, `border-color` and `outline-color` are the palette
 * @param {Pose} pose
 * @param {{nodes: NodeRecord[], edges: EdgeRecord[], curved: boolean, selected: Set<string>}} content
 */
export function paintOverview(canvas, { x, y, zoom }, { nodes, edges, curved, selected }) {
  const { color, borderColor, outlineColor } = getComputedStyle(canvas);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  Object.assign(canvas, { width: canvas.clientWidth, height: canvas.clientHeight });
  pen.setTransform(zoom, 0, 0, zoom, x, y);
  const pixel = 1 / zoom;
  Object.assign(pen, { strokeStyle: borderColor, lineWidth: 0.7 * pixel });
  paintEdges(pen, edges, curved);
  for (const node of nodes) {
    pen.fillStyle = selected.has(node.id) ? outlineColor : color;
    if (isContainer(node)) pen.strokeRect(node.x, node.y, node.width, node.height);
    else pen.fillRect(node.x, node.y, Math.max(pixel, node.width), Math.max(pixel, node.height));
  }
}
