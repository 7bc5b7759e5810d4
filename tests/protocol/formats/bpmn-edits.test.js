// BPMN files that go into the daemon, are edited there, and come out again.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { ROOT, startDaemon } from '../../support/daemon.js';
import { sample } from '../../support/draw.js';

const SCHEMA = join(ROOT, 'tests/node_modules/bpmn-moddle/resources/bpmn/xsd/BPMN20.xsd');
const BY_HAND = sample('bpmn/by-hand.bpmn');

let daemon;
before(async () => (daemon = await startDaemon()));
after(() => daemon.stop());

async function call(method, params) {
  const answer = await fetch(`${daemon.url}/rpc`, { method: 'POST', body: JSON.stringify({ id: 1, method, params }) });
  const { result, error } = await answer.json();
  assert.ifError(error?.message);
  return result;
}

const exported = async (graph) => (await call('export', { graph, format: 'bpmn' })).text;

/** The schema's own checker passes over references, so those are looked up here. */
function assertValid(xml, context) {
  const { status, stderr } = spawnSync('xmllint', ['--nonet', '--noout', '--schema', SCHEMA, '-'], { input: xml });
  assert.equal(status, 0, `${context}: ${stderr}`);
  const ids = new Set([...xml.matchAll(/ id=["']([^"']*)/g)].map(([, id]) => id));
  const references = /(?:Ref|default|bpmnElement)="([^"]*)"|(?:Ref|incoming|outgoing|source|target)>([^<\s]+)</g;
  for (const [, attribute, content] of xml.matchAll(references))
    assert.ok(ids.has(attribute ?? content), `${context}: "${attribute ?? content}" is gone`);
}

/** The lines that only the first text has. */
const only = (text, other) => text.split('\n').filter((line) => !other.split('\n').includes(line));

async function keptAndEdited(graph, ...ops) {
  await call('import', { graph, text: BY_HAND, keep_drawing: true });
  await call('edit', { graph, ops });
  return exported(graph);
}

test('a file comes back byte for byte', async () => {
  assert.equal(await keptAndEdited('untouched'), BY_HAND);
});

test('a new name changes one line', async () => {
  const text = await keptAndEdited('renamed', { op: 'update_node', id: 'inspect', label: 'Look' });
  assert.deepEqual(only(text, BY_HAND), ['    <task id="inspect" name="Look">']);
});

test("a shape on a further page moves in that page's coordinates", async () => {
  await keptAndEdited('paged');
  const { x, y } = (await call('get', { graph: 'paged' })).nodes.find(({ id }) => id === 'bill');
  assert.ok(y > 300);
  await call('edit', { graph: 'paged', ops: [{ op: 'update_node', id: 'bill', x: x + 5, y: y + 7 }] });
  assert.match(only(await exported('paged'), BY_HAND).join(), /^[^,]*"bill"><c:Bounds x="105" y="107" [^,]*$/);
});

test('a moved task takes its label and its boundary event along, and the rest stays', async () => {
  const text = await keptAndEdited('moved', { op: 'update_node', id: 'inspect', x: 150, y: 70 });
  for (const place of ['x="150" y="70"', 'x="160" y="92"', 'x="190" y="119"']) assert.ok(text.includes(place), place);
  for (const line of only(BY_HAND, text)) assert.match(line, /"(inspect|late|f1|f2|f4)"|BPMNLabel/);
});

test('a sub-process that is expanded gives up its page, and gets one when it is collapsed', async () => {
  const page = /<d:BPMNPlane [^>]*bpmnElement="mend">(?:(?!BPMNPlane).)*"weld"/s;
  assert.doesNotMatch(await keptAndEdited('open', { op: 'update_node', id: 'mend', collapsed: false }), page);
  await call('import', { graph: 'open', text: await exported('open'), keep_drawing: true });
  await call('edit', { graph: 'open', ops: [{ op: 'update_node', id: 'mend', collapsed: true }] });
  assert.match(await exported('open'), page);
});

/** One op that the graph can take. */
function randomOp({ nodes, edges }, below, id) {
  const pick = (list) => list[below(list.length)];
  const steps = nodes.filter(({ kind }) => !kind);
  const homes = nodes.filter((node) => node.kind && !nodes.some((n) => n.parent === node.id && n.kind === 'lane'));
  const lanes = nodes.filter(({ kind }) => kind === 'lane');
  const type = pick(['task', 'textAnnotation', 'endEvent', 'dataObjectReference']);
  const ops = [
    { op: 'add_node', id, label: id, parent: pick(homes)?.id, data: { bpmn: { type } } },
    { op: 'add_node', id, kind: 'group', parent: pick(homes)?.id },
    { op: 'add_node', id, kind: 'lane', parent: pick(lanes)?.id },
    { op: 'add_edge', id, source: pick(nodes).id, target: pick(nodes).id },
    { op: 'remove_node', id: pick(nodes).id },
    { op: 'update_node', id: pick(steps)?.id, parent: pick(homes)?.id ?? null },
    { op: 'update_node', id: pick(nodes.filter(({ kind }) => kind === 'group'))?.id, collapsed: below(2) === 1 },
    { op: 'update_edge', id: pick(edges)?.id, source: pick(nodes).id, source_port: null },
    { op: 'remove_edge', id: pick(edges)?.id },
  ];
  return pick(ops.filter((op) => op.id));
}

for (const name of ['by-hand', 'orders', 'drawn']) {
  test(`${name}.bpmn is valid after any edit`, async () => {
    for (let round = 1; round <= Number(process.env.ROUNDS ?? 4); round++) {
      const graph = `${name} ${round}`;
      let seed = round * 7919;
      const below = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
      await call('import', { graph, text: sample(`bpmn/${name}.bpmn`), keep_drawing: round % 2 === 0 });
      for (let step = 0; step < 10; step++) {
        const snapshot = await call('get', { graph });
        if (snapshot.nodes.length === 0) break;
        const op = randomOp(snapshot, below, `new ${step}`);
        await call('edit', { graph, ops: [op] });
        assertValid(await exported(graph), `${graph}, ${JSON.stringify(op)}`);
      }
    }
  });
}

const EDITS = {
  'a message flow before a conversation': { op: 'add_edge', source: 'inspect', target: 'owner' },
  'a note in an ad hoc sub-process': {
    op: 'add_node',
    id: 'aside',
    parent: 'mend',
    data: { bpmn: { type: 'textAnnotation' } },
  },
  'the first lane of a process': { op: 'add_node', id: 'shop', kind: 'lane', parent: 'garage' },
  'a link without its other end': { op: 'remove_node', id: 'jump' },
  'a conversation without its participant': { op: 'remove_node', id: 'owner' },
  'a data association without its data': { op: 'remove_node', id: 'logRef' },
};

for (const [name, op] of Object.entries(EDITS)) {
  test(`${name} is valid`, async () => {
    await call('import', { graph: name, text: BY_HAND });
    await call('edit', { graph: name, ops: [op] });
    assertValid(await exported(name), name);
  });
}
