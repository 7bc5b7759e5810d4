// The flow that the page starts with. A position of 0, 0 asks the layout for one.

/** @import { Edge, Node } from '@xyflow/react' */

/** @type {(id: string, data: Node['data'], members?: Partial<Node>) => Node} */
export const step = (id, data, members) => ({ id, type: 'step', position: { x: 0, y: 0 }, data, ...members });

/** @type {(source: string, target: string, sourceHandle?: string | null) => Edge} */
export const link = (source, target, sourceHandle) => ({ id: `${source}>${target}`, source, target, sourceHandle });

export const firstNodes = [
  step('order', { kind: 'trigger', label: 'Order placed' }),
  step('risk', { kind: 'switch', label: 'Risk', branches: ['low', 'medium', 'high'] }),
  step('review', { kind: 'action', label: 'Ask for review' }),
  step('refund', { kind: 'action', label: 'Refund' }),
  step(
    'fulfil',
    { label: 'Fulfilment', layout: { header: 30, padding: 16, collapsed_width: 150 } },
    { type: 'subFlow' },
  ),
  step('pack', { kind: 'action', label: 'Pack' }, { parentId: 'fulfil' }),
  step('ship', { kind: 'action', label: 'Ship' }, { parentId: 'fulfil' }),
  step('mail', { kind: 'action', label: 'Mail customer' }),
  step(
    'note',
    { label: 'A note stays where you put it.', layout: false },
    { type: 'note', position: { x: 0, y: -90 } },
  ),
];

export const firstEdges = [
  link('order', 'risk'),
  link('risk', 'pack', 'low'),
  link('risk', 'review', 'medium'),
  link('risk', 'refund', 'high'),
  link('review', 'pack'),
  link('pack', 'ship'),
  link('ship', 'mail'),
  link('refund', 'mail'),
];
