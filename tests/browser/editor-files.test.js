// Files in and out of the editor, and the screen beside the export.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { contentOf } from '../support/two-people.js';
import { addAfter, becomes, chains, download, node, notice, press, saved, setUp, visit } from './editor-page.js';

const { daemon, browser, start } = await setUp();
const client = new Client({ url: daemon.url });

const PROCESS = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" id="d" targetNamespace="x"
  xmlns:b="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:dc="http://www.omg.org/spec/DD/20100524/DC"
  xmlns:di="http://www.omg.org/spec/DD/20100524/DI">
<process id="p">
  <startEvent id="mail" name="Mail"><messageEventDefinition/></startEvent><exclusiveGateway id="fork" name="Urgent?"/>
  <sequenceFlow id="flow" sourceRef="mail" targetRef="fork"/>
</process>
<b:BPMNDiagram><b:BPMNPlane bpmnElement="p">
  <b:BPMNShape bpmnElement="mail"><dc:Bounds x="113" y="107" width="36" height="36"/></b:BPMNShape>
  <b:BPMNShape bpmnElement="fork"><dc:Bounds x="371" y="100" width="50" height="50"/></b:BPMNShape>
  <b:BPMNEdge bpmnElement="flow"><di:waypoint x="149" y="125"/><di:waypoint x="371" y="125"/></b:BPMNEdge>
</b:BPMNPlane></b:BPMNDiagram></definitions>`;

const STYLED = `digraph { label=Title; a [shape=cylinder URL="https://example.com"]; b [shape=record label="{x|y}"]; c [shape=star]
  a -> b [dir=back]; b -> c [dir=both arrowhead=crow arrowtail=odiamond color=red] }`;

/** Raises a drop of a file, or without a name a paste of text. */
function bring(page, text, name) {
  return page.evaluate(
    ([content, fileName]) => {
      const data = new DataTransfer();
      if (fileName) data.items.add(new File([content], fileName));
      else data.setData('text/plain', content);
      const event = new Event(fileName ? 'drop' : 'paste', { bubbles: true });
      document.body.dispatchEvent(Object.assign(event, { dataTransfer: data, clipboardData: data }));
    },
    [text, name],
  );
}

/** The page draws each path, rectangle and ellipse that the export has, and no others. */
async function looksAsExported(page, name) {
  const { text } = await client.export(name, 'svg');
  const compare = async (exported) => {
    const { parsePicture } = await import('/assets/web/canvas/pictures.js');
    const shapes = (root, selector) =>
      [...root.querySelectorAll(`${selector} :is(path, rect:not(svg > *), ellipse, circle, text)`)]
        .map((shape) => ['d', 'x', 'cx', 'transform', 'fill', 'stroke'].map((each) => shape.getAttribute(each)).join())
        .sort();
    return [shapes(document, ':is(.painted > .picture, #trimmings)'), shapes(parsePicture(exported), 'svg')];
  };
  const [, expected] = await page.evaluate(compare, text);
  assert.ok(expected.length > 6);
  await becomes(async () => (await page.evaluate(compare, text))[0], expected);
}

test('a picked BPMN file keeps its drawing and its symbols, and is exported', async (t) => {
  const page = await visit(t, browser, daemon.url);
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Open a file' }).click(),
  ]);
  await chooser.setFiles({ name: 'post.bpmn', mimeType: 'text/xml', buffer: Buffer.from(PROCESS) });
  assert.equal(await node(page, 'Urgent?').getAttribute('transform'), 'translate(371,100)');
  assert.ok(await page.getByRole('radio', { name: 'Free' }).isChecked());
  await looksAsExported(page, 'post');
  assert.match(await download(page, 'BPMN'), /<messageEventDefinition.*x="371"/s);
  for (const format of ['Mermaid', 'DOT', 'GraphML', 'ELK']) assert.match(await download(page, format), /Urgent\?/);
});

test('a dropped DOT file looks as its export does, after an edit too, and brings no link', async (t) => {
  const { graph, page } = await start(t, chains());
  await bring(page, STYLED, 'shapes.gv');
  await becomes(() => graph.nodes.size, 3);
  await looksAsExported(page, t.name);
  await graph.edit([{ op: 'add_edge', source: 'c', target: 'a' }]);
  await looksAsExported(page, t.name);
  assert.equal(await page.locator('#world a').count(), 0);
  await press(page, 'Control+z');
  await notice(page, 'Not all of that');
});

test('pasted Mermaid is added, a dropped file may become a new graph, and a faulty one is refused', async (t) => {
  const { graph, page } = await start(t, chains('old'));
  await bring(page, 'flowchart LR\n  A[Ask] --> B{Fine?}');
  await becomes(() => contentOf(graph), ['Ask', 'Ask>Fine?', 'Fine?', 'old']);
  await saved(page, graph);
  await bring(page, 'digraph {\n a -> }');
  await notice(page, /could not be opened.*Line 2: /);
  await bring(page, 'digraph { x -> y }', 'other.gv');
  await page.getByRole('button', { name: 'As a new graph' }).click();
  await page.waitForURL(/graph=other$/);
  await node(page, 'y').waitFor();
  assert.ok(await page.getByRole('radio', { name: 'Automatic' }).isChecked(), 'it had no drawing to keep');
  assert.equal(graph.version, 2);
});

test('a new step of a process is as large as the others', async (t) => {
  const task = { id: 'a', label: 'a', width: 100, height: 80, data: { bpmn: { type: 'userTask' } } };
  const { graph, page } = await start(t, { nodes: [task], edges: [] });
  await addAfter(page, 'a', 'b');
  await becomes(() => [...graph.nodes.values()].map(({ height }) => height), [80, 80]);
});

test('paint refuses more than a page would ask for', async () => {
  const many = (count) => Array.from({ length: count }, () => ({}));
  for (const nodes of [many(501), [{ ports: many(4097) }], [{ label: 'x'.repeat(3e6) }]]) {
    await assert.rejects(client.call('paint', { nodes }), { kind: 'limit_exceeded' });
  }
  await assert.rejects(client.call('paint', { nodes: 1 }), { kind: 'invalid_params' });
});
