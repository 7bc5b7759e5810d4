// A modeller with the module. `start` makes it, and `drawn` tells what its saved file holds.
import 'bpmn-js/dist/assets/diagram-js.css';
import Modeler from 'bpmn-js/lib/Modeler';
import layoutd from '../../client/js/src/bpmn-js/index.js';

let modeler;
const errors = (globalThis.errors = []);

globalThis.start = async (xml, settings) => {
  modeler = new Modeler({ container: '#app', additionalModules: [layoutd], layoutd: settings });
  modeler.on('layoutd.error', ({ error }) => !errors.push(error.message));
  globalThis.service = (name) => modeler.get(name);
  globalThis.element = (id) => modeler.get('elementRegistry').get(id);
  return (await modeler.importXML(xml)).warnings.map(({ message }) => message);
};

/** Boxes and waypoints by id, and lanes' members. A label's id is its owner's and `_label`. */
globalThis.drawn = async () => {
  await modeler.get('layoutd').settled();
  const { rootElement } = await modeler.get('moddle').fromXML((await modeler.saveXML()).xml);
  const boxOf = ({ x, y, width, height }) => ({ x, y, width, height });
  const drawn = { shapes: {}, labels: {}, routes: {}, lanes: {} };
  for (const { bpmnElement, bounds, waypoint, label } of rootElement.diagrams[0].plane.planeElement) {
    const { id, flowNodeRef } = bpmnElement;
    const shown = globalThis.element(id);
    const points = (list) => list.map(({ x, y }) => [x, y]);
    const [saved, onCanvas] = bounds ? [boxOf(bounds), boxOf(shown)] : [points(waypoint), points(shown.waypoints)];
    if (JSON.stringify(saved) !== JSON.stringify(onCanvas)) errors.push(`${id} is saved elsewhere than it is shown`);
    if (bounds) drawn.shapes[id] = saved;
    else drawn.routes[id] = { source: shown.source.id, target: shown.target.id, points: saved };
    if (label?.bounds) drawn.labels[id] = boxOf(label.bounds);
    if (flowNodeRef) drawn.lanes[id] = flowNodeRef.map((member) => member.id).sort();
  }
  return drawn;
};
