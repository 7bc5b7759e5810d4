// What a user sees and does in the editor.
import assert from 'node:assert/strict';
import { eventually } from '../support/daemon.js';
import { newPage } from './browser.js';

/** Opens a page for one test, which fails if the page raises an error or asks another site for anything. */
export async function visit(t, browser, url, settings) {
  const page = await newPage(browser, { reducedMotion: 'reduce', ...settings });
  page.on('request', (request) => request.url().includes(new URL(url).host) || page.faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(page.faults, []);
  });
  await page.goto(url);
  return page;
}

export const node = (page, label) => page.locator('#world').getByRole('img', { name: label, exact: true });

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

export async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 5 });
  await page.mouse.up();
}

export async function typeLabel(page, text) {
  await page.locator('#label-input').fill(text);
  await page.keyboard.press('Enter');
}

/** Waits until the page shows this many nodes and edges, each node where the daemon has it. */
export function shows(page, graph, nodes, edges) {
  return eventually(async () => {
    assert.deepEqual([graph.nodes.size, graph.edges.size], [nodes, edges]);
    const drawn = await page
      .locator('#world [data-node]')
      .evaluateAll((elements) => elements.map((element) => [element.dataset.node, element.getAttribute('transform')]));
    assert.deepEqual(new Map(drawn), new Map([...graph.nodes].map(([id, { x, y }]) => [id, `translate(${x},${y})`])));
    assert.equal(await page.locator('#world [data-edge]').count(), edges);
    assert.match(await page.locator('#cost').textContent(), new RegExp(`^v${graph.version} `));
  });
}
