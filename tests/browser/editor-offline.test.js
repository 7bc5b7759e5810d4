// The editor on a bad line, and with somebody else in the way.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { scratchFolder, startDaemon } from '../support/daemon.js';
import { startProxy } from '../support/proxy.js';
import { START, contentOf, play } from '../support/two-people.js';
import { addAfter, becomes, chains, find, node, notice, press, saved, setUp, shows } from './editor-page.js';
import { typeLabel, visit } from './editor-page.js';

const { daemon, browser, pageOf, graphOf, start, startThroughProxy } = await setUp();

async function rename(page, old, label) {
  await find(page, old);
  await press(page, 'Enter');
  await typeLabel(page, label);
}

const isOffline = (page) => page.locator('#status', { hasText: 'Offline' }).waitFor();

test('offline, undo takes back the waiting edits and no others', async (t) => {
  const { graph, page, proxy } = await startThroughProxy(t, chains('B C D'));
  await isOffline(page, proxy.cut());
  for (const label of 'BC') await rename(page, label, `${label}2`);
  await node(page, 'C2').waitFor();
  await press(page, 'Control+z', 'Control+z');
  await rename(page, 'D', 'D2');
  await page.getByText('1 edit will be sent').waitFor();
  proxy.mend();
  await saved(page, graph);
  assert.deepEqual([contentOf(graph), graph.version], [['B', 'B>C', 'C', 'C>D2', 'D2'], 2]);
});

for (const [line, spoil] of Object.entries({ cut: (proxy) => proxy.cut(), slow: (proxy) => (proxy.delayMs = 200) })) {
  test(`on a ${line} line, edits build on those that wait`, async (t) => {
    const { graph, page, proxy } = await startThroughProxy(t, chains('a'));
    spoil(proxy);
    await find(page, 'a');
    for (const label of 'bcd') await press(page, 'n', label, 'Enter');
    await press(page, 'p', 'p');
    await node(page, 'd').waitFor();
    proxy.mend();
    await saved(page, graph);
    assert.deepEqual([contentOf(graph), graph.constraints.size], [['a', 'a>b', 'b', 'b>c', 'c', 'c>d', 'd'], 0]);
    await shows(page, graph, 4, 3);
  });
}

test('a frozen daemon shows, and leaving warns until the edit is safe', async (t) => {
  const { graph, page, proxy } = await startThroughProxy(t);
  const warns = () => page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
  proxy.freeze();
  await addAfter(page, 'left', 'late');
  await page.locator('#banner', { hasText: '1 edit' }).waitFor();
  assert.deepEqual([await warns(), await page.locator('#nodes .waiting').textContent()], [true, 'late']);
  proxy.mend();
  await saved(page, graph);
  await shows(page, graph, 4, 3);
  assert.equal(await warns(), false);
});

test('waiting edits outlast a daemon that returns and wants a token', async (t) => {
  const own = await startDaemon();
  t.after(() => own.stop());
  await new Client({ url: own.url }).call('open', { graph: 'g' });
  const page = await visit(t, browser, `${own.url}/?graph=g`);
  await page.getByText('An empty graph').waitFor();
  await isOffline(page, await own.stop());
  await press(page, 'n', 'x', 'Enter');
  const file = join(scratchFolder(), 'token');
  writeFileSync(file, 'open-sesame', { mode: 0o600 });
  await own.start('--token-file', file);
  await page.getByPlaceholder('Token').fill('open-sesame');
  await press(page, 'Enter');
  const client = new Client({ url: own.url, token: 'open-sesame' });
  await becomes(async () => (await client.get('g')).nodes.map(({ label }) => label), ['x']);
});

for (const place of ['#label-input', '#selection [name=label]']) {
  test(`a label typed in ${place} for a node that is deleted brings a notice, and runs no commands`, async (t) => {
    const { graph, page } = await start(t);
    await node(page, 'left').dblclick();
    if (place !== '#label-input') await page.locator(place).click();
    await graph.edit([{ op: 'remove_node', id: 'left' }]);
    await notice(page, 'deleted “left”');
    await page.keyboard.type('hang');
    await press(page, 'Enter');
    await notice(page, '“left” has been deleted');
    assert.deepEqual([graph.version, await page.locator('#history').isVisible()], [2, false]);
  });
}

test('an edge that cannot come back is named', async (t) => {
  const { graph, page } = await start(t, chains('a b'));
  const other = await pageOf(t);
  for (const [each, label] of [
    [page, 'a'],
    [other, 'b'],
  ]) {
    await find(each, label);
    await press(each, 'Delete');
    await saved(each, graph);
  }
  await press(page, 'Control+z');
  await notice(page, 'The edge from “a” to “b” cannot come back, because “b” has been deleted');
});

const handsOn = (page) => ({
  undo: () => press(page, 'Control+z'),
  redo: () => press(page, 'Control+Shift+z'),
  rename: (old, label) => rename(page, old, label),
  remove: (label) => find(page, label).then(() => press(page, 'Delete')),
  async addAfter(old, label) {
    await find(page, old);
    await press(page, 'n');
    await typeLabel(page, label);
  },
});

test('edits, undos and outages on two pages end in what was meant', async (t) => {
  const graph = await graphOf(t, START);
  const people = [];
  for (let i = 0; i < 2; i++) {
    const proxy = await startProxy(t, daemon.url);
    const page = await pageOf(t, { url: proxy.url });
    people.push({ proxy, page, hands: handsOn(page) });
  }
  const meant = await play(7, 36, people);
  for (const { page } of people) await saved(page, graph);
  assert.deepEqual(contentOf(graph), meant);
  for (const { page } of people) {
    await press(page, 'f');
    await shows(page, graph, graph.nodes.size, graph.edges.size);
    const labels = await page.locator('#nodes [data-node]').allTextContents();
    assert.deepEqual(
      labels.sort(),
      meant.filter((fact) => !fact.includes('>')),
    );
    assert.equal(await page.getByRole('alert').count(), 0);
  }
});
