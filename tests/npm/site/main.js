// An application on the installed package.
import { ReactFlow, ReactFlowProvider, useNodesState } from '@xyflow/react';
import '@xyflow/react/dist/style.css';
import Viewer from 'bpmn-js/lib/Viewer.js';
import layoutd from 'layoutd/bpmn-js';
import { edgeTypes, useLayoutd } from 'layoutd/react-flow';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';

const NODES = ['a', 'b'].map((id) => ({ id, position: { x: 0, y: 0 }, data: { label: id } }));
const EDGES = [{ id: 'ab', source: 'a', target: 'b' }];
const MODEL = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="process">
  <startEvent id="start"/><task id="task"/><sequenceFlow id="flow" sourceRef="start" targetRef="task"/>
</process></definitions>`;

function Flow() {
  const [given, , onNodesChange] = useNodesState(NODES);
  const { nodes, edges } = useLayoutd({ local: true, nodes: given, edges: EDGES });
  return createElement(ReactFlow, { nodes, edges, edgeTypes, onNodesChange });
}

globalThis.showFlow = () =>
  createRoot(document.getElementById('flow')).render(createElement(ReactFlowProvider, null, createElement(Flow)));

globalThis.showProcess = async () => {
  const viewer = new Viewer({ container: '#process', additionalModules: [layoutd], layoutd: { local: true } });
  await viewer.importXML(MODEL);
  return ['start', 'task'].map((id) => viewer.get('elementRegistry').get(id)).map(({ x, width }) => ({ x, width }));
};
