// The hook on a flow that is the application's own.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { eventually } from '../support/daemon.js';
import { centreOf } from './editor-page.js';
import { addTo, assertNear, at, chain, dragBy, edge, node, nodeIn, setUp } from './react-flow-user.js';
import { shownIn, showsGraph, stateOf, updateIn } from './react-flow-user.js';

const { daemon, start, graphOf } = await setUp();

const FORK = {
  nodes: ['top', 'left', 'right'].map((id) => node(id)),
  edges: [edge('top', 'left'), edge('top', 'right')],
};
const SUB_FLOW = {
  nodes: [
    node('in'),
    node('sub', { type: 'group', data: {} }),
    ...['a', 'b'].map((id) => node(id, { parentId: 'sub' })),
    node('out'),
  ],
  edges: chain('in a b out').edges,
};

test('without a provider or setNodes, it draws, and follows an addition, a drag and a deletion', async (t) => {
  const [graph, page] = [await graphOf(t), await start(t, FORK, { provider: false, keepsState: false })];
  await showsGraph(page, graph, 'top left right');
  await addTo(page, { nodes: [node('new')], edges: [edge('left', 'new')] });
  await showsGraph(page, graph, 'top left right new');

  const before = graph.nodes.get('top').x;
  await dragBy(page, 'top', [250, 0]);
  await eventually(() => assert.ok(graph.nodes.get('top').x > before + 100));
  await showsGraph(page, graph, 'top left right new');

  await page.evaluate(() => globalThis.app.flow.deleteElements({ nodes: [{ id: 'right' }] }));
  await showsGraph(page, graph, 'top left new');
  assert.equal(graph.nodes.size, 3);
});

for (const version of [12, 13]) {
  test(`each branch of a switch leaves its own handle, in version ${version}`, async (t) => {
    const nodes = [node('switch', { type: 'switch' }), node('two'), node('one')];
    const edges = [edge('switch', 'two', { sourceHandle: 'second' }), edge('switch', 'one', { sourceHandle: 'first' })];
    const [graph, page] = [await graphOf(t), await start(t, { nodes, edges }, { version })];
    const shown = await showsGraph(page, graph, 'switch one two');
    const { x, y } = shown.nodes.switch;
    assertNear(shown.edges['switch-one'][0], [x + 30, y + 44], 'the first branch');
    assertNear(shown.edges['switch-two'][0], [x + 160, y + 44], 'the second branch');
    assert.deepEqual([graph.crossings, graph.version], [0, 1]);
  });

  test(`fitView shows all of a chain of 8, with its options, in version ${version}`, async (t) => {
    const props = { fitView: true, fitViewOptions: { maxZoom: 0.8 } };
    const [graph, page] = [await graphOf(t), await start(t, chain('a b c d e f g h'), { version, props })];
    await showsGraph(page, graph, 'a b c d e f g h');
    await eventually(async () => {
      const [first, last] = [await nodeIn(page, 'a').boundingBox(), await nodeIn(page, 'h').boundingBox()];
      assert.ok(first.y > 0 && last.y + last.height < 800, `it runs from ${first.y} to ${last.y}`);
      assertNear([first.width], [0.8 * 150], 'its width');
    });
  });

  test(`nodeOrigin and origin are followed, in sub-flows too, in version ${version}`, async (t) => {
    const nodes = SUB_FLOW.nodes.map((each) => (each.id === 'b' ? { ...each, origin: [1, 0] } : each));
    const page = await start(t, { ...SUB_FLOW, nodes }, { version, props: { nodeOrigin: [0.5, 0.5] } });
    const graph = await graphOf(t);
    await showsGraph(page, graph, 'in sub a b out');
    const { x, y, width, height } = graph.nodes.get('out');
    await eventually(async () =>
      assert.deepEqual((await stateOf(page, 'out')).position, { x: x + width / 2, y: y + height / 2 }),
    );
  });

  test(`a sub-flow collapses, keeps its edges, and expands, in version ${version}`, async (t) => {
    const [graph, page] = [await graphOf(t), await start(t, SUB_FLOW, { version })];
    const open = await showsGraph(page, graph, 'in sub a b out');
    await updateIn(page, 'sub', { data: { layout: { collapsed: true } } });
    const closed = await showsGraph(page, graph, 'in sub out');
    assert.deepEqual(Object.keys(closed.edges), ['in-a', 'b-out']);
    assert.ok(closed.nodes.sub.height < open.nodes.sub.height / 2);

    await updateIn(page, 'a', { data: { label: 'changed while hidden' } });
    await updateIn(page, 'sub', { data: {} });
    await showsGraph(page, graph, 'in sub a b out');
  });
}

