import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { after, describe, test } from 'node:test';
import { Client } from '../../../client/js/src/index.js';
import { eventually, startDaemon } from '../../support/daemon.js';

const addNode = (id, members) => [{ op: 'add_node', id, ...members }];

/** A relay to the daemon that can lose what the daemon sends, and hang up. */
async function startRelay(address) {
  const url = new URL(address);
  const port = url.port;
  const sockets = new Set();
  const relay = { losing: false };
  const server = createServer((client) => {
    const daemon = connect(port, '127.0.0.1');
    client.pipe(daemon);
    daemon.on('data', (data) => relay.losing || client.write(data));
    for (const socket of [client, daemon]) sockets.add(socket.on('error', () => {}));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  url.port = server.address().port;
  function hangUp() {
    for (const socket of sockets) socket.destroy();
    relay.losing = false;
  }
  return Object.assign(relay, { url, hangUp });
}

for (const [transport, address] of Object.entries({ WebSocket: 'url', TCP: 'tcpUrl' })) {
  const daemon = await startDaemon({ token: 'open-sesame', flags: ['--max-message-bytes', '1000000'] });
  const client = new Client({ url: daemon[address], token: 'open-sesame' });

  /** Opens the graph that is named after the test, and closes it when the test ends. */
  async function open(t, url = daemon[address]) {
    const graph = await new Client({ url, token: 'open-sesame' }).open(t.name);
    t.after(() => graph.close());
    return graph;
  }

  describe(`over ${transport}`, () => {
    after(() => daemon.stop());

    test('two clients follow each other, and know whose change it was: a/b é?', async (t) => {
      const [one, other] = [await open(t), await open(t)];
      const seen = [];
      one.on('change', ({ version, local, nodes }) =>
        seen.push([version, local, nodes.find(({ before }) => !before).id]),
      );
      await one.edit(addNode('a'));
      await other.edit([...addNode('b'), { op: 'add_edge', source: 'a', target: 'b' }]);
      await eventually(() =>
        assert.deepEqual(seen, [
          [1, true, 'a'],
          [2, false, 'b'],
        ]),
      );
      assert.deepEqual(one.toJSON(), await client.get(t.name));
      assert.deepEqual(other.toJSON(), one.toJSON());
    });

    test('every method answers', async (t) => {
      const graph = await open(t);
      const pair = { nodes: [{ id: 'a' }, { id: 'b' }], edges: [{ id: 'ab', source: 'a', target: 'b' }] };
      await graph.sync(pair);
      assert.deepEqual((await client.layout(pair)).nodes, [...graph.nodes.values()]);
      assert.ok((await graph.preview(addNode('c'))).nodes.some(({ id }) => id === 'c'));
      await graph.relayout({ stability: 0 });
      assert.deepEqual([...graph.nodes.keys()], ['a', 'b']);
      await graph.revert(0);
      assert.equal(graph.nodes.size, 0);
      assert.equal((await graph.get(1)).nodes.length, 2);
      assert.equal((await graph.history({ limit: 1 }))[0].version, graph.version);
      assert.ok((await client.list()).some((summary) => summary.graph === t.name));
      assert.equal((await client.hello()).protocol, 1);
      assert.ok((await client.stats()).changes >= 2);
    });

    test('a refusal has its kind and path', async (t) => {
      const graph = await open(t);
      const refused = graph.edit([...addNode('a'), { op: 'add_edge', source: 'a', target: 'nobody' }]);
      await assert.rejects(refused, { name: 'LayoutdError', kind: 'not_found', path: '/ops/1/target' });
      await assert.rejects(graph.edit(addNode('a'), { base_version: 7 }), { kind: 'version_conflict' });
      await assert.rejects(client.open('missing', { create: false }), { kind: 'not_found' });
    });

    test('a wrong token and a wrong address fail at once', async (t) => {
      const stranger = new Client({ url: daemon[address], token: 'open' });
      await assert.rejects(stranger.open(t.name), { kind: 'unauthorized' });
      await assert.rejects(stranger.list(), { kind: 'unauthorized' });
      await daemon.stop();
      await assert.rejects(client.open(t.name), { kind: 'unreachable' });
      await assert.rejects(client.list(), { kind: 'unreachable' });
      await daemon.start();
    });

    test('large messages pass, and one over the limit is refused without a retry', async (t) => {
      const graph = await open(t);
      const nodes = (count) => Array.from({ length: count }, (_, i) => ({ id: `n${i}`, data: 'é'.repeat(20_000) }));
      await graph.sync({ nodes: nodes(10), edges: [] });
      assert.equal(graph.nodes.get('n9').data.length, 20_000);
      await assert.rejects(graph.sync({ nodes: nodes(30), edges: [] }), { kind: 'limit_exceeded' });
      assert.equal((await graph.edit(addNode('after'))).version, 2);
    });

    test('a change whose answer was lost is applied once', async (t) => {
      const relay = await startRelay(daemon[address]);
      const [graph, witness] = [await open(t, relay.url), await open(t)];
      const changes = [];
      graph.on('change', ({ version, local }) => changes.push([version, local]));
      relay.losing = true;
      const answer = graph.edit(addNode('a'));
      await eventually(() => assert.equal(witness.version, 1));
      await witness.edit(addNode('b'));
      relay.hangUp();
      assert.equal((await answer).replayed, true);
      assert.deepEqual(graph.toJSON(), witness.toJSON());
      assert.equal(changes.at(-1)[0], 2);
      assert.equal(new Set(changes.map(([version]) => version)).size, changes.length);
    });

    test('a kill among many edits loses none, doubles none and keeps their order', async (t) => {
      const graph = await open(t);
      const ids = Array.from({ length: 60 }, (_, i) => `n${i}`);
      const statuses = [];
      graph.on('status', (status) => statuses.push(status));
      const answers = ids.slice(0, 50).map((id) => graph.edit(addNode(id)));
      await answers[0];
      await daemon.stop('SIGKILL');
      answers.push(...ids.slice(50).map((id) => graph.edit(addNode(id))));
      await daemon.start();
      assert.deepEqual(
        (await Promise.all(answers)).map(({ version }) => version),
        ids.map((_, i) => i + 1),
      );
      assert.deepEqual([...graph.nodes.keys()], ids);
      assert.deepEqual(graph.toJSON(), await client.get(t.name));
      assert.deepEqual(statuses, ['offline', 'online']);
    });

    test('a graph that was made anew meanwhile replaces the old one', async (t) => {
      const relay = await startRelay(daemon[address]);
      const graph = await open(t, relay.url);
      await graph.edit(addNode('old'));
      relay.losing = true;
      await client.drop(t.name);
      const fresh = await open(t);
      await fresh.edit(addNode('new'));
      relay.hangUp();
      await eventually(() => assert.deepEqual(graph.toJSON(), fresh.toJSON()));
    });

    test('a dropped graph closes, and says why', async (t) => {
      const graph = await open(t);
      const closed = new Promise((resolve) => graph.on('close', resolve));
      await client.drop(t.name);
      assert.equal((await closed).kind, 'not_found');
      await assert.rejects(graph.edit(addNode('a')), { kind: 'closed' });
    });
  });
}
