// What the side panel offers for groups, ports, edges and the layout.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FORK, becomes, chains, find, press, saved, setUp, shows } from './editor-page.js';

const { start } = await setUp();

const GROUPED = {
  nodes: [
    { id: 'box', label: 'box', kind: 'group' },
    ...FORK.nodes.map((each) => ({ ...each, parent: each.id === 'top' ? undefined : 'box' })),
  ],
  edges: chains('top left right').edges,
};

test('a group collapses, is found by what it hides, and expands', async (t) => {
  const { graph, page } = await start(t, GROUPED);
  await find(page, 'box');
  await page.getByRole('button', { name: 'Collapse' }).click();
  await becomes(() => page.locator('#world [data-node], #world [data-edge]').count(), 3);
  await press(page, 'Escape');
  await find(page, 'right');
  await press(page, 'x');
  await saved(page, graph);
  await shows(page, graph, 4, 2);
});

test('a group gets a direction of its own', async (t) => {
  const { graph, page } = await start(t, GROUPED);
  await find(page, 'box');
  await page.locator('#selection').getByRole('radio', { name: 'Right' }).click();
  await becomes(() => graph.nodes.get('left').y === graph.nodes.get('right').y, true);
  assert.equal(graph.options.direction, 'TB');
});

test('a port is added, labelled, used and removed, and an edge gets a label at its end', async (t) => {
  const { graph, page } = await start(t, chains('a b'));
  const labels = () => page.locator('#world .side').allTextContents();
  await find(page, 'a');
  await page.getByRole('button', { name: 'Add a port' }).click();
  await page.getByLabel('The port’s label').fill('eth0');
  await press(page, 'Enter');
  await page.getByLabel('The port’s side').selectOption('Left');
  await press(page, 'e');
  await page.getByLabel('Port at its start').selectOption('eth0');
  await page.getByLabel('Label at its end').fill('0..*');
  await press(page, 'Enter');
  await becomes(labels, ['0..*', 'eth0']);
  await saved(page, graph);
  const [{ id, side }] = graph.nodes.get('a').ports;
  assert.deepEqual([graph.edges.get('a-b').source_port, side], [id, 'left']);
  await find(page, 'a');
  await page.getByRole('button', { name: 'Remove the port' }).click();
  await saved(page, graph);
  assert.deepEqual([graph.nodes.get('a').ports, graph.edges.get('a-b').source_port], [undefined, undefined]);
});

test('forks, packing and trunks are set under More', async (t) => {
  const { graph, page } = await start(t, { ...FORK, options: { routing: 'orthogonal' } });
  await page.getByText('More', { exact: true }).click();
  for (const name of ['Centred', 'In one row']) await page.getByRole('radio', { name }).click();
  await page.getByLabel('Edges may run together').click();
  await saved(page, graph);
  const { forks, packing, trunks } = graph.options;
  assert.deepEqual([forks, packing, trunks], ['centred', 'row', false]);
});
