// Start the daemon with `--allow-origin http://127.0.0.1:8000`, then run `npm run example`.
import { Background, MarkerType, Panel, ReactFlow, ReactFlowProvider } from '@xyflow/react';
import { addEdge, useEdgesState, useNodesState, useReactFlow } from '@xyflow/react';
import '@xyflow/react/dist/style.css';
import { edgeTypes, useLayoutd } from 'layoutd/react-flow';
import { useEffect } from 'react';
import { createRoot } from 'react-dom/client';

/** @import { Edge, Node } from '@xyflow/react' */

const url = new URLSearchParams(location.search).get('daemon') ?? 'http://127.0.0.1:7412';
const edgeDefaults = { markerEnd: { type: MarkerType.ArrowClosed } };

/** @type {(id: string) => Node} */
const step = (id) => ({ id, position: { x: 0, y: 0 }, data: { label: id } });
/** @type {(source: string, target: string) => Edge} */
const link = (source, target) => ({ id: `${source}>${target}`, source, target });

const firstNodes = ['Commit', 'Build', 'Lint', 'Test', 'Release'].map(step);
const firstEdges = [
  link('Commit', 'Build'),
  link('Commit', 'Lint'),
  link('Build', 'Test'),
  link('Test', 'Release'),
  link('Lint', 'Release'),
];

function Flow() {
  const [nodes, setNodes, onNodesChange] = useNodesState(firstNodes);
  const [edges, setEdges, onEdgesChange] = useEdgesState(firstEdges);
  const layout = useLayoutd({ url, graph: 'react-flow-example', nodes, edges });
  const { fitView } = useReactFlow();

  useEffect(() => {
    if (layout.ready) fitView({ duration: 200, maxZoom: 1.2 });
  }, [layout.ready, fitView]);

  /** @param {Node} parent */
  function addStepAfter(parent) {
    const id = `Step ${Math.random().toString(36).slice(2, 6)}`;
    setNodes([...nodes, step(id)]);
    setEdges([...edges, link(parent.id, id)]);
  }

  return (
    <ReactFlow
      nodes={layout.nodes}
      edges={layout.edges}
      edgeTypes={edgeTypes}
      defaultEdgeOptions={edgeDefaults}
      onNodesChange={onNodesChange}
      onEdgesChange={onEdgesChange}
      onNodeDragStop={layout.onNodeDragStop}
      onNodeDoubleClick={(_event, node) => addStepAfter(node)}
      onConnect={(connection) => setEdges(addEdge(connection, edges))}
    >
      <Background />
      <Panel>
        {layout.error?.message ?? 'Double-click a step to add one after it. Drag, connect and delete as usual.'}
      </Panel>
    </ReactFlow>
  );
}

createRoot(/** @type {HTMLElement} */ (document.getElementById('app'))).render(
  <ReactFlowProvider>
    <Flow />
  </ReactFlowProvider>,
);
