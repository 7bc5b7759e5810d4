// The daemon's own messages and summaries, as the editor words them.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { Client } from '../../../client/js/src/index.js';
import { inPanelWords, summariesInPanelWords } from '../../../client/web/model/wording.js';
import { startDaemon } from '../../support/daemon.js';

const daemon = await startDaemon();
after(() => daemon.stop());

async function graphOf(t) {
  const graph = await new Client({ url: daemon.url }).open(t.name);
  t.after(() => graph.close());
  const nodes = ['Ask', 'Pay', 'Pack', 'Ship'].map((label, i) => ({ id: `k${i}`, label }));
  await graph.sync({
    nodes: [...nodes, { id: 'k4', label: 'Box', kind: 'group' }],
    edges: [{ id: 'k5', source: 'k0', target: 'k3' }],
  });
  return { graph, find: (id) => graph.nodes.get(id) };
}

test('a refusal has no id and no name of the protocol', async (t) => {
  const { graph, find } = await graphOf(t);
  for (const op of [
    { op: 'add_constraint', id: 'k6', type: 'order', before: 'k0', after: 'k4' },
    { op: 'update_edge', id: 'k5', source_port: 'k7' },
    { op: 'update_edge', id: 'k5', min_length: 1.5 },
    { op: 'update_edge', id: 'k8', label: 'gone' },
    { op: 'update_node', id: 'k4', collapsed: true, collapsed_width: 1e9 },
    { op: 'update_node', id: 'k1', parent: 'k0' },
  ]) {
    const message = await graph.edit([op]).then(assert.fail, (error) => error.message);
    assert.doesNotMatch(inPanelWords(message, find), /k\d|_|constraint/);
  }
});

test('the history names nodes by their labels, and none that has gone by its id', async (t) => {
  const { graph, find } = await graphOf(t);
  await graph.edit([{ op: 'update_node', id: 'k1', label: 'Pay (twice)' }]);
  await graph.edit([{ op: 'remove_node', id: 'k3' }]);
  const summaries = (await graph.history()).map(({ summary }) => summary);
  assert.deepEqual(summariesInPanelWords(summaries, find), [
    'removed “Ship”, “Ask” → “Ship”',
    'renamed a node to “Pay (twice)”',
    'added 5 nodes (“Ask”, “Pay”, “Pack”, …), “Ask” → “Ship”',
    'created',
  ]);
  assert.match(summariesInPanelWords(summaries.slice(2), find)[0], /“Ask” → a node$/);
});
