// What a user sees and does in the editor.
import assert from 'node:assert/strict';
import { readFile, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { after } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { eventually, startDaemon } from '../support/daemon.js';
import { startProxy } from '../support/proxy.js';
import { FIREFOX_DOWNLOADS, IN_FIREFOX, launchBrowser, newPage } from './browser.js';

/** Nodes that are labelled as their ids, and edges along chains like `a b c`, with ids like `a-b`. */
export function chains(...lists) {
  const stops = lists.map((list) => list.split(' '));
  return {
    nodes: [...new Set(stops.flat())].map((id) => ({ id, label: id })),
    edges: stops.flatMap((ids) =>
      ids.slice(1).map((target, i) => ({ id: `${ids[i]}-${target}`, source: ids[i], target })),
    ),
  };
}

export const FORK = chains('top left', 'top right');

/** A daemon and a browser for one file's tests. Each test has the graph that is named after it. */
export async function setUp(settings) {
  const [daemon, browser] = await Promise.all([startDaemon(settings), launchBrowser({ still: true })]);
  after(() => Promise.all([browser.close(), daemon.stop()]));

  async function pageOf(t, { url = daemon.url, suffix = '', ...device } = {}) {
    const page = await visit(t, browser, `${url}/?graph=${encodeURIComponent(t.name)}${suffix}`, device);
    await page.locator('#status', { hasText: 'Live' }).waitFor();
    return page;
  }

  /** The graph as another client has it. */
  async function graphOf(t, content, name = t.name) {
    const graph = await new Client({ url: daemon.url, token: settings?.token }).open(name);
    t.after(() => graph.close());
    await graph.sync(content);
    return graph;
  }

  async function start(t, content = FORK, how = {}) {
    const graph = await graphOf(t, content);
    return { graph, page: await pageOf(t, how) };
  }

  async function startThroughProxy(t, content) {
    const proxy = await startProxy(t, daemon.url);
    return { proxy, ...(await start(t, content, { url: proxy.url })) };
  }

  return { daemon, browser, pageOf, graphOf, start, startThroughProxy };
}

/** Opens a page for one test, which fails if the page raises an error or asks another site for anything. */
export async function visit(t, browser, url, settings) {
  const page = await newPage(browser, { ...(!IN_FIREFOX && { reducedMotion: 'reduce' }), ...settings });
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

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

export async function addAfter(page, source, label) {
  await node(page, source).click();
  await page.keyboard.press('n');
  await typeLabel(page, label);
}

/** Selects by the keyboard. */
export async function find(page, text) {
  await page.keyboard.press('/');
  await page.keyboard.insertText(text);
  await page.keyboard.press('Enter');
}

export async function select(page, first, ...others) {
  await node(page, first).click();
  for (const label of others) await node(page, label).click({ modifiers: ['Shift'] });
}

/** Where on the screen an edge is, at a share of its length. */
export function onEdge(page, id, share = 0.5) {
  return page.locator(`[data-edge="${id}"] .reach`).evaluate((path, along) => {
    const { x, y } = path.getPointAtLength(path.getTotalLength() * along).matrixTransform(path.getScreenCTM());
    return [x, y];
  }, share);
}

/** Firefox makes an empty file first, and fills one beside it. */
async function takeOnlyFile(folder) {
  const names = await readdir(folder);
  assert.equal(names.length, 1);
  const text = await readFile(join(folder, names[0]), 'utf8');
  assert.ok(text && !names[0].endsWith('.part'));
  await rm(join(folder, names[0]));
  return text;
}

export async function download(page, name) {
  await page.getByRole('button', { name: 'Export' }).click();
  if (IN_FIREFOX) {
    await page.getByRole('button', { name }).click();
    return eventually(() => takeOnlyFile(FIREFOX_DOWNLOADS));
  }
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
  return readFile(await file.path(), 'utf8');
}

export const notice = (page, text) => page.locator('.notice', { hasText: text }).waitFor();

/** Waits until `read` gives what is expected. */
export const becomes = (read, expected) => eventually(async () => assert.deepEqual(await read(), expected));

/** Waits until the daemon has answered all the page's edits. */
export async function saved(page, graph) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await page.locator('body[data-waiting="0"]').waitFor();
  await graph.get();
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
