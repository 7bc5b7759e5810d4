// Diagram data for a model that has none. It only lets bpmn-js make the elements, which are then laid out.

/** @type {[type: string, width: number, height: number][]} bpmn-js's own sizes; the first that fits counts. */
const SIZES = [
  ['Event', 36, 36],
  ['Gateway', 50, 50],
  ['DataObjectReference', 36, 50],
  ['DataStoreReference', 50, 50],
  ['TextAnnotation', 100, 40],
  ['Activity', 100, 80],
  ['Participant', 600, 250],
  ['Lane', 600, 250],
];
/** The room that a boundary event takes along its activity's border. */
const BOUNDARY_PITCH = 44;

/** @type {(element: any, type: string) => boolean} */
const isA = (element, type) => element.$instanceOf(`bpmn:${type}`);

/** @param {any} definitions */
export const lacksDiagram = ({ diagrams = [] }) =>
  !diagrams.some((/** @type {any} */ { plane }) => plane?.planeElement?.length);

/**
 * @param {any} element
 * @returns {any[]} it, and all that belongs on the same plane inside it
 */
function flatten(element) {
  const lists = ['participants', 'laneSets', 'lanes', 'flowElements', 'artifacts', 'messageFlows'];
  const inside = [...lists, 'dataInputAssociations', 'dataOutputAssociations'].flatMap((name) => element[name] ?? []);
  return [element, ...[...inside, element.childLaneSet, element.processRef].filter(Boolean).flatMap(flatten)];
}

/**
 * @param {any} element
 * @returns {any[] | undefined} nothing if it is no connection
 */
function endsOf(element) {
  if (isA(element, 'DataInputAssociation')) return [element.sourceRef?.[0], element.$parent];
  if (isA(element, 'DataOutputAssociation')) return [element.$parent, element.targetRef];
  const isFlow = ['SequenceFlow', 'MessageFlow', 'Association'].some((type) => isA(element, type));
  return isFlow ? [element.sourceRef, element.targetRef] : undefined;
}

/**
 * @param {any[]} elements
 * @returns {Map<any, {x: number, y: number, width: number, height: number}>}
 */
function firstBounds(elements) {
  const bounds = new Map();
  for (const [index, element] of elements.entries()) {
    const [, width, height] = SIZES.find(([type]) => isA(element, type)) ?? [];
    // Pools and lanes are ordered by where they stand, and must hold what is theirs.
    const y = isA(element, 'Participant') || isA(element, 'Lane') ? index - elements.length : 0;
    if (width && height) bounds.set(element, { x: 0, y, width, height: height - y });
  }
  for (const [host, box] of bounds) {
    const events = elements.filter((element) => element.attachedToRef === host && bounds.has(element));
    box.width = Math.max(box.width, events.length > 1 ? BOUNDARY_PITCH * (events.length + 1) : 0);
    for (const [index, event] of events.entries()) {
      const { width, height } = bounds.get(event);
      const x = Math.round((box.width * (index + 1)) / (events.length + 1));
      Object.assign(bounds.get(event), { x: x - width / 2, y: box.height - height / 2 });
    }
  }
  return bounds;
}

/**
 * @param {any} definitions
 * @param {{create(type: string, members?: object): any}} moddle
 * @returns {boolean} false if there is nothing to draw
 */
export function addDiagram(definitions, moddle) {
  /** @type {any[]} */
  const roots = definitions.rootElements ?? [];
  const root =
    roots.find((each) => isA(each, 'Collaboration') && each.participants?.length) ??
    roots.find((each) => isA(each, 'Process') && each.flowElements?.length);
  if (!root) return false;

  const elements = [...new Set(flatten(root))];
  const bounds = firstBounds(elements);
  const plane = moddle.create('bpmndi:BPMNPlane', { id: `${root.id}_di`, bpmnElement: root, planeElement: [] });
  /** @type {(type: string, element: any, members: object) => void} */
  const add = (type, element, members) => {
    const di = moddle.create(type, { id: element.id && `${element.id}_di`, bpmnElement: element, ...members });
    plane.planeElement.push(Object.assign(di, { $parent: plane }));
  };
  for (const [element, box] of bounds) {
    add('bpmndi:BPMNShape', element, {
      bounds: moddle.create('dc:Bounds', box),
      ...((isA(element, 'Participant') || isA(element, 'Lane')) && { isHorizontal: true }),
      ...(isA(element, 'SubProcess') && { isExpanded: !!element.flowElements?.length }),
      ...(isA(element, 'ExclusiveGateway') && { isMarkerVisible: true }),
    });
  }
  const isDrawn = (/** @type {any} */ end) =>
    end && (bounds.has(end) || endsOf(end)?.every((each) => bounds.has(each)));
  for (const element of elements.filter((each) => each.id && endsOf(each)?.every(isDrawn))) {
    add('bpmndi:BPMNEdge', element, { waypoint: [0, 1].map((x) => moddle.create('dc:Point', { x, y: 0 })) });
  }

  plane.$parent = moddle.create('bpmndi:BPMNDiagram', { id: `${root.id}_diagram`, plane });
  plane.$parent.$parent = definitions;
  definitions.diagrams = [plane.$parent];
  return true;
}
