import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import RealELK from 'elkjs';
import ELK from '../../../client/js/src/elk/index.js';
import { Client } from '../../../client/js/src/index.js';
import { startDaemon } from '../../support/daemon.js';

const daemon = await startDaemon();
after(() => daemon.stop());
const { url } = daemon;

const box = (id, members) => ({ id, width: 60, height: 40, ...members });
const edge = (source, target, members) => ({
  id: `${source}>${target}`,
  sources: [source],
  targets: [target],
  ...members,
});
const label = (text, members) => ({ text, width: 30, height: 12, ...members });
const port = (id, side) => ({ id, width: 8, height: 8, layoutOptions: { 'elk.port.side': side } });

const nested = (direction) => ({
  id: 'root',
  layoutOptions: {
    'elk.algorithm': 'layered',
    'elk.direction': direction,
    'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
  },
  children: [
    box('a', {
      mine: { kept: true },
      layoutOptions: { 'elk.portConstraints': 'FIXED_SIDE', 'elk.nodeLabels.placement': 'INSIDE V_CENTER H_CENTER' },
      labels: [label('A')],
      ports: [port('east', 'EAST'), port('north', 'NORTH')],
    }),
    { id: 'outer', children: [box('b'), { id: 'inner', children: [box('c'), box('d')] }], edges: [edge('b', 'c')] },
    box('e'),
  ],
  edges: [
    edge('east', 'b'),
    edge('c', 'd', { labels: [label('cd')] }),
    edge('d', 'e'),
    edge('e', 'north'),
    edge('b', 'b'),
  ],
});

const both = (graph) => Promise.all([new RealELK().layout(structuredClone(graph)), new ELK({ url }).layout(graph)]);

/** Numbers become their type. Bends depend on the drawing, and `$H` is elkjs's own. */
function shapeOf(result) {
  const blur = (key, value) =>
    ['$H', 'bendPoints', 'junctionPoints'].includes(key) ? undefined : typeof value === 'number' ? 'number' : value;
  return JSON.parse(JSON.stringify(result, blur));
}

/** Every node and port in the root's coordinates, by ELK's rules, and every edge. */
function flatten(root) {
  const boxes = new Map([[root.id, root]]);
  const edges = [];
  for (const parent of boxes.values()) {
    edges.push(...(parent.edges ?? []));
    for (const child of [...(parent.children ?? []), ...(parent.ports ?? [])]) {
      boxes.set(child.id, { ...child, x: parent.x + child.x, y: parent.y + child.y });
    }
  }
  return { boxes, edges };
}

/** How far a point is outside a box: negative inside, and 0 on its border. */
const beyond = ({ x, y, width, height }, point) =>
  Math.max(x - point.x, point.x - x - width, y - point.y, point.y - y - height);

function assertElkCoordinates(root) {
  const { boxes, edges } = flatten(root);
  for (const parent of boxes.values()) {
    for (const { id, x, y, width, height } of parent.children ?? []) {
      assert.ok(
        Math.min(x, y, parent.width - x - width, parent.height - y - height) > 11.9,
        `${id} is within the padding`,
      );
    }
  }
  for (const { id, sources, targets, sections, container, labels = [] } of edges) {
    const origin = boxes.get(container);
    const absolute = ({ x, y }) => ({ x: origin.x + x, y: origin.y + y });
    assert.ok(
      Math.abs(beyond(boxes.get(sources[0]), absolute(sections[0].startPoint))) < 0.1,
      `${id} starts on its source`,
    );
    assert.ok(
      Math.abs(beyond(boxes.get(targets[0]), absolute(sections[0].endPoint))) < 0.1,
      `${id} ends on its target`,
    );
    for (const each of labels) assert.ok(beyond(origin, absolute(each)) < 0, `the label of ${id} is in its container`);
  }
}

