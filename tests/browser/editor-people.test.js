// Several people at one graph: on an open daemon, and on one that enforces grants.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { scratchFolder, startDaemon } from '../support/daemon.js';
import { FORK, addAfter, becomes, centreOf, chains, node, press, saved, setUp, visit } from './editor-page.js';

const { daemon, browser, pageOf, graphOf, start } = await setUp();

test('people see each other’s names, pointers, selections and changes', async (t) => {
  const { graph, page } = await start(t);
  const ann = await pageOf(t);
  await ann.getByRole('button', { name: 'Change your name' }).click();
  await ann.getByRole('textbox', { name: 'Your name' }).fill('Ann <b>');
  await press(ann, 'Enter');
  await page.getByRole('button', { name: 'Ann <b> is here' }).waitFor();
  await node(ann, 'right').click();
  const [x, y] = await centreOf(node(page, 'right'));
  const isNear = async (selector, corner) => {
    const box = await page.locator(selector).first().boundingBox();
    return Math.hypot(box.x + (corner ? 0 : box.width / 2) - x, box.y + (corner ? 0 : box.height / 2) - y) < 4;
  };
  await becomes(async () => [await isNear('#tags .pointer', true), await isNear('#marks path', false)], [true, true]);
  const told = page.getByText('Ann <b> added “more”').waitFor();
  await addAfter(ann, 'left', 'more');
  await told;
  await saved(ann, graph);
  await press(page, 'h');
  assert.match(await page.locator('#versions li').first().textContent(), /Ann <b> added “more”, “left” → “more”/);
  await ann.close();
  await page.locator('#tags .pointer').waitFor({ state: 'detached' });
});

test('another program’s presence may hold anything', async (t) => {
  const { graph, page } = await start(t);
  for (const [i, state] of [7, { name: {}, pointer: 'x', nodes: 3, edges: [null] }].entries()) {
    graph.setPresence(state);
    await page.getByRole('button', { name: 'Somebody is here' }).waitFor();
    await graph.edit([{ op: 'add_node', id: `n${i}` }]);
    await node(page, `n${i}`).waitFor();
  }
});

test('without a grant key, Share says that nothing is enforced', async (t) => {
  const { page } = await start(t);
  await page.getByRole('button', { name: 'Share' }).click();
  await page.getByText('cannot enforce these links').waitFor();
  assert.doesNotMatch(await page.getByLabel('View only').inputValue(), /#grant/);
});

test('shared links let a guest edit, and a viewer only look', async (t) => {
  const key = join(scratchFolder(), 'key');
  writeFileSync(key, 'a secret that is long enough to sign grants with', { mode: 0o600 });
  const guarded = await startDaemon({ token: 'open-sesame', flags: ['--grant-key-file', key] });
  t.after(() => guarded.stop());
  const graph = await new Client({ url: guarded.url, token: 'open-sesame' }).open('plan');
  t.after(() => graph.close());
  await graph.sync(FORK);
  const owner = await visit(
    t,
    browser,
    `${guarded.url}/?graph=plan#grant=${await graph.share({ role: 'owner', expires_in: 600 })}`,
  );
  await owner.getByRole('button', { name: 'Share' }).click();
  await becomes(async () => (await owner.getByLabel('View only').inputValue()).includes('#grant='), true);
  const [editLink, viewLink] = await owner.locator('.link input').evaluateAll((all) => all.map(({ value }) => value));

  const guest = await visit(t, browser, editLink);
  await addAfter(guest, 'left', 'by a guest');
  assert.doesNotMatch(guest.url(), /grant/);
  assert.equal(await guest.getByRole('button', { name: 'Rename the graph' }).count(), 0);

  const viewer = await visit(t, browser, viewLink.replace('&view', ''));
  await node(viewer, 'by a guest').waitFor();
  const ways = [viewer.getByRole('link'), viewer.getByRole('button', { name: /Tidy|Share|Open a file/ })];
  assert.deepEqual(await Promise.all(ways.map((way) => way.count())), [0, 0]);
  const client = new Client({ url: guarded.url, token: viewLink.split('#grant=')[1] });
  await assert.rejects(client.call('edit', { graph: 'plan', ops: [] }), { kind: 'forbidden' });
  await viewer.goto(guarded.url);
  await viewer.getByRole('link', { name: /plan/ }).waitFor();
  assert.equal(await viewer.locator('main').getByRole('button').count(), 0);
});

test('a renamed graph takes its pages along, and the last changed is listed first', async (t) => {
  const { graph, page } = await start(t);
  await graphOf(t, chains('a'), 'A later one');
  const other = await pageOf(t);
  await page.getByRole('button', { name: 'Rename the graph' }).click();
  await page.getByLabel('New name').fill('Zed');
  await press(page, 'Enter');
  await other.waitForURL(/graph=Zed$/);
  await addAfter(other, 'left', 'afterwards');
  await node(page, 'afterwards').waitFor();
  assert.equal(graph.name, 'Zed');
  await page.goto(daemon.url);
  await becomes(
    async () => (await page.locator('#graphs strong').allTextContents()).slice(0, 2),
    ['Zed', 'A later one'],
  );
});
