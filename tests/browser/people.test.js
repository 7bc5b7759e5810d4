// The lines of docs/people.md, as they stand there: a shell, a backend with a real JWT library, and a page.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { BUILD, ROOT, scratchFolder, startDaemon } from '../support/daemon.js';
import { launchBrowser, newPage } from './browser.js';

const manual = readFileSync(join(ROOT, 'docs/people.md'), 'utf8');
const [setUp, backend, pageScript, byHand] = [...manual.matchAll(/^```\w+\n(.*?)^```/gms)].map((match) => match[1]);

const USERS = {
  ada: { id: 'u1', name: 'Ada', customer: 'acme', mayEdit: true },
  bob: { id: 'u2', name: 'Bob', customer: 'acme', mayEdit: false },
  eve: { id: 'u3', name: 'Eve', customer: 'rival', mayEdit: true },
};

/** An application whose login is a cookie. */
async function startApplication(t, grantFor, daemonUrl) {
  const server = createServer((request, response) => {
    const send = (type, body) => response.writeHead(200, { 'content-type': type }).end(body);
    const library = request.url.match(/^\/layoutd\/([\w/-]+\.js)$/);
    if (request.url === '/grant') send('text/plain', grantFor(USERS[request.headers.cookie.replace('user=', '')]));
    else if (library) send('text/javascript', readFileSync(join(ROOT, 'client/js/src', library[1])));
    else {
      const script = pageScript.replace('https://layout.example.com', daemonUrl());
      const imports = '<script type="importmap">{"imports": {"layoutd": "/layoutd/index.js"}}</script>';
      send('text/html', `${imports}<script type="module">${script}</script><body></body>`);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

test('the manual leads from a login to a read-only live view', async (t) => {
  const folder = scratchFolder();
  process.chdir(folder);
  const [makeKey, startLine] = setUp.trim().split('\n');
  execFileSync('sh', ['-ec', makeKey]);
  symlinkSync(join(ROOT, 'tests/node_modules'), 'node_modules');
  writeFileSync('backend.mjs', backend);
  const { grantFor } = await import(join(folder, 'backend.mjs'));

  const application = await startApplication(t, grantFor, () => daemon.url);
  const daemon = await startDaemon({
    flags: startLine.replace('https://app.example.com', application).split(' ').slice(1),
  });
  const browser = await launchBrowser();
  t.after(() => Promise.all([browser.close(), daemon.stop()]));
  const as = (user) => new Client({ url: daemon.url, token: grantFor(USERS[user]) });
  const addNode = (user, id) => as(user).call('edit', { graph: 'acme/orders', ops: [{ op: 'add_node', id }] });
  async function pageOf(user) {
    const page = await newPage(browser);
    await page.context().addCookies([{ name: 'user', value: user, url: application }]);
    return page;
  }

  await as('ada').call('open', { graph: 'acme/orders' });
  await addNode('ada', 'pay');
  const bob = await pageOf('bob');
  await bob.goto(application);
  await bob.getByText('pay', { exact: true }).waitFor();
  await addNode('ada', 'ship');
  await bob.getByText('pay, ship').waitFor();
  await assert.rejects(addNode('bob', 'mine'), { kind: 'forbidden' });

  const eve = await pageOf('eve');
  const [fault] = await Promise.all([eve.waitForEvent('pageerror'), eve.goto(application)]);
  assert.match(fault.message, /the grant does not name the graph/);
  assert.deepEqual(await as('eve').list(), []);

  const env = { PATH: `${BUILD}:${process.env.PATH}`, LAYOUTD_ADDRESS: new URL(daemon.tcpUrl).host };
  assert.match(execFileSync('sh', ['-ec', byHand], { env, encoding: 'utf8' }), /acme\/orders/);
});