test('a sub-flow is dragged with its members, hidden with them, and shown again', async (t) => {
  const flow = { nodes: [...SUB_FLOW.nodes, node('beside')], edges: [...SUB_FLOW.edges, edge('in', 'beside')] };
  const [graph, page] = [await graphOf(t), await start(t, flow)];
  const { nodes } = await showsGraph(page, graph, 'in sub a b out beside');
  const side = Math.sign(nodes.beside.x - nodes.sub.x);
  await dragBy(page, 'sub', [side * 400, 0], [5, 5]);
  await eventually(() => assertNear([graph.nodes.get('a').x], [nodes.a.x + side * 400], 'a member', 40));
  await showsGraph(page, graph, 'in sub a b out beside');

  await updateIn(page, 'sub', { hidden: true });
  await showsGraph(page, graph, 'in out beside');
  await updateIn(page, 'sub', { hidden: false });
  await showsGraph(page, graph, 'in sub a b out beside');
});

test('without a name, its graph goes when the page does', async (t) => {
  const unnamed = async () =>
    (await new Client({ url: daemon.url }).list()).filter(({ graph }) => graph.startsWith('react-flow/'));
  const page = await start(t, FORK, { graph: undefined });
  await eventually(async () =>
    assert.deepEqual(
      (await unnamed()).map(({ nodes }) => nodes),
      [3],
    ),
  );
  await page.goto('about:blank');
  await eventually(async () => assert.deepEqual(await unnamed(), []));
});

test('odd nodes and edges cost the others nothing', async (t) => {
  const nodes = [
    node('empty-parent', { parentId: '' }),
    node('lost-parent', { parentId: 'nobody' }),
    node('own-parent', { parentId: 'own-parent' }),
    node('own-layout', { data: { layout: { columns: 2, x: 7 } } }),
    node('worded', { data: { layout: 'horizontal' } }),
    node('wrong-shape', { data: { layout: { shape: 'star' } } }),
    node('no-position', { position: undefined }),
    node('unmeasured', { type: 'nothing' }),
    node('x'.repeat(2000), at(900, 0)),
    node('note', { ...at(700, 300), data: { layout: false } }),
  ];
  const edges = [edge('worded', 'nobody'), edge('worded', 'wrong-shape', { data: { layout: { weight: -1 } } })];
  const constraints = [{ type: 'pin', node: 'nobody' }];
  const [graph, page] = [await graphOf(t), await start(t, { nodes, edges }, { constraints })];
  await eventually(async () => {
    const shown = await shownIn(page);
    for (const { id } of nodes.slice(0, 7)) assertNear([shown.nodes[id].x], [graph.nodes.get(id).x], id);
    assert.deepEqual([shown.nodes.note.x, shown.nodes.note.y], [700, 300]);
    assert.deepEqual(Object.keys(shown.edges), ['worded-wrong-shape']);
  });
  assert.equal(graph.nodes.size, 8);
  assert.equal(await page.evaluate(() => globalThis.app.layout.error), undefined);
});

test('a drag renders only the node that is dragged', async (t) => {
  const ids = Array.from({ length: 200 }, (_, i) => `n${i}`);
  const flow = { nodes: ids.map((id) => node(id, { type: 'counted' })), edges: chain(ids.join(' ')).edges };
  const [graph, page] = [await graphOf(t), await start(t, flow, { strict: false })];
  await showsGraph(page, graph, ids.join(' '));
  await eventually(async () => assert.ok((await stateOf(page, 'n199')).position.y > 0));

  const [x, y] = await centreOf(nodeIn(page, 'n1'));
  const frame = () => page.evaluate(() => new Promise(requestAnimationFrame));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 5, y).then(frame);
  await page.evaluate(() => (globalThis.app.renders = {}));
  for (let step = 1; step <= 10; step++) await page.mouse.move(x + 5 + 10 * step, y).then(frame);
  await eventually(async () => assert.deepEqual(await page.evaluate(() => globalThis.app.renders), { n1: 10 }));
});
