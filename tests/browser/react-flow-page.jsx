// A React Flow application whose tests say what is in it: `mount` starts it, and `app` is its state.
import { Handle, ReactFlow, ReactFlowProvider, useEdgesState, useNodesState, useReactFlow } from '@xyflow/react';
import '@xyflow/react/dist/style.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { edgeTypes, useLayoutd } from '../../client/js/src/react-flow/index.js';

const app = (globalThis.app = { renders: {} });

const nodeTypes = {
  counted({ id }) {
    app.renders[id] = (app.renders[id] ?? 0) + 1;
    return (
      <div style={{ width: 60, height: 30, background: 'silver' }}>
        <Handle type="target" position="top" />
        <Handle type="source" position="bottom" />
      </div>
    );
  },
  switch: () => (
    <div style={{ width: 200, height: 40, background: 'silver' }}>
      <Handle type="source" position="bottom" id="first" style={{ left: 30 }} />
      <Handle type="source" position="bottom" id="second" style={{ left: 160 }} />
    </div>
  ),
  nothing: () => null,
};

function Flow({ first, settings, props, keepsState }) {
  const [nodes, setNodes, onNodesChange] = useNodesState(first.nodes);
  const [edges, setEdges, onEdgesChange] = useEdgesState(first.edges);
  const layout = useLayoutd({ nodes, edges, ...(keepsState && { setNodes, setEdges }), ...settings });
  Object.assign(app, { nodes, edges, setNodes, setEdges, layout });
  const { onNodeDragStop } = layout;
  return (
    <ReactFlow
      {...{ nodes: layout.nodes, edges: layout.edges, nodeTypes, edgeTypes, onNodesChange, onEdgesChange }}
      {...{ onNodeDragStop, nodeDragThreshold: 0, defaultViewport: { x: 300, y: 100, zoom: 1 }, ...props }}
    >
      <Instance />
    </ReactFlow>
  );
}

function Instance() {
  app.flow = useReactFlow();
  return null;
}

globalThis.mount = ({ provider = true, strict = true, ...given }) => {
  const flow = provider ? <ReactFlowProvider children={<Flow {...given} />} /> : <Flow {...given} />;
  createRoot(document.getElementById('app')).render(strict ? <StrictMode>{flow}</StrictMode> : flow);
};
