// server/deploy/nginx.conf as it is shipped, in Debian's nginx, before two daemons.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { BUILD, ROOT, eventually, scratchFolder, startDaemon } from '../support/daemon.js';
import { launchBrowser } from './browser.js';
import { node, visit } from './editor-page.js';

// The certificate is made here and now, and Node reads its authorities only when it starts.
process.env.NODE_TLS_REJECT_UNAUTHORIZED = '0';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const hostOf = (daemon) => new URL(daemon.url).host;

function startNginx(port, daemons) {
  const folder = scratchFolder();
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key -out certificate';
  execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore' });
  const hosts = daemons.map(hostOf);
  const site = readFileSync(join(ROOT, 'server/deploy/nginx.conf'), 'utf8')
    .replace(/127\.0\.0\.1:\d+/g, () => hosts.shift())
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replace('/etc/ssl/certs/layoutd.pem', 'certificate')
    .replace('/etc/ssl/private/layoutd.key', 'key');
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  const main = 'daemon off; master_process off; pid pid; error_log errors; events {}';
  writeFileSync(join(folder, 'nginx.conf'), `${main} http { access_log off; ${paths.join(' ')}\n${site} }`);
  const flags = ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'];
  const child = spawn(join(BUILD, 'tools/nginx'), flags, { stdio: ['ignore', 'ignore', 'inherit'] });
  process.on('exit', () => child.kill('SIGKILL'));
  return child;
}

const port = await freePort();
const url = `https://127.0.0.1:${port}`;
const flags = ['--allow-origin', url];
const daemons = await Promise.all([startDaemon({ flags }), startDaemon({ flags })]);
const nginx = startNginx(port, daemons);
after(() => Promise.all([nginx.kill(), ...daemons.map((daemon) => daemon.stop())]));
await eventually(async () => assert.ok((await fetch(`${url}/healthz`)).ok));

const client = new Client({ url });
const addNode = (graph, id) => client.call('edit', { graph, ops: [{ op: 'add_node', id, label: id }] });
const graphsOn = async (daemon) => (await new Client({ url: daemon.url }).list()).map(({ graph }) => graph);

async function ownerOf(path) {
  const host = (await fetch(`${url}/graphs/${path}`, { method: 'HEAD' })).headers.get('layoutd-daemon');
  return daemons.find((daemon) => hostOf(daemon) === host);
}

test("each graph's WebSocket and HTTP clients meet on one daemon, and both daemons get graphs", async (t) => {
  const names = ['a/b', '/', 'two words', '図', ...Array.from({ length: 28 }, (_, i) => `graph${i}`)];
  for (const name of names) {
    const graph = await client.open(name);
    t.after(() => graph.close());
    await addNode(name, 'posted');
    await eventually(() => assert.ok(graph.nodes.has('posted')));
    assert.ok((await graphsOn(await ownerOf(encodeURIComponent(name)))).includes(name));
  }
  const held = await Promise.all(daemons.map(graphsOn));
  assert.deepEqual(held.flat().sort(), names.sort());
  assert.ok(held.every((graphs) => graphs.length > 0));
  for (let i = 0; i < 10; i++) assert.equal(await ownerOf(`%67raph${i}`), await ownerOf(`graph${i}`));
});

test('a name hashes whole, whatever it holds and whichever route follows it', async () => {
  const team = Array.from({ length: 32 }, (_, i) => `team/${i}`);
  const odd = team
    .slice(0, 8)
    .flatMap((name) => ['svg', 'rpc', '.', '..', '../x', '', '\n', '?'].map((end) => `${name}/${end}`));
  for (const name of [...team, ...odd]) {
    await client.call('open', { graph: name });
    for (const route of ['', '/svg', '?version=0&from=a/b']) {
      const response = await fetch(`${url}/graphs/${encodeURIComponent(name)}${route}`, { method: 'HEAD' });
      assert.equal(response.status, 200, JSON.stringify(name + route));
    }
  }
  for (const daemon of daemons) assert.ok((await graphsOn(daemon)).some((name) => team.includes(name)));
});

test('nothing can put a graph on the wrong daemon', async () => {
  const post = async (method, params) =>
    (await fetch(`${url}/rpc`, { method: 'POST', body: JSON.stringify({ id: 1, method, params }) })).json();
  assert.match((await post('open', { graph: 'astray' })).error.message, /use \/graphs\/NAME\/rpc/);
  assert.ok((await post('layout', { nodes: [{ id: 'a' }] })).result);
  await client.call('open', { graph: 'settled' });
  await assert.rejects(client.rename('settled', 'astray'), { kind: 'invalid_params', path: '/to' });
  for (const daemon of daemons) assert.ok(!(await graphsOn(daemon)).includes('astray'));
});

test('the editor follows a graph through the proxy', async (t) => {
  const browser = await launchBrowser();
  (await client.open('shown')).close();
  const page = await visit(t, browser, `${url}/?graph=shown`, { ignoreHTTPSErrors: true });
  t.after(() => browser.close());
  for (const id of ['first', 'second']) {
    await addNode('shown', id);
    await node(page, id).waitFor();
  }
});

test('while a daemon is down, its graphs do not start afresh on the other', async () => {
  const owner = await ownerOf('stranded');
  await owner.stop();
  for (let i = 0; i < 3; i++) await assert.rejects(client.call('open', { graph: 'stranded' }), /502/);
  assert.ok(!(await graphsOn(daemons.find((daemon) => daemon !== owner))).includes('stranded'));
  await owner.start();
  assert.equal((await client.call('open', { graph: 'stranded' })).version, 0);
});
