// Ordinary React Flow nodes. Nothing here tells the layout of sizes or handles.
import { Handle, Position, useReactFlow } from '@xyflow/react';
import { link, step } from './first-flow.js';

/** @import { Node, NodeProps } from '@xyflow/react' */

const ICONS = { trigger: '▶', action: '⚙', switch: '◆' };
const NEW_STEPS = {
  action: { kind: 'action', label: 'New action' },
  switch: { kind: 'switch', label: 'New switch', branches: ['yes', 'no'] },
};

/** @param {{id: string, parentId?: string, branch?: string}} props */
function Exit({ id, parentId, branch }) {
  const { addNodes, addEdges } = useReactFlow();
  /** @param {Node['data']} data */
  function add(data) {
    const next = Math.random().toString(36).slice(2);
    addNodes(step(next, data, { parentId }));
    addEdges(link(id, next, branch));
  }
  return (
    <>
      <Handle type="source" position={Position.Right} id={branch} />
      <span className="add nodrag">
        <button title="Add an action" onClick={() => add(NEW_STEPS.action)}>
          +
        </button>
        <button title="Add a switch" onClick={() => add(NEW_STEPS.switch)}>
          {ICONS.switch}
        </button>
      </span>
    </>
  );
}

/** @param {NodeProps<Node<{kind: keyof typeof ICONS, label: string, branches?: string[]}>>} props */
function Step({ id, parentId, data: { kind, label, branches } }) {
  return (
    <div className={`step ${kind}`}>
      <header>
        {kind !== 'trigger' && <Handle type="target" position={Position.Left} />}
        <span className="icon">{ICONS[kind]}</span>
        <strong>{label}</strong>
        <small>{kind}</small>
        {!branches && <Exit id={id} parentId={parentId} />}
      </header>
      {branches?.map((branch) => (
        <div className="branch" key={branch}>
          {branch}
          <Exit id={id} parentId={parentId} branch={branch} />
        </div>
      ))}
    </div>
  );
}

/** @param {NodeProps<Node<{label: string, layout: {collapsed?: boolean}}>>} props */
function SubFlow({ id, data: { label, layout } }) {
  const { updateNodeData } = useReactFlow();
  const toggle = () => updateNodeData(id, { layout: { ...layout, collapsed: !layout.collapsed } });
  return (
    <div className="sub-flow">
      <button className="nodrag" title={layout.collapsed ? 'Expand' : 'Collapse'} onClick={toggle}>
        {layout.collapsed ? '+' : '−'}
      </button>
      {label}
    </div>
  );
}

/** @param {NodeProps<Node<{label: string}>>} props */
const Note = ({ data }) => <div className="note">{data.label}</div>;

export const nodeTypes = { step: Step, subFlow: SubFlow, note: Note };
