// A page made of one script, bundled with the npm package's own dependencies, on an origin of its own.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { after } from 'node:test';
import { ROOT, startDaemon } from '../support/daemon.js';
import { launchBrowser, newPage } from './browser.js';

const PACKAGE = join(ROOT, 'client/js');
const HTML = '<!doctype html><body style="margin:0"><div id="app" style="height:100vh"></div>';

/** `variants` are esbuild's settings, by the name that `visit` takes. The daemon allows the pages' origin. */
export async function setUpPages(script, variants = { usual: {} }) {
  const { buildSync } = createRequire(join(PACKAGE, 'package.json'))('esbuild');
  const server = createServer((_request, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(HTML),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const [daemon, browser] = await Promise.all([startDaemon({ flags: ['--allow-origin', origin] }), launchBrowser()]);
  after(() => Promise.all([browser.close(), daemon.stop(), server.close()]));

  const settings = {
    ...{ entryPoints: [join(import.meta.dirname, script)], absWorkingDir: PACKAGE, outdir: 'unwritten', write: false },
    ...{ bundle: true, jsx: 'automatic', nodePaths: [join(PACKAGE, 'node_modules')], external: ['./built.js'] },
  };
  const bundles = {};

  /** The test fails if the page raises an error. */
  async function visit(t, variant = 'usual') {
    const page = await newPage(browser);
    t.after(async () => {
      await page.close();
      if (page.faults.length) throw new Error(page.faults.join('\n'));
    });
    await page.goto(origin);
    for (const { path, text } of (bundles[variant] ??= buildSync({ ...settings, ...variants[variant] }).outputFiles)) {
      await (path.endsWith('.css') ? page.addStyleTag({ content: text }) : page.addScriptTag({ content: text }));
    }
    return page;
  }
  return { daemon, visit };
}
