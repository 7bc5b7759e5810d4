// What we write as BPMN, opened in bpmn-js.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { ROOT } from '../support/daemon.js';
import { draw, sample, snapshotOf } from '../support/draw.js';
import { launchBrowser, newPage } from './browser.js';

let browser, page;

before(async () => {
  browser = await launchBrowser();
  page = await newPage(browser);
  await page.addScriptTag({ path: join(ROOT, 'tests/node_modules/bpmn-js/dist/bpmn-viewer.production.min.js') });
});

after(() => browser.close());

/** The warnings of the import, and the shapes and connections on its first page. */
function open(xml) {
  return page.evaluate(async (text) => {
    const viewer = new globalThis.BpmnJS({ container: globalThis.document.body });
    const { warnings } = await viewer.importXML(text);
    const elements = viewer
      .get('elementRegistry')
      .filter(({ parent, type }) => parent && type !== 'label')
      .map(({ id, x, y, width, height, waypoints }) => ({ id, x, y, width, height, corners: waypoints?.length }));
    viewer.destroy();
    return { warnings: warnings.map(({ message }) => message), elements };
  }, xml);
}

for (const name of ['bpmn/orders.bpmn', 'bpmn/drawn.bpmn']) {
  test(`${name} opens without a warning, and as we drew it`, async () => {
    const { warnings, elements } = await open(draw(sample(name), 'bpmn'));
    assert.deepEqual(warnings, []);
    const { nodes, edges } = snapshotOf(sample(name));
    const shown = new Map(elements.map((element) => [element.id, element]));
    const [first, origin] = [nodes[0], shown.get(nodes[0].id)];
    for (const { id, x, y, width, height } of nodes.filter(({ hidden }) => !hidden)) {
      const shape = shown.get(id);
      const errors = [x - first.x - shape.x + origin.x, y - first.y - shape.y + origin.y];
      assert.ok(Math.hypot(...errors, width - shape.width, height - shape.height) < 2, `${id} is elsewhere`);
    }
    for (const { id, points } of edges) assert.equal(shown.get(id).corners, points.length);
  });
}

for (const name of ['dot/services.gv', 'graphml/yed.graphml', 'elk/circuit.json', 'json/graph.json']) {
  test(`${name} opens as BPMN without a warning, with every node and edge`, async () => {
    const { warnings, elements } = await open(draw(sample(name), 'bpmn'));
    assert.deepEqual(warnings, []);
    const { nodes, edges } = snapshotOf(sample(name));
    assert.equal(elements.length, nodes.length + edges.length);
  });
}

for (const name of ['bpmn/orders.bpmn', 'bpmn/drawn.bpmn', 'dot/services.gv', 'json/graph.json']) {
  test(`${name} as BPMN is valid by the standard's schema`, () => {
    const schema = join(ROOT, 'tests/node_modules/bpmn-moddle/resources/bpmn/xsd/BPMN20.xsd');
    const input = draw(sample(name), 'bpmn');
    const { status, stderr } = spawnSync('xmllint', ['--nonet', '--noout', '--schema', schema, '-'], { input });
    assert.equal(status, 0, String(stderr));
  });
}
