// make example-workflow. With ?daemon=URL, all who open the page edit one flow together.
import { Background, Controls, MarkerType, ReactFlow, ReactFlowProvider } from '@xyflow/react';
import { addEdge, useEdgesState, useNodesState, useReactFlow } from '@xyflow/react';
import { edgeTypes, useLayoutd } from 'layoutd/react-flow';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { firstEdges, firstNodes } from './first-flow.js';
import { nodeTypes } from './nodes.jsx';
import './style.css';

const url = new URLSearchParams(location.search).get('daemon');
const where = url ? { url, graph: 'workflow', mode: /** @type {const} */ ('shared') } : { local: true };
const options = /** @type {const} */ ({ arrangement: 'free', direction: 'LR', routing: 'orthogonal' });
const edgeDefaults = { markerEnd: { type: MarkerType.ArrowClosed, color: '#98a2b3' } };
const fitting = { maxZoom: 1.1 };

function Builder() {
  const [nodes, setNodes, onNodesChange] = useNodesState(firstNodes);
  const [edges, setEdges, onEdgesChange] = useEdgesState(firstEdges);
  const layout = useLayoutd({ ...where, nodes, edges, setNodes, setEdges, options });
  const { fitView, updateNodeData } = useReactFlow();

  async function tidy() {
    const selected = nodes.filter((node) => node.selected && layout.live?.nodes.has(node.id)).map((node) => node.id);
    await layout.live?.relayout({ nodes: selected.length > 1 ? selected : undefined, stability: 0 });
    requestAnimationFrame(() => fitView({ ...fitting, duration: 200 }));
  }

  return (
    <>
      <header className="bar">
        <h1>Workflow builder</h1>
        <p>
          {layout.error?.message ?? 'Point at a step to add one after it. Drag, connect, rename by a double click.'}
        </p>
        <button onClick={tidy} disabled={!layout.ready}>
          Tidy
        </button>
      </header>
      <ReactFlow
        nodes={layout.nodes}
        edges={layout.edges}
        nodeTypes={nodeTypes}
        edgeTypes={edgeTypes}
        defaultEdgeOptions={edgeDefaults}
        onNodesChange={onNodesChange}
        onEdgesChange={onEdgesChange}
        onConnect={(connection) => setEdges((all) => addEdge(connection, all))}
        onNodeDoubleClick={(_event, { id, data }) =>
          updateNodeData(id, { label: prompt('Name', String(data.label)) ?? data.label })
        }
        zoomOnDoubleClick={false}
        fitView
        fitViewOptions={fitting}
      >
        <Background />
        <Controls showInteractive={false} />
      </ReactFlow>
    </>
  );
}

createRoot(/** @type {HTMLElement} */ (document.getElementById('app'))).render(
  <StrictMode>
    <ReactFlowProvider>
      <Builder />
    </ReactFlowProvider>
  </StrictMode>,
);
