// The editor's waiting edits and undo, on a graph that two people edit.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '../../../client/js/src/index.js';
import { Outbox } from '../../../client/web/model/outbox.js';
import { eventually, startDaemon } from '../../support/daemon.js';
import { startProxy } from '../../support/proxy.js';
import { START, contentOf, play } from '../../support/two-people.js';

const daemon = await startDaemon();
after(() => daemon.stop());

const GROUPED = {
  nodes: [
    { id: 'g', kind: 'group' },
    { id: 'a', label: 'A', parent: 'g' },
    { id: 'b', width: 33 },
  ],
  edges: [{ id: 'ab', source: 'a', target: 'b', label: 'on' }],
  constraints: [{ id: 'still', type: 'movement', node: 'a', k: 0.5 }],
};

async function person(t) {
  const proxy = await startProxy(t, daemon.url);
  const graph = await new Client({ url: proxy.url }).open(t.name);
  t.after(() => graph.close());
  const troubles = [];
  const outbox = new Outbox(graph, {
    onChange() {},
    onRefusal: (error) => troubles.push(error.kind),
    onLoss: (losses) => troubles.push(...losses.map(({ id }) => id)),
  });
  const settled = () => eventually(() => assert.equal(outbox.size, 0));
  return {
    ...{ proxy, graph, outbox, troubles, settled },
    edit: (...ops) => outbox.edit(ops),
    step: (way) => settled(outbox.step(way)),
    goOffline: () => eventually(() => assert.equal(graph.status, 'offline'), proxy.cut()),
  };
}

async function twoPeople(t, content = GROUPED) {
  const [me, other] = [await person(t), await person(t)];
  await other.graph.sync(content);
  await me.graph.get();
  return [me, other];
}

const drawingOf = (graph) => ({ ...graph.toJSON(), version: 0 });

test('alone, undo and redo restore each drawing exactly', async (t) => {
  const [{ graph, edit, step }] = await twoPeople(t);
  const drawings = [drawingOf(graph)];
  for (const id of ['c', 'd']) {
    await edit({ op: 'add_node', id }, { op: 'add_edge', source: id, target: 'a' });
    drawings.push(drawingOf(graph));
  }
  for (const [i, way] of ['undo', 'undo', 'redo', 'redo'].entries()) {
    await step(way);
    assert.deepEqual(drawingOf(graph), drawings[[1, 0, 1, 2][i]]);
  }
});

test('undoing a removal brings everything back, and keeps what others added', async (t) => {
  const [{ graph, edit, step, troubles }, other] = await twoPeople(t);
  await edit({ op: 'remove_node', id: 'a' }, { op: 'remove_node', id: 'g' });
  await other.edit({ op: 'add_node', id: 'theirs' });
  await step('undo');
  assert.deepEqual([[...graph.nodes.keys()].sort(), troubles], [['a', 'b', 'g', 'theirs'], []]);
  assert.deepEqual(
    [graph.nodes.get('a').parent, graph.edges.get('ab').label, graph.constraints.get('still').k],
    ['g', 'on', 0.5],
  );
});

test('a member that somebody has changed since keeps their value', async (t) => {
  const [{ graph, edit, step, troubles }, other] = await twoPeople(t);
  await edit({ op: 'update_node', id: 'b', label: 'mine', width: 99 }, { op: 'set_options', routing: 'polyline' });
  await other.edit({ op: 'update_node', id: 'b', label: 'theirs' }, { op: 'set_options', node_spacing: 50 });
  await step('undo');
  const { label, width } = graph.nodes.get('b');
  assert.deepEqual([label, width, graph.options.routing, graph.options.node_spacing], ['theirs', 33, 'spline', 50]);
  assert.deepEqual(troubles, ['b']);
});

test('a node that somebody has built on stays', async (t) => {
  const [{ graph, edit, step, troubles }, other] = await twoPeople(t);
  await edit({ op: 'add_node', id: 'used' }, { op: 'add_node', id: 'unused' });
  await other.graph.edit([{ op: 'add_edge', id: 'theirs', source: 'b', target: 'used' }]);
  await step('undo');
  assert.deepEqual([graph.edges.has('theirs'), graph.nodes.has('unused'), troubles], [true, false, ['used']]);
});

test('an undo gets its turn, however busy the others are', async (t) => {
  const [{ graph, outbox, edit, step, troubles }, other] = await twoPeople(t);
  await edit({ op: 'add_node', id: 'mine' });
  await other.graph.edit([{ op: 'add_node', id: 'theirs' }]);
  await graph.get();
  const send = graph.edit.bind(graph);
  graph.edit = async (...request) => {
    await other.graph.edit([{ op: 'update_node', id: 'theirs', data: other.graph.version }]);
    return send(...request);
  };
  await step('undo');
  assert.deepEqual([outbox.drawing.nodes.has('mine'), troubles], [false, []]);
});

