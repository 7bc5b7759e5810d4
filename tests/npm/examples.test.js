// The examples, used as a visitor would. PICTURES=FOLDER keeps a picture of each.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { serveExample } from '../../client/js/examples/serve.js';
import { launchBrowser, newPage } from '../browser/browser.js';
import { nodeIn, shownIn } from '../browser/react-flow-user.js';
import { eventually } from '../support/daemon.js';

const browser = await launchBrowser();
after(() => browser.close());

async function visit(t, name) {
  const [{ url, stop }, page] = [await serveExample(name, 0), await newPage(browser)];
  t.after(async () => {
    if (process.env.PICTURES) await page.screenshot({ path: join(process.env.PICTURES, `${name}.png`) });
    await Promise.all([page.close(), stop()]);
    assert.deepEqual(page.faults, []);
  });
  await page.goto(url);
  return page;
}

test('the workflow builder adds a step after a branch, and collapses a sub-flow', async (t) => {
  const page = await visit(t, 'workflow');
  const showing = (nodes, edges) =>
    eventually(async () => {
      const shown = await shownIn(page);
      assert.deepEqual([Object.keys(shown.nodes).length, Object.keys(shown.edges).length], [nodes, edges]);
      return shown.nodes;
    });
  const first = await showing(9, 8);
  await nodeIn(page, 'risk').getByText('high').hover();
  await nodeIn(page, 'risk').getByTitle('Add an action').last().click();
  const later = await showing(10, 9);
  assert.ok(later[Object.keys(later).find((id) => !first[id])].x > later.risk.x + later.risk.width);
  assert.deepEqual([later.order, later.note], [first.order, first.note]);
  await page.getByTitle('Collapse').click();
  await showing(8, 8);
});

test('the BPMN modeller draws its bare model, and appends to it', async (t) => {
  const page = await visit(t, 'bpmn');
  await page.locator('.djs-shape[data-element-id="register"]').click();
  const shapes = await page.locator('.djs-shape').count();
  await page.locator('[data-action="append.end-event"]').click();
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByText('Save').click()]);
  assert.equal(await page.locator('.djs-shape').count(), shapes + 1);
  assert.equal(file.suggestedFilename(), 'diagram.bpmn');
  assert.match(await page.locator('#message').textContent(), /^Append/);
});
