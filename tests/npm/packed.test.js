// The file that `make npm` leaves, installed in another folder, with no daemon.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { launchBrowser, newPage } from '../browser/browser.js';
import { BUILD, ROOT, scratchFolder } from '../support/daemon.js';

const MOST_ENGINE_BYTES = 300_000;
const PACKAGE = join(ROOT, 'client/js');
const folder = scratchFolder();

function run(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, encoding: 'utf8', timeout: 300_000 });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

function runProgram(name, text) {
  writeFileSync(join(folder, name), text);
  return run('node', name);
}

before(() => {
  const { version } = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  run('npm', 'install', '--offline', '--no-audit', join(BUILD, `layoutd-${version}.tgz`));
  for (const name of ['react', 'react-dom', '@xyflow/react', 'bpmn-js']) {
    mkdirSync(join(folder, 'node_modules', name, '..'), { recursive: true });
    symlinkSync(join(PACKAGE, 'node_modules', name), join(folder, 'node_modules', name));
  }
  symlinkSync(join(ROOT, 'tests/node_modules/elkjs'), join(folder, 'node_modules/elkjs'));
});

test('the engine is at most 300 KB gzipped', (t) => {
  const { length } = gzipSync(readFileSync(join(folder, 'node_modules/layoutd/src/local/built.js')));
  t.diagnostic(`${length} bytes`);
  assert.ok(length <= MOST_ENGINE_BYTES, `it is ${length} bytes`);
});

test("the guide's first lines run in Node, which then ends by itself", () => {
  const [, program] = readFileSync(join(ROOT, 'docs/client.md'), 'utf8').match(/```js\n(.*?)```/s);
  assert.match(runProgram('first.js', program), /x: -?\d/);
});

test('require gives the client, elkjs and dagre, on one engine', () => {
  const program = `
    const ELK = require('layoutd/elk');
    const { Client } = require('layoutd');
    new ELK({ local: true, graph: 'g' })
      .layout({ id: 'root', children: [{ id: 'a', width: 7, height: 7 }] })
      .then(({ children }) => console.log(children[0].x))
      .then(() => new Client({ local: true }).get('g'))
      .then(({ nodes }) => console.log(nodes[0].width))
      .then(require('layoutd/dagre').load);`;
  assert.equal(runProgram('required.cjs', program), '12\n7\n');
});

test('code that type-checks against elkjs does against ours', () => {
  const program = readFileSync(join(import.meta.dirname, 'elkjs-user.ts'), 'utf8');
  const ours = program.replaceAll("'elkjs'", "'layoutd/elk'");
  assert.notEqual(ours, program);
  writeFileSync(join(folder, 'theirs.ts'), program);
  writeFileSync(join(folder, 'ours.ts'), ours);
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'esnext', '--moduleResolution', 'bundler'];
  run(join(PACKAGE, 'node_modules/.bin/tsc'), ...flags, 'theirs.ts', 'ours.ts');
});

test('a Vite build fetches the engine when it is first used, and runs both adapters in one worker', async (t) => {
  cpSync(join(import.meta.dirname, 'site'), folder, { recursive: true });
  const vite = await import(pathToFileURL(join(PACKAGE, 'node_modules/vite/dist/node/index.js')));
  const settings = { root: folder, configFile: false, logLevel: 'error' };
  await vite.build(settings);
  const [server, browser] = [
    await vite.preview({ ...settings, preview: { host: '127.0.0.1', port: 0 } }),
    await launchBrowser(),
  ];
  t.after(() => Promise.all([browser.close(), server.close()]));

  const page = await newPage(browser);
  const engine = readdirSync(join(folder, 'dist/assets')).find((name) => name.startsWith('built'));
  let fetches = 0;
  page.on('request', (request) => (fetches += request.url().endsWith(engine)));
  await page.goto(server.resolvedUrls.local[0]);
  assert.equal(fetches, 0);

  await page.evaluate(() => globalThis.showFlow());
  await page.locator('.react-flow__edge-layoutd').waitFor({ state: 'attached' });
  const [start, task] = await page.evaluate(() => globalThis.showProcess());
  assert.equal(task.x, start.x + start.width + 50);
  assert.deepEqual([fetches, page.workers().length, page.faults], [1, 1, []]);
});