for (const direction of ['RIGHT', 'DOWN', 'LEFT', 'UP']) {
  test(`a nested graph that runs ${direction} has the shape and coordinate system of elkjs's result`, async () => {
    const [theirs, ours] = await both(nested(direction));
    assert.deepEqual(shapeOf(ours), shapeOf(theirs));
    for (const result of [theirs, ours]) assertElkCoordinates(result);
    assert.deepEqual(ours.children[0].labels, theirs.children[0].labels);
    assert.deepEqual(ours.children[0].ports, theirs.children[0].ports);
  });
}

test('a chain gets the very coordinates that elkjs gives', async () => {
  const spaced = { 'org.eclipse.elk.direction': 'DOWN', nodeNodeBetweenLayers: '70', 'elk.padding': '[top=5,left=30]' };
  for (const layoutOptions of [{}, spaced]) {
    const [theirs, ours] = await both({
      id: 'root',
      layoutOptions,
      children: [box('a'), box('b')],
      edges: [edge('a', 'b')],
    });
    assert.deepEqual(ours, JSON.parse(JSON.stringify(theirs, (key, value) => (key === '$H' ? undefined : value))));
  }
});

test('ports in a fixed order run clockwise, as in elkjs', async () => {
  const ports = ['WEST', 'WEST', 'EAST', 'EAST'].map((side, index) => {
    return { id: `p${index}`, layoutOptions: { 'elk.port.side': side, 'elk.port.index': index } };
  });
  const children = [box('a', { ports, layoutOptions: { 'elk.portConstraints': 'FIXED_ORDER' } })];
  const places = (result) => result.children[0].ports.map(({ x, y }) => `${x},${Math.round(y)}`);
  const [theirs, ours] = await both({ id: 'root', children });
  assert.deepEqual(places(ours), places(theirs));
});

test('labels without a size get a place and a size of 0, as in elkjs', async () => {
  const layoutOptions = { 'elk.nodeLabels.placement': 'INSIDE V_CENTER H_CENTER' };
  const children = [box('a', { labels: [{ text: 'A' }], layoutOptions }), box('b', { labels: [{ text: 'B' }] })];
  const [theirs, ours] = await both({
    id: 'root',
    children,
    edges: [edge('a', 'b', { labels: [{ text: 'long words' }] })],
  });
  assert.deepEqual(shapeOf(ours), shapeOf(theirs));
  assert.deepEqual(...[ours, theirs].map((result) => result.children.map(({ labels }) => labels)));
  const [{ x, width, height }] = ours.edges[0].labels;
  assert.deepEqual([width, height], [0, 0]);
  assert.ok(x > ours.children[0].x + 60 && x < ours.children[1].x && ours.width <= theirs.width + 1);
});

test('a long title widens its compound node and stands above the children, as in elkjs', async () => {
  const layoutOptions = {
    'elk.nodeLabels.placement': 'INSIDE V_TOP H_CENTER',
    'elk.nodeSize.constraints': 'NODE_LABELS',
  };
  const group = { id: 'group', layoutOptions, labels: [label('A long title', { width: 300 })], children: [box('a')] };
  const [theirs, ours] = (await both({ id: 'root', children: [group] })).map(({ children }) => children[0]);
  assert.deepEqual([ours.width, ours.height, ours.labels], [theirs.width, theirs.height, theirs.labels]);
  assert.equal(ours.children[0].y, theirs.children[0].y);
});

test('ports at fixed positions stay there, and edges meet them, as in elkjs', async () => {
  const ports = [
    { id: 'out', x: 60, y: 5, width: 8, height: 8 },
    { ...port('sided', 'EAST'), x: 30, y: 25 },
    { id: 'in', x: -4, y: 30, width: 8, height: 8 },
  ];
  const children = [box('a', { ports, layoutOptions: { 'elk.portConstraints': 'FIXED_POS' } }), box('b'), box('c')];
  const edges = [edge('out', 'b'), edge('sided', 'b'), edge('c', 'in')];
  const [theirs, ours] = await both({ id: 'root', children, edges });
  assert.deepEqual(ours.children[0].ports, theirs.children[0].ports);
  const ends = ({ children: [{ x, y }], edges: drawn }) =>
    drawn
      .map(({ sections: [section] }, i) => section[i < 2 ? 'startPoint' : 'endPoint'])
      .map((end) => [end.x - x, end.y - y].map(Math.round));
  assert.deepEqual(ends(ours), ends(theirs));
});

