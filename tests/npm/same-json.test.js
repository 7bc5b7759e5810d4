// The WebAssembly engine beside the daemon. SEEDS=N runs more histories.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { startDaemon } from '../support/daemon.js';
import { History } from './histories.js';

const SEEDS = Number(process.env.SEEDS ?? 12);
const STEPS = 60;

const daemon = await startDaemon();
after(() => daemon.stop());
const clients = [new Client({ local: true }), new Client({ url: daemon.url })];

/** As text, without what is drawn by lot or read from a clock. */
const comparable = (answer) =>
  JSON.stringify(answer, (key, value) => (['epoch', 'layout_us'].includes(key) ? 0 : value));

/** @returns {Promise<boolean>} whether both accepted it */
async function askBoth(method, params) {
  const refusal = ({ kind, path, message }) => ({ refused: kind, path, message });
  const [here, there] = await Promise.all(clients.map((client) => client.call(method, params).catch(refusal)));
  assert.equal(comparable(here), comparable(there), `${method} ${JSON.stringify(params)}`);
  return !here.refused;
}

for (let seed = 1; seed <= SEEDS; seed++) {
  test(`history ${seed} gives the same JSON`, async (t) => {
    const [history, name] = [new History(seed), `history ${seed}`];
    assert.ok(await askBoth('open', { graph: name, options: history.options }));
    const graph = await clients[0].open(name);
    t.after(() => graph.close());

    for (let step = 0; step < STEPS; step++) {
      const [method, params] = history.next(graph);
      await askBoth(method, { graph: name, ...params });
    }
    assert.ok(graph.version > STEPS / 2, 'most requests were accepted');
    assert.ok(await askBoth('get', { graph: name }));
    const { nodes, edges, options } = graph.toJSON();
    assert.ok(await askBoth('layout', { nodes, edges, options }));
  });
}
