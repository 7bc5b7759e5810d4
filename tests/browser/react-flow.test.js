// The example application, on an origin of its own.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { Client, edgePath } from '../../client/js/src/index.js';
import { ROOT, eventually, startDaemon } from '../support/daemon.js';
import { launchBrowser, newPage } from './browser.js';
import { centreOf, drag } from './editor-page.js';

const PACKAGE = join(ROOT, 'client/js');

async function serveExample(t) {
  const esbuild = createRequire(join(PACKAGE, 'package.json'))('esbuild');
  const example = join(PACKAGE, 'example');
  const settings = { bundle: true, jsx: 'automatic', outdir: join(example, 'build'), write: false };
  const bundler = await esbuild.context({ entryPoints: [join(example, 'app.jsx')], ...settings });
  t.after(() => bundler.dispose());
  const { port } = await bundler.serve({ host: '127.0.0.1', port: 0, servedir: example });
  return `http://127.0.0.1:${port}`;
}

test('the React Flow example draws, and updates when a node is added, dragged or deleted', async (t) => {
  const origin = await serveExample(t);
  const [daemon, browser] = await Promise.all([startDaemon({ flags: ['--allow-origin', origin] }), launchBrowser()]);
  const graph = await new Client({ url: daemon.url }).open('react-flow-example');
  t.after(() => Promise.all([graph.close(), browser.close(), daemon.stop()]));
  const page = await newPage(browser);
  const step = (id) => page.locator(`.react-flow__node[data-id="${id}"]`);
  const drawsGraph = (nodes) =>
    eventually(async () => {
      assert.equal(graph.nodes.size, nodes);
      for (const { id, x, y } of graph.nodes.values()) {
        assert.equal(await step(id).evaluate(({ style }) => style.transform), `translate(${x}px, ${y}px)`);
      }
      const paths = await page
        .locator('.react-flow__edge-path')
        .evaluateAll((all) => all.map((path) => path.getAttribute('d')));
      assert.deepEqual(paths.sort(), [...graph.edges.values()].map(({ points }) => edgePath(points, 'spline')).sort());
    });

  await page.goto(`${origin}/?daemon=${daemon.url}`);
  await drawsGraph(5);
  await step('Lint').dblclick();
  await drawsGraph(6);

  const before = graph.nodes.get('Commit').x;
  await step('Commit').hover();
  const [x, y] = await centreOf(step('Commit'));
  await drag(page, [x, y], [x + 250, y]);
  await eventually(() => assert.ok(graph.nodes.get('Commit').x > before + 100));
  await drawsGraph(6);

  await step('Release').click();
  await page.keyboard.press('Backspace');
  await drawsGraph(5);

  // Calls without a connection go by fetch, which needs a preflight.
  const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"id":1,"method":"list"}' };
  const answer = await page.evaluate(
    ([url, init]) => fetch(url, init).then((response) => response.json()),
    [`${daemon.url}/rpc`, request],
  );
  assert.equal(answer.result.graphs.length, 1);
  assert.deepEqual(page.faults, []);
});
