// Edits of single members, by the names of the side panel's fields.
import { chosen, isPlain, newId } from '../model/records.js';
import { isFree } from '../model/space.js';

/** @import { Drawing } from '../../js/src/index.js' */
/** @import { EdgeRecord, NodeRecord, Op, Port } from '../../js/src/protocol.js' */
/** @import { Value } from '../panels/fields.js' */

/**
 * The members that give a node a size. A layered graph sizes its containers itself, from a least size up.
 * @param {Drawing} drawing
 * @param {NodeRecord} node
 */
export function sizeMembers(drawing, node) {
  const prefix = node.collapsed ? 'collapsed_' : isPlain(node) || isFree(drawing) ? '' : 'min_';
  return { width: `${prefix}width`, height: `${prefix}height` };
}

/**
 * Data that is no object belongs to another program, and has no place for a style.
 * @param {NodeRecord | EdgeRecord} record
 * @param {Record<string, unknown>} style
 */
const styled = ({ data = {} }, style) =>
  data?.constructor === Object && { data: { ...data, style: { ...data.style, ...style } } };

/**
 * @param {Drawing} drawing
 * @param {NodeRecord} node
 * @param {string} field
 * @param {Value} value
 * @returns {Op}
 */
export function nodeOp(drawing, node, field, value) {
  const { outline, corners } = node.data?.style ?? {};
  const member = field === 'width' || field === 'height' ? sizeMembers(drawing, node)[field] : field;
  return {
    op: 'update_node',
    id: node.id,
    ...(field === 'fill' ? styled(node, { fill: value ?? undefined }) : { [member]: value }),
    // A file's own outline would be drawn in place of the shape.
    ...(field === 'shape' && (outline || corners) && styled(node, { outline: undefined, corners: undefined })),
    // A group's own gaps need its own direction.
    ...(field === 'direction' && !value && { node_spacing: null, layer_spacing: null }),
  };
}

/**
 * @param {EdgeRecord} edge
 * @param {string} field
 * @param {Value} value
 * @returns {Op}
 */
export function edgeOp(edge, field, value) {
  const member = { [field]: field.endsWith('_label') && value ? { text: value } : value };
  return { op: 'update_edge', id: edge.id, ...(field === 'dash' ? styled(edge, { dash: value }) : member) };
}

/**
 * Changes one port, adds it if the node lacks it, or removes it. Edges at a removed port go to the node itself.
 * @param {Drawing} drawing
 * @param {NodeRecord} node
 * @param {string | undefined} id
 * @param {Partial<Port> | undefined} patch
 * @returns {Op[]}
 */
export function portOps(drawing, node, id, patch) {
  /** @type {Port[]} */
  const old = chosen(node).ports ?? [];
  const kept = old.flatMap((port) => (port.id !== id ? port : patch ? { ...port, ...patch } : []));
  const ports = id === undefined ? [...old, /** @type {Port} */ ({ id: newId(), ...patch })] : kept;
  /** @type {Op[]} */
  const loosened = (patch ? [] : /** @type {const} */ (['source', 'target'])).flatMap((end) =>
    [...drawing.edges.values()]
      .filter((edge) => edge[end] === node.id && edge[`${end}_port`] === id)
      .map((edge) => ({ op: 'update_edge', id: edge.id, [`${end}_port`]: null })),
  );
  return [...loosened, { op: 'update_node', id: node.id, ports: ports.length ? ports : null }];
}
