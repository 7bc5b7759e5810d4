// The client against a daemon that takes grants, which a real JWT library makes here.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import jwt from 'jsonwebtoken';
import { Client } from '../../../client/js/src/index.js';
import { eventually, scratchFolder, startDaemon } from '../../support/daemon.js';
import { startProxy } from '../../support/proxy.js';

const KEY = 'a key that is long enough for HS256, and longer than a block of SHA-256: é';
const keyFile = join(scratchFolder(), 'key');
writeFileSync(keyFile, `${KEY}\n`);
const daemon = await startDaemon({ flags: ['--grant-key-file', keyFile] });
after(() => daemon.stop());

const grant = (sub, options, key = KEY) =>
  jwt.sign({ name: sub.toUpperCase(), graphs: ['*'], role: 'owner' }, key, {
    subject: sub,
    expiresIn: 600,
    ...options,
  });
const addNode = (id) => [{ op: 'add_node', id }];

async function open(t, name, settings) {
  const graph = await new Client(settings).open(name);
  t.after(() => graph.close());
  return graph;
}

test('what a library adds to a grant does no harm, and another algorithm or key does', async () => {
  const hello = (token) => new Client({ url: daemon.url, token }).hello();
  const usual = { issuer: 'app', audience: 'layoutd', jwtid: '1', keyid: 'first', notBefore: 0 };
  assert.equal((await hello(grant('zoë', usual))).grant.name, 'ZOË');
  const faulty = [
    grant('ada', { algorithm: 'HS512' }),
    grant('ada', { algorithm: 'none' }, null),
    grant('ada', { header: { crit: ['b64'] } }),
    grant('ada', { expiresIn: -1 }),
    grant('ada', {}, `${KEY}\n`),
  ];
  for (const token of faulty) await assert.rejects(hello(token), { kind: 'unauthorized' });
});

test('the library takes a grant that the daemon made', async () => {
  const client = new Client({ url: daemon.url, token: grant('ada') });
  const { sub, role, graphs } = jwt.verify(await client.share('g', { role: 'viewer', expires_in: 600 }), KEY);
  assert.deepEqual({ sub, role, graphs }, { sub: 'guest of ada', role: 'viewer', graphs: ['g'] });
});

for (const [transport, url] of Object.entries({ WebSocket: daemon.url, TCP: daemon.tcpUrl })) {
  describe(transport, () => {
    test('a grant is renewed before it ends', async (t) => {
      let asked = 0;
      const token = () => grant('ada', asked++ ? {} : { expiresIn: 6 });
      const graph = await open(t, t.fullName, { url, token });
      const statuses = [];
      graph.on('status', (status) => statuses.push(status));
      await eventually(() => assert.ok(graph.hello.grant.exp > Date.now() / 1000 + 60));
      assert.deepEqual([asked, statuses], [2, []]);
    });

    test('people see each other, who made a change, and where the graph went', async (t) => {
      const [ada, bob] = [
        await open(t, t.fullName, { url, token: grant('ada') }),
        await open(t, t.fullName, { url, token: grant('bob') }),
      ];
      const seen = () => [...bob.peers.values()].map(({ author, name, state }) => ({ author, name, state }));
      bob.setPresence({});
      for (let x = 0; x <= 100; x++) ada.setPresence({ x });
      await eventually(() => assert.deepEqual(seen(), [{ author: 'ada', name: 'ADA', state: { x: 100 } }]));

      const authors = [];
      bob.on('change', ({ delta }) => authors.push(delta.author));
      await ada.rename(`${t.fullName}, renamed`);
      await ada.edit(addNode('a'));
      await eventually(() => assert.deepEqual([bob.name, authors, seen().length], [ada.name, ['ada'], 1]));
      ada.close();
      await eventually(() => assert.deepEqual(seen(), []));
    });
  });
}

test('after a lost connection a fresh grant is fetched, and presence comes back', async (t) => {
  const proxy = await startProxy(t, daemon.url);
  let asked = 0;
  const ada = await open(t, t.name, { url: proxy.url, token: async () => grant('ada', { jwtid: `${++asked}` }) });
  const bob = await open(t, t.name, { url: daemon.url, token: grant('bob') });
  for (const graph of [ada, bob]) graph.setPresence('here');
  await eventually(() => assert.equal(bob.peers.size, 1));
  proxy.cut();
  await eventually(() => assert.equal(bob.peers.size, 0));
  proxy.mend();
  await eventually(() => assert.deepEqual([ada.peers.size, bob.peers.size], [1, 1]));
  assert.ok(asked > 1);
});

test('an AbortSignal ends a change, which leaves no trace', async (t) => {
  const graph = await open(t, t.name, { url: daemon.url, token: grant('ada') });
  const nodes = Array.from({ length: 2000 }, (_, id) => ({ id }));
  const edges = Array.from({ length: 6000 }, (_, i) => ({ source: i % 2000, target: (i * i * 7919 + i) % 1999 }));
  const controller = new AbortController();
  const slow = graph.sync({ nodes, edges }, { signal: controller.signal });
  controller.abort();
  await assert.rejects(slow, { kind: 'cancelled' });
  assert.equal((await graph.edit(addNode('a'))).version, 1);
});