test('a tidy is undone beside a later edit of another', async (t) => {
  const [{ graph, outbox, edit, step }, other] = await twoPeople(t, {
    nodes: [{ id: 'top' }, { id: 'a' }, { id: 'b' }],
    edges: ['a', 'b'].map((target) => ({ source: 'top', target })),
  });
  const isSwapped = () => graph.nodes.get('a').x > graph.nodes.get('b').x;
  await edit({ op: 'update_node', id: 'a', x: 400, y: graph.nodes.get('a').y });
  await outbox.request((live, once) => live.relayout({ stability: 0, ...once }));
  assert.equal(isSwapped(), false);
  await other.graph.edit([{ op: 'update_node', id: 'top', data: 1 }]);
  await step('undo');
  assert.deepEqual([isSwapped(), graph.nodes.get('top').data], [true, 1]);
});

test('a draft has the records that the daemon will have', async (t) => {
  const [{ graph, outbox, proxy, edit, goOffline, settled }] = await twoPeople(t);
  await goOffline();
  edit({ op: 'add_node', id: 'c', label: 'C', parent: 'g' }, { op: 'add_edge', source: 'b', target: 'c' });
  edit({ op: 'add_constraint', type: 'last_layer', nodes: ['b', 'c'] }, { op: 'update_node', id: 'a', label: null });
  edit({ op: 'remove_node', id: 'g' }, { op: 'remove_node', id: 'b' }, { op: 'add_edge', source: 'a', target: 'c' });
  const gist = ({ nodes, edges, constraints }) =>
    JSON.stringify(
      [...nodes.values(), ...edges.values(), ...constraints.values()],
      ['id', 'label', 'parent', 'source', 'nodes'],
    );
  const guess = gist(outbox.drawing);
  await settled(proxy.mend());
  assert.equal(gist(graph), guess);
});

test('a draft hides and shows what the daemon will', async (t) => {
  const [{ graph, outbox, proxy, edit, goOffline, settled }] = await twoPeople(t);
  await edit({ op: 'add_edge', id: 'loop', source: 'a', target: 'a' });
  const hiddenIn = ({ nodes, edges }) =>
    [...nodes.values(), ...edges.values()].flatMap(({ id, hidden }) => (hidden ? id : []));
  for (const [collapsed, expected] of [
    [true, ['a', 'loop']],
    [null, []],
  ]) {
    await goOffline();
    edit({ op: 'update_node', id: 'g', collapsed });
    assert.deepEqual(hiddenIn(outbox.drawing), expected);
    assert.ok(outbox.drawing.edges.get('loop').points.length > 1);
    await settled(proxy.mend());
    assert.deepEqual(hiddenIn(graph), expected);
  }
});

test('an edit whose answer is lost is made once, and can be undone', async (t) => {
  const [{ graph, outbox, proxy, edit, settled }, other] = await twoPeople(t);
  proxy.loseAnswers();
  edit({ op: 'add_edge', source: 'b', target: 'a' });
  await eventually(() => assert.equal(other.graph.edges.size, 2));
  outbox.step('undo');
  assert.equal(outbox.drawing.edges.size, 1);
  await settled(proxy.mend());
  assert.deepEqual([graph.edges.size, graph.version], [1, 3]);
});

test('a waiting edit does what it still can, and tells of the rest', async (t) => {
  const [{ graph, proxy, edit, goOffline, settled, troubles }, other] = await twoPeople(t);
  await goOffline();
  edit({ op: 'add_node', id: 'next', parent: 'g' }, { op: 'add_edge', source: 'b', target: 'next' });
  await other.edit({ op: 'remove_node', id: 'b' }, { op: 'remove_node', id: 'g' });
  await settled(proxy.mend());
  assert.deepEqual([graph.nodes.has('next'), graph.edges.size, troubles], [true, 0, ['b']]);
});

test('a refused edit leaves nothing to undo, and holds up no other', async (t) => {
  const [{ graph, outbox, edit, settled, troubles }] = await twoPeople(t);
  edit({ op: 'update_node', id: 'g', parent: 'g' });
  outbox.step('undo');
  edit({ op: 'add_node', id: 'c' });
  await settled();
  assert.deepEqual([troubles, graph.version, outbox.done.length], [['invalid_params'], 2, 1]);
});

function handsOf({ outbox, edit }) {
  const idOf = (label) => [...outbox.drawing.nodes.values()].find((node) => node.label === label).id;
  // The pause lets some edits arrive before the next is made.
  const then =
    (deed) =>
    (...words) =>
      sleep(words.join().length % 7, void deed(...words));
  return {
    undo: then(() => outbox.step('undo')),
    redo: then(() => outbox.step('redo')),
    rename: then((old, label) => edit({ op: 'update_node', id: idOf(old), label })),
    remove: then((label) => edit({ op: 'remove_node', id: idOf(label) })),
    addAfter: then((old, id) =>
      edit({ op: 'add_node', id, label: id }, { op: 'add_edge', source: idOf(old), target: id }),
    ),
  };
}

for (const seed of [1, 2, 3, 4]) {
  test(`edits, undos and outages end in what was meant, seed ${seed}`, async (t) => {
    const people = await twoPeople(t, START);
    const meant = await play(
      seed,
      150,
      people.map((each) => ({ ...each, hands: handsOf(each) })),
    );
    for (const { settled } of people) await settled();
    for (const { graph, outbox, troubles } of people) {
      const stored = await graph.get();
      assert.deepEqual([contentOf(outbox.drawing), troubles, graph.toJSON()], [meant, [], stored]);
    }
  });
}