test('a compound node has its own padding and least size, as in elkjs', async () => {
  const padded = { 'elk.padding': '[top=40,left=5,bottom=15,right=25]' };
  const large = { 'elk.nodeSize.constraints': 'MINIMUM_SIZE', 'elk.nodeSize.minimum': '(200, 150)' };
  for (const layoutOptions of [padded, large]) {
    const results = await both({ id: 'root', children: [{ id: 'group', layoutOptions, children: [box('a')] }] });
    const [theirs, ours] = results.map(({ children }) => children[0]);
    assert.deepEqual([ours.width, ours.height], [theirs.width, theirs.height]);
    if (layoutOptions === padded) assert.deepEqual([ours.children[0].x, ours.children[0].y], [5, 40]);
  }
});

test("labels at an edge's ends and at a port stand by their owners, clear of the nodes", async () => {
  const placed = (text, placement) => label(text, { layoutOptions: { 'elk.edgeLabels.placement': placement } });
  const children = [
    box('a'),
    box('b', {
      ports: [{ ...port('top', 'NORTH'), labels: [label('port')] }],
      layoutOptions: { 'elk.portConstraints': 'FIXED_SIDE' },
    }),
  ];
  const edges = [edge('a', 'b', { labels: [placed('head', 'HEAD'), placed('tail', 'TAIL'), label('middle')] })];
  for (const result of await both({ id: 'root', children, edges })) {
    const [[a, b], [head, tail, middle]] = [result.children, result.edges[0].labels];
    assert.ok(a.x + a.width <= tail.x && tail.x < middle.x && middle.x < head.x && head.x + head.width <= b.x);
    const [{ y, labels }] = b.ports;
    assert.ok(y + labels[0].y + labels[0].height <= 0 && b.y + y + labels[0].y >= 0);
  }
});

test("ports' labels inside a node stand as in elkjs", async () => {
  const ports = ['WEST', 'EAST', 'NORTH'].map((side) => ({
    ...port(side, side),
    labels: [label(side, { width: 10 })],
  }));
  const layoutOptions = { 'elk.portConstraints': 'FIXED_SIDE', 'elk.portLabels.placement': 'INSIDE' };
  const [theirs, ours] = await both({ id: 'root', children: [box('a', { ports, layoutOptions })] });
  assert.deepEqual(...[ours, theirs].map(({ children }) => children[0].ports.map(({ labels }) => labels)));
});

test('a compound node has its own direction and gaps, as in elkjs', async () => {
  const layoutOptions = { 'elk.direction': 'DOWN', 'elk.layered.spacing.nodeNodeBetweenLayers': 55 };
  const group = { id: 'group', layoutOptions, children: [box('a'), box('b')], edges: [edge('a', 'b')] };
  const results = await both({ id: 'root', children: [box('before'), group], edges: [edge('before', 'group')] });
  const [theirs, ours] = results.map((result) =>
    [...flatten(result).boxes.values()].map(({ x, y, width, height }) => [x, y, width, height]),
  );
  assert.deepEqual(ours, theirs);
});

