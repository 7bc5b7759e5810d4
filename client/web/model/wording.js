// Records, changes and refusals, in the words that the page shows.
import { chosen, isPlain, nodesNamedBy, same } from './records.js';

/** @import { Difference, Drawing, Step } from '../../js/src/drawing.js' */
/** @import { ConstraintInput, NodeRecord, Port } from '../../js/src/protocol.js' */

/** @typedef {(id: string) => NodeRecord | undefined} Lookup */

const LONGEST_NAME = 48;

/** @type {Record<string, string>} The protocol's names, as the side panel has them. */
const PANEL_WORDS = {
  node_spacing: 'the gap between nodes',
  layer_spacing: 'the gap between layers',
  edge_spacing: 'the gap between edges',
  min_length: 'the least span',
  min_width: 'the least width',
  min_height: 'the least height',
  collapsed_width: 'width',
  collapsed_height: 'height',
  same_layer: '“Same layer”',
  first_layer: '“First layer”',
  last_layer: '“Last layer”',
  constraints: 'rules',
  constraint: 'rule',
  'relayout with stability 0': 'lay it out from scratch',
};
/** The page names no rule, edge or port by its id. */
const OTHER_ID = /\b(no )?(constraint|edge|port) "[^"]*"/g;
const PROTOCOL_WORD = new RegExp(`"([^"]*)"|\\b(${Object.keys(PANEL_WORDS).join('|')})\\b`, 'g');

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** @param {string} text */
export const oneLine = (text) => text.replace(/\s+/g, ' ').trim();

/**
 * An id serves as a name only where the canvas shows it as one.
 * @param {NodeRecord} node
 */
export function nameOf(node) {
  return node.label ?? (isPlain(node) && !node.data?.bpmn ? node.id : `Unnamed ${node.kind ?? 'node'}`);
}

/** @type {(ports: Port[], index: number) => string} */
export const nameOfPort = (ports, index) => ports[index].label?.text ?? `Port ${index + 1}`;

/** @param {NodeRecord | undefined} node */
export function quoted(node) {
  if (!node) return 'a node';
  const letters = [...oneLine(nameOf(node))];
  return `“${letters.slice(0, LONGEST_NAME).join('')}${letters.length > LONGEST_NAME ? '…' : ''}”`;
}

/**
 * @param {{source: string, target: string}} edge
 * @param {Lookup} find
 */
export const describeEdge = ({ source, target }, find) =>
  `the edge from ${quoted(find(source))} to ${quoted(find(target))}`;

/**
 * @param {Drawing} drawing
 * @param {ConstraintInput} rule
 */
export function describeRule(drawing, rule) {
  const names = nodesNamedBy(rule)
    .flatMap((id) => drawing.nodes.get(id) ?? [])
    .map(nameOf);
  const list = names.join(', ');
  return {
    pin: `${list} is pinned`,
    movement: `${list} resists moving`,
    order: names.join(' before '),
    same_layer: `Same layer: ${list}`,
    first_layer: `First layer: ${list}`,
    last_layer: `Last layer: ${list}`,
  }[rule.type];
}

/**
 * A message of the daemon, with labels for its ids and the panel's words for its members.
 * @param {string} message
 * @param {Lookup} find
 */
export function inPanelWords(message, find) {
  const bare = message.replace(OTHER_ID, (_, no, noun) => (no ? `no such ${noun}` : noun));
  return bare.replace(PROTOCOL_WORD, (whole, id, word) =>
    id !== undefined && find(id) ? quoted(find(id)) : (PANEL_WORDS[word ?? id] ?? whole),
  );
}

/**
 * A message about a file, which the daemon begins like `input:12: `.
 * @param {string} message
 */
export const withLineInWords = (message) =>
  message.replace(/^(?:in|out)put(?::(\d+))?(?::\d+)?: /, (_, line) => (line ? `line ${line}: ` : ''));

/** One of the records in a summary such as `added 1 node (k3 "Pay"), 1 edge (k1 -> k3)`. */
const LISTED_RECORD = /(?<=\(|, )([^(),"]+?)(?: "(.*?)"| -> ([^(),"]+?))?(?=, |\))/g;

