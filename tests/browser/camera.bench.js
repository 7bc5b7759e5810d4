// Frame times while the editor pans, zooms and fits, on a small graph and a large one.
import { Client } from '../../client/js/src/index.js';
import { startDaemon } from '../support/daemon.js';
import { launchBrowser, newPage } from './browser.js';

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [50, 5000];
const FRAMES = 180;

/** A grid in which each node leads to the one below, and every third also to that one's neighbour. */
function grid(count) {
  const columns = Math.round(Math.sqrt(count));
  const nodes = Array.from({ length: count }, (_, i) => ({ id: `n${i}`, label: `Step ${i}` }));
  const edges = nodes.slice(columns).flatMap(({ id }, i) => {
    const sources = i % 3 === 0 && i % columns > 0 ? [i, i - 1] : [i];
    return sources.map((source) => ({ source: `n${source}`, target: id }));
  });
  return { nodes, edges };
}

/** Runs in the page: one input a frame. */
async function frameTimes([move, frames]) {
  const canvas = document.getElementById('canvas');
  const wheel = (delta) => canvas.dispatchEvent(new WheelEvent('wheel', { clientX: 500, clientY: 400, ...delta }));
  const press = (key) => canvas.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
  const step = {
    pan: (frame) => wheel({ deltaX: 12 * Math.cos(frame / 20), deltaY: 12 * Math.sin(frame / 20) }),
    zoom: (frame) => wheel({ ctrlKey: true, deltaY: frame < frames / 2 ? 2.5 : -2.5 }),
    fit: (frame) => frame % 45 === 0 && press(frame % 90 ? '0' : 'f'),
  }[move];
  const times = [];
  for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < frames; frame++) {
    step(frame);
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times.sort((a, b) => a - b);
}

/** The processor time of the page's own thread, which other programs on the machine hardly change. */
async function busyMs(session) {
  const { metrics } = await session.send('Performance.getMetrics');
  return 1000 * metrics.find(({ name }) => name === 'ThreadTime').value;
}

const [daemon, browser] = await Promise.all([startDaemon(), launchBrowser()]);
const rows = {};
for (const size of SIZES) {
  const graph = await new Client({ url: daemon.url }).open(`grid-${size}`);
  await graph.sync(grid(size));
  graph.close();
  const page = await newPage(browser);
  await page.goto(`${daemon.url}/?graph=${graph.name}`);
  await page.getByText('Live', { exact: true }).waitFor();
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  for (const [name, move] of Object.entries({
    'pan, all in view': 'pan',
    fit: 'fit',
    'pan at 100%': 'pan',
    zoom: 'zoom',
  })) {
    const before = await busyMs(session);
    const times = await page.evaluate(frameTimes, [move, FRAMES]);
    const busy = ((await busyMs(session)) - before) / FRAMES;
    const figures = [0.5, 0.95, 1].map((share) => times[Math.ceil(share * FRAMES) - 1].toFixed(0));
    (rows[name] ??= {})[`${size} nodes`] = `${figures.join(' / ')} (${busy.toFixed(1)})`;
  }
  await page.close();
}
console.log('Milliseconds a frame: median / 95th percentile / longest (mean processor time of the page)');
console.table(rows);
await Promise.all([browser.close(), daemon.stop()]);
