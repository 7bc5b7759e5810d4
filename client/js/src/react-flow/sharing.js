// A flow that several people have open. Its records carry all that is needed to make its nodes and edges again.
import { LONGEST_LABEL, asObject, same } from './records.js';

/** @import { Edge, Node } from '@xyflow/react' */
/** @import { EdgeRecord, NodeRecord } from '../protocol.js' */
/** @import { Records } from './records.js' */
/** @import { Drawn } from './requests.js' */

/** The member of a record's `data` that holds an element's other properties. The rest is the element's `data`. */
const PROPERTIES = 'react_flow';
/** What the record says itself, or what is each viewer's own. */
const UNSHARED = new Set([
  ...['id', 'data', 'position', 'parentId', 'source', 'target', 'label'],
  ...['selected', 'dragging', 'resizing', 'measured', 'hidden'],
]);

/** @param {NodeRecord | EdgeRecord} record */
const isContainer = (record) => 'kind' in record && record.kind !== 'node';

/**
 * Made by another kind of client, such as a backend. It keeps its size, and gets no ports.
 * @param {NodeRecord | EdgeRecord | undefined} record
 */
export const isForeign = (record) => !!record && !asObject(record.data)[PROPERTIES];

/**
 * React elements and functions cannot be sent. They stay with the application that made them.
 * @param {unknown} value
 */
const isSendable = (value) => typeof value !== 'function' && value !== undefined && !asObject(value).$$typeof;

/** @type {(object: object | undefined, keep: (key: string, value: any) => boolean) => Record<string, any>} */
const pick = (object, keep) =>
  Object.fromEntries(Object.entries(object ?? {}).filter(([key, value]) => keep(key, value)));

/**
 * @param {Node | Edge} element
 * @param {boolean} container its size is the layout's
 */
function sharedData(element, container) {
  /** @type {(key: string, value: unknown) => boolean} */
  const isShared = (key, value) => {
    if ('source' in element) return key !== 'route' && key !== 'routing';
    return key !== 'label' || typeof value !== 'string' || value.length > LONGEST_LABEL;
  };
  const isSize = (/** @type {string} */ key) => container && (key === 'width' || key === 'height');
  return {
    ...pick(element.data, (key, value) => isSendable(value) && isShared(key, value)),
    [PROPERTIES]: pick(element, (key, value) => isSendable(value) && !UNSHARED.has(key) && !isSize(key)),
  };
}

/**
 * Adds to the records what the others need.
 * @param {Records} records
 * @param {Map<string, Node>} nodes
 * @param {Edge[]} edges
 * @param {Drawn} drawn
 */
export function addSharedData(records, nodes, edges, drawn) {
  for (const [id, record] of records.nodes) {
    const [node, known] = [/** @type {Node} */ (nodes.get(id)), drawn.nodes.get(id)];
    record.data = sharedData(node, !!record.kind);
    // React Flow knows nothing of the handles of a node that it does not show.
    if (known && (isForeign(known) || !record.ports)) record.ports = known.ports;
    if (!isForeign(known)) continue;
    Object.assign(record, { width: undefined, height: undefined, kind: known?.kind });
    delete record.data[PROPERTIES];
  }
  for (const edge of edges) {
    const record = records.edges.get(edge.id);
    if (!record) continue;
    record.data = sharedData(edge, false);
    if (isForeign(drawn.edges.get(edge.id))) delete record.data[PROPERTIES];
  }
}

/**
 * @template {Node | Edge} T
 * @param {NodeRecord | EdgeRecord} record
 * @param {T | undefined} old what is this viewer's own is kept of it
 * @returns {T}
 */
function elementOf(record, old) {
  const { [PROPERTIES]: properties, ...data } = asObject(record.data);
  const { id, label } = record;
  const own = pick(old, (key, value) => UNSHARED.has(key) || !isSendable(value) || !properties);
  const allData = { ...pick(old?.data, (_key, value) => !isSendable(value)), ...data };
  const element = { ...own, ...pick(asObject(properties), (key) => !UNSHARED.has(key)), id, data: allData };
  if ('source' in record) {
    const { source, target } = record;
    return /** @type {T} */ ({
      ...element,
      source,
      target,
      label: isSendable(own.label) ? label : (own.label ?? label),
    });
  }
  const title = label ?? (properties || isContainer(record) ? undefined : id);
  if (title !== undefined) allData.label = title;
  const type = !properties && isContainer(record) && { type: 'group' };
  return /** @type {T} */ (
    /** @type {Node} */ ({ position: { x: 0, y: 0 }, ...type, ...element, parentId: record.parent })
  );
}

/**
 * @param {NodeRecord | EdgeRecord} record
 * @param {Node | Edge | undefined} element
 */
function isShownBy(record, element) {
  if (!element) return false;
  const made = elementOf(record, element);
  const [one, other] = [made, element].map((each) => {
    const { data, label, parentId, source, target } = /** @type {Node & Edge} */ (each);
    const { [PROPERTIES]: properties, ...rest } = sharedData(each, isContainer(record));
    const sorted = [properties, rest].map((object) => Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)));
    return [sorted, parentId || null, source, target, [label, data?.label].filter(isSendable)];
  });
  return same(one, other);
}

/**
 * How to make a list of elements equal to the graph's records.
 * @template {Node | Edge} T
 * @param {T[]} elements
 * @param {Map<string, NodeRecord> | Map<string, EdgeRecord>} records
 * @param {(id: string) => boolean} isShared an element without a record was removed by somebody, if it ever had one
 * @returns {((state: T[]) => T[]) | undefined} it spares what the application changes before it runs
 */
export function takeRecords(elements, records, isShared) {
  const seen = new Map(elements.map((element) => [element.id, element]));
  const news = [...records.values()].filter((record) => !isShownBy(record, seen.get(record.id)));
  const gone = new Set([...seen.keys()].filter((id) => !records.has(id) && isShared(id)));
  if (!news.length && !gone.size) return undefined;
  return (state) => {
    const next = new Map(state.filter(({ id }) => !gone.has(id)).map((element) => [element.id, element]));
    for (const record of news) {
      const [then, now] = [seen.get(record.id), next.get(record.id)];
      const isUntouched = then && now ? same(sharedData(then, false), sharedData(now, false)) : !then && !now;
      if (isUntouched) next.set(record.id, elementOf(record, now));
    }
    return parentsFirst(next);
  };
}

/**
 * React Flow 12 needs a parent before its members.
 * @template {Node | Edge} T
 * @param {Map<string, T>} elements
 */
function parentsFirst(elements) {
  /** @type {Set<T>} */
  const ordered = new Set();
  for (const element of elements.values()) {
    /** @type {T[]} */
    const chain = [];
    /** @type {T | undefined} */
    let next = element;
    for (; next && !ordered.has(next) && !chain.includes(next); next = elements.get(asObject(next).parentId)) {
      chain.unshift(next);
    }
    for (const each of chain) ordered.add(each);
  }
  return [...ordered];
}
