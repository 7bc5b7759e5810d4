// What a user of a React Flow application sees and does.
import assert from 'node:assert/strict';
import { Client } from '../../client/js/src/index.js';
import { eventually } from '../support/daemon.js';
import { setUpPages } from './bundled.js';
import { centreOf, drag } from './editor-page.js';

export const node = (id, members) => ({ id, position: { x: 0, y: 0 }, data: { label: id }, ...members });
export const edge = (source, target, members) => ({ id: `${source}-${target}`, source, target, ...members });
export const at = (x, y) => ({ position: { x, y } });

export function chain(ids) {
  const names = ids.split(' ');
  return { nodes: names.map((id) => node(id)), edges: names.slice(1).map((id, i) => edge(names[i], id)) };
}

export async function setUp() {
  const variants = { 13: {}, 12: { alias: { '@xyflow/react': 'react-flow-12' } } };
  const { daemon, visit } = await setUpPages('react-flow-page.jsx', variants);

  /** The flow, in the graph that is named after the test. */
  async function start(t, first, { version = 13, props, provider, strict, keepsState = true, ...settings } = {}) {
    const page = await visit(t, version);
    const given = {
      first,
      props,
      provider,
      strict,
      keepsState,
      settings: { url: daemon.url, graph: t.name, ...settings },
    };
    await page.evaluate((all) => globalThis.mount(all), given);
    return page;
  }

  async function graphOf(t) {
    const graph = await new Client({ url: daemon.url }).open(t.name);
    t.after(() => graph.close());
    return graph;
  }
  return { daemon, start, graphOf };
}

export const nodeIn = (page, id) => page.locator(`.react-flow__node[data-id="${id}"]`);

/** The boxes of the nodes that can be seen, and the ends of the edges, in the flow's coordinates. */
export function shownIn(page) {
  return page.evaluate(() => {
    const [nodes, edges] = [{}, {}];
    for (const element of document.querySelectorAll('.react-flow__node')) {
      if (!element.checkVisibility({ opacityProperty: true, visibilityProperty: true })) continue;
      const { e: x, f: y } = new DOMMatrix(element.style.transform);
      const round = (value) => Math.round(value * 100) / 100 + 0;
      nodes[element.dataset.id] = {
        x: round(x),
        y: round(y),
        width: element.offsetWidth,
        height: element.offsetHeight,
      };
    }
    for (const path of document.querySelectorAll('.react-flow__edge-path')) {
      const ends = [0, path.getTotalLength()].map((length) => path.getPointAtLength(length));
      edges[path.closest('[data-id]').dataset.id] = ends.map(({ x, y }) => [x, y]);
    }
    return { nodes, edges };
  });
}

export function assertNear(actual, expected, what, within = 1) {
  assert.ok(
    expected.every((value, i) => Math.abs(actual[i] - value) <= within),
    `${what} is at ${actual}, not ${expected}`,
  );
}

/** Waits until these nodes are seen, and the graph's visible records are all where it has them. */
export function showsGraph(page, graph, ids) {
  return eventually(async () => {
    const shown = await shownIn(page);
    assert.deepEqual(Object.keys(shown.nodes).sort(), ids.split(' ').sort());
    assert.ok(await page.evaluate(() => globalThis.app.layout.ready));
    assert.ok(graph.nodes.size > 0);
    for (const { id, x, y, width, height, hidden } of graph.nodes.values()) {
      if (!hidden) assertNear(Object.values(shown.nodes[id] ?? {}), [x, y, width, height], id);
    }
    for (const { id, points, hidden } of graph.edges.values()) {
      if (!hidden) assertNear(shown.edges[id]?.flat() ?? [], [...points[0], ...points.at(-1)], id);
    }
    return shown;
  });
}

/** `grip` is measured from the node's corner; without it the middle is taken. */
export async function dragBy(page, id, [across, down], grip) {
  const box = await nodeIn(page, id).boundingBox();
  const [x, y] = grip ? [box.x + grip[0], box.y + grip[1]] : await centreOf(nodeIn(page, id));
  await drag(page, [x, y], [x + across, y + down]);
}

export const addTo = (page, { nodes = [], edges = [] }) =>
  page.evaluate(
    (more) => {
      globalThis.app.setNodes((all) => [...all, ...more.nodes]);
      globalThis.app.setEdges((all) => [...all, ...more.edges]);
    },
    { nodes, edges },
  );

/** Through React Flow, which hands the node back to the application as the hook gave it. */
export const updateIn = (page, id, members) =>
  page.evaluate((args) => globalThis.app.flow.updateNode(...args), [id, members]);

export const stateOf = (page, id) => page.evaluate((key) => globalThis.app.nodes.find((each) => each.id === key), id);
