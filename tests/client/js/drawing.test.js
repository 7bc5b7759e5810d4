import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Drawing, edgePath, portBox } from '../../../client/js/src/index.js';

const totals = { bounds: { x: 0, y: 0, width: 1, height: 1 }, crossings: 0 };
const drawingOf = (...nodes) => new Drawing({ options: {}, nodes, edges: [], constraints: [], ...totals });

test('a delta merges members, deletes those that are null, and leaves old records untouched', () => {
  const before = { id: 'a', x: 1, label: 'A' };
  const drawing = drawingOf(before);
  const { nodes } = drawing.apply({ nodes: [{ id: 'a', y: 2, label: null }], ...totals });
  assert.deepEqual(nodes, [{ id: 'a', before: { id: 'a', x: 1, label: 'A' }, after: { id: 'a', x: 1, y: 2 } }]);
});

test('a record that one delta removes and adds keeps nothing of its old self', () => {
  const drawing = drawingOf({ id: 'a', label: 'old' }, { id: 'b' });
  drawing.apply({ removed: { nodes: ['a'] }, nodes: [{ id: 'a', x: 1 }], ...totals });
  assert.deepEqual(drawing.toJSON().nodes, [{ id: 'b' }, { id: 'a', x: 1 }]);
});

test('a snapshot reports only the records that differ', () => {
  const drawing = drawingOf({ id: 'same' }, { id: 'moved', x: 0 }, { id: 'gone' });
  const { nodes } = drawing.replace(drawingOf({ id: 'same' }, { id: 'moved', x: 1 }, { id: 'new' }).toJSON());
  assert.deepEqual(
    nodes.map(({ id }) => id),
    ['moved', 'new', 'gone'],
  );
});

test('points are corners, or control points under spline routing', () => {
  const points = [
    [0, 0],
    [1, 2],
    [3, 4],
    [5, 6],
  ];
  assert.equal(edgePath(points, 'polyline'), 'M0,0L1,2 3,4 5,6');
  assert.equal(edgePath(points, 'spline'), 'M0,0C1,2 3,4 5,6');
});

test('ports without an offset share their side, on the outline', () => {
  const ports = ['a', 'b', 'c'].map((id) => ({ id, side: 'top' }));
  const node = { x: 100, y: 100, width: 80, height: 40, shape: 'diamond', ports };
  assert.deepEqual(portBox(node, ports[0]), { x: 120, y: 110, width: 0, height: 0 });
});