/**
 * The history's summaries, with labels for ids. They themselves tell the labels of nodes that have gone since.
 * @param {string[]} summaries
 * @param {Lookup} find
 */
export function summariesInPanelWords(summaries, find) {
  const listed = summaries.flatMap((summary) => [...summary.matchAll(LISTED_RECORD)]);
  const nodes = listed.filter(([, id, , target]) => !target && id !== '...').reverse();
  const labels = new Map(nodes.map(([, id, label]) => [id, `“${label ?? id}”`]));
  /** @param {string} id */
  const name = (id) => (id === '...' ? '…' : (!find(id) && labels.get(id)) || quoted(find(id)));
  return summaries.map((summary) =>
    summary
      .replace(/(?<=\d )constraint(s?)( \([^)]*\))?/g, 'rule$1')
      .replace(/^reverted to/, 'went back to')
      .replace(/^laid out again/, 'tidied the layout')
      .replace('set options', 'changed the layout’s settings')
      .replace(LISTED_RECORD, (_, id, label, target) =>
        label ? `“${label}”` : target ? `${name(id)} → ${name(target)}` : name(id),
      )
      .replace(/\brenamed 1 node \((“[^”]*”)\)/, 'renamed a node to $1')
      .replace(/\b1 (?:node|edge) \(((?:“[^”]*”|a node| → )+)\)/g, '$1'),
  );
}

/** @param {Step<NodeRecord>[]} steps */
const some = (steps) =>
  steps.length === 1 ? quoted(steps[0].after ?? steps[0].before) : counted(steps.length, 'node');

/** @param {Step<any>} step */
const edited = ({ before, after }) => !before || !after || !same(chosen(before), chosen(after));

/** @param {Step<NodeRecord>[]} steps that were edited */
function describeNodes(steps) {
  const added = steps.filter(({ before }) => !before);
  const removed = steps.filter(({ after }) => !after);
  const deeds = [added.length && `added ${some(added)}`, removed.length && `deleted ${some(removed)}`].filter(Boolean);
  if (deeds.length) return deeds.join(' and ');
  const [{ before, after }] = steps;
  if (steps.length === 1 && before?.label !== after?.label) return `renamed ${quoted(before)} to ${quoted(after)}`;
  if (before?.collapsed !== after?.collapsed) return `${after?.collapsed ? 'collapsed' : 'expanded'} ${some(steps)}`;
  const moved = before?.parent !== after?.parent || before?.index !== after?.index;
  return `${moved ? 'moved' : 'changed'} ${some(steps)}`;
}

/** @param {Step<unknown>} step */
const verbOf = ({ before, after }) => (before && after ? 'changed' : after ? 'added' : 'deleted');

/**
 * What somebody did, as far as its result tells, and the nodes that it concerned.
 * @param {Difference} change
 * @param {Lookup} find
 * @returns {{deed: string, nodes: string[]}}
 */
export function describeChange(change, find) {
  const [nodes, edges, rules] = [change.nodes, change.edges, change.constraints].map((steps) =>
    /** @type {Step<any>[]} */ (steps).filter(edited),
  );
  /** @param {Step<any>[]} steps */
  const named = (steps) => steps.flatMap(({ before, after }) => nodesNamedBy(after ?? before));
  if (nodes.length) return { deed: describeNodes(nodes), nodes: nodes.map(({ id }) => id) };
  if (edges.length) {
    const what =
      edges.length > 1 ? counted(edges.length, 'edge') : describeEdge(edges[0].after ?? edges[0].before, find);
    return { deed: `${verbOf(edges[0])} ${what}`, nodes: named(edges) };
  }
  if (rules.length) return { deed: `${verbOf(rules[0])} ${counted(rules.length, 'rule')}`, nodes: named(rules) };
  if (change.options) return { deed: 'changed the layout’s settings', nodes: [] };
  const moved = change.nodes.filter(({ after }) => after && isPlain(after));
  if (moved.length) return { deed: `moved ${some(moved)}`, nodes: moved.map(({ id }) => id) };
  return { deed: 'reshaped the drawing', nodes: named(change.edges) };
}