test("a compound node's ports slide to where their edges run straight, as in elkjs", async () => {
  const ports = [port('in', 'WEST'), port('out', 'EAST')];
  const children = [box('a'), box('b', { height: 100 })];
  const group = { id: 'group', ports, children, edges: [edge('in', 'a'), edge('a', 'out')] };
  for (const result of await both({ id: 'root', children: [box('before'), group], edges: [edge('before', 'in')] })) {
    const { boxes, edges } = flatten(result);
    const middleOf = (id) => boxes.get(id).y + boxes.get(id).height / 2;
    assert.deepEqual([middleOf('in'), middleOf('out')], [middleOf('a'), middleOf('a')]);
    assert.deepEqual(
      edges.flatMap(({ sections }) => sections[0].bendPoints ?? []),
      [],
    );
  }
});

test('unconnected parts are packed unless that is turned off, as in elkjs', async () => {
  const children = Array.from({ length: 30 }, (_, i) => box(`n${i}`));
  for (const separateConnectedComponents of ['true', 'false']) {
    for (const { width, height } of await both({
      id: 'root',
      children,
      layoutOptions: { separateConnectedComponents },
    })) {
      assert.equal(height < 2 * width, separateConnectedComponents === 'true');
    }
  }
});

test('the known options have the ids that elkjs knows them by', async () => {
  const [theirs, ours] = await Promise.all([new RealELK(), new ELK()].map((elk) => elk.knownLayoutOptions()));
  const unknown = ours.filter(({ id, type }) => !theirs.some((option) => option.id === id && option.type === type));
  assert.deepEqual(
    unknown.map(({ id }) => id),
    ['layoutd.stability'],
  );
});

test('the input is left alone', async () => {
  const graph = nested('RIGHT');
  await new ELK({ url }).layout(graph);
  assert.deepEqual(graph, nested('RIGHT'));
});

test('with a name, later calls leave the earlier nodes where they were', async () => {
  const elk = new ELK({ url, graph: 'growing' });
  const graph = { id: 'root', children: ['a', 'b', 'c'].map((id) => box(id)), edges: [edge('a', 'b'), edge('a', 'c')] };
  const grown = {
    id: 'root',
    children: [box('d'), ...graph.children.toReversed()],
    edges: [edge('c', 'd'), ...graph.edges],
  };
  const [first, second] = await Promise.all([elk.layout(graph), elk.layout(grown)]);
  assert.deepEqual(second.children.slice(1).toReversed(), first.children);
});

test('each option that is not followed is reported once', async () => {
  const warnings = [];
  const elk = new ELK({ url, onWarning: (message) => warnings.push(message.split(' ').at(-1)) });
  const layoutOptions = { 'elk.algorithm': 'force', 'elk.direction': 'DOWN', 'elk.layered.thoroughness': 9 };
  for (let call = 0; call < 2; call++) await elk.layout({ id: 'root', children: [box('a')] }, { layoutOptions });
  assert.deepEqual(warnings, ['elk.algorithm=force', 'elk.layered.thoroughness=9']);
});

test('a layer bound is passed on under Coffman-Graham, and is passed over under another layering', async () => {
  const elk = new ELK({ url, graph: 'bounded', onWarning: () => {} });
  const graph = { id: 'root', children: ['a', 'b', 'c'].map((id) => box(id)), edges: [edge('a', 'b'), edge('a', 'c')] };
  for (const [strategy, bound] of Object.entries({ COFFMAN_GRAHAM: 1, LONGEST_PATH: null })) {
    const layoutOptions = {
      'elk.layered.layering.strategy': strategy,
      'elk.layered.layering.coffmanGraham.layerBound': 1,
    };
    await elk.layout(graph, { layoutOptions });
    const { options } = await new Client({ url }).get('bounded');
    assert.deepEqual([options.layering, options.max_layer_nodes], [strategy.toLowerCase(), bound]);
  }
});

test('a faulty graph is refused with the id at fault', async () => {
  const layout = (edges) => new ELK({ url }).layout({ id: 'root', children: [box('a')], edges });
  await assert.rejects(layout([edge('a', 'nobody')]), /"a>nobody" names "nobody"/);
  await assert.rejects(layout([edge('a', 'a', { targets: ['a', 'a'] })]), /exactly one source and one target/);
});
