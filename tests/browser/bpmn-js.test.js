// The module in a real modeller. PICTURES=FOLDER keeps a picture of each test's result.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Client } from '../../client/js/src/index.js';
import { ROOT } from '../support/daemon.js';
import { startProxy } from '../support/proxy.js';
import { setUpPages } from './bundled.js';

/* global element, service */

const DRAWN = readFileSync(join(import.meta.dirname, 'drawn-order.bpmn'), 'utf8');
const BARE = readFileSync(join(ROOT, 'client/js/examples/bpmn/claim.bpmn'), 'utf8');

const { daemon, visit } = await setUpPages('bpmn-js-page.js');

async function start(t, xml = DRAWN, url = daemon.url) {
  const page = await visit(t);
  assert.deepEqual(await page.evaluate((args) => globalThis.start(...args), [xml, { url }]), []);
  return page;
}

const drawnIn = (page) => page.evaluate(() => globalThis.drawn());
const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const holds = (a, b) => a.x <= b.x && a.y <= b.y && a.x + a.width >= b.x + b.width && a.y + a.height >= b.y + b.height;
const grown = ({ x, y, width, height }, by) => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});
const boxBetween = ([ax, ay], [bx, by]) => ({
  x: Math.min(ax, bx),
  y: Math.min(ay, by),
  width: Math.abs(ax - bx),
  height: Math.abs(ay - by),
});

/** No shapes overlap, all lie in their lanes, and flows are level or upright, end on their shapes and cross none. */
async function soundDrawing(t, page) {
  const drawn = await drawnIn(page);
  if (process.env.PICTURES) await page.screenshot({ path: join(process.env.PICTURES, `${t.name.slice(0, 30)}.png`) });
  assert.deepEqual(await page.evaluate(() => globalThis.errors), []);
  const { shapes, routes, lanes } = drawn;
  const plain = await page.evaluate(
    (ids) =>
      ids.filter(
        (id) => !element(id).children?.length && !element(id).host && !/Lane|Participant/.test(element(id).type),
      ),
    Object.keys(shapes),
  );
  for (const [i, id] of plain.entries()) {
    for (const other of plain.slice(0, i)) assert.ok(!overlap(shapes[id], shapes[other]), `${id} overlaps ${other}`);
  }
  for (const [lane, members] of Object.entries(lanes)) {
    for (const id of members) assert.ok(holds(shapes[lane], shapes[id]), `${id} is outside ${lane}`);
  }
  for (const [id, { source, target, points }] of Object.entries(routes)) {
    for (const [end, point] of [
      [source, points[0]],
      [target, points.at(-1)],
    ]) {
      assert.ok(holds(grown(shapes[end], 1), boxBetween(point, point)), `${id} is loose from ${end}`);
    }
    for (const segment of points.slice(1).map((point, i) => boxBetween(points[i], point))) {
      assert.ok(!segment.width || !segment.height, `${id} slants`);
      const crossed = plain.find(
        (other) => other !== source && other !== target && overlap(grown(shapes[other], -1), segment),
      );
      assert.equal(crossed, undefined, `${id} crosses it`);
    }
  }
  return drawn;
}

/** Does something, and checks that one undo takes it back, and one redo brings it again. */
async function asOneStep(t, page, deed) {
  const before = await drawnIn(page);
  await deed();
  const after = await soundDrawing(t, page);
  await page.evaluate(() => service('commandStack').undo());
  assert.deepEqual(await drawnIn(page), before);
  await page.evaluate(() => service('commandStack').redo());
  assert.deepEqual(await drawnIn(page), after);
  return { before, after };
}

const append = (page, source, id) =>
  page.evaluate(
    (ids) => {
      const businessObject = service('bpmnFactory').create('bpmn:Task', { id: ids.id });
      service('autoPlace').append(
        element(ids.source),
        service('elementFactory').createShape({ type: 'bpmn:Task', businessObject }),
      );
    },
    { source, id },
  );

const drop = (page, type, id, [x, y], target, hints) =>
  page.evaluate(
    (given) => {
      const businessObject = service('bpmnFactory').create(given.type, { id: given.id });
      const shape = service('elementFactory').createShape({ type: given.type, businessObject });
      service('modeling').createShape(shape, given.place, element(given.target), given.hints);
    },
    { type, id, place: { x, y }, target, hints },
  );

const toggle = (page, id) => page.evaluate((key) => service('modeling').toggleCollapse(element(key)), id);

function assertKept({ before, after }, ids) {
  for (const id of ids.split(' '))
    assert.deepEqual(after.shapes[id] ?? after.routes[id], before.shapes[id] ?? before.routes[id], id);
}

test("the analyst's drawing stays when it is opened, and a drag moves nothing else", async (t) => {
  const page = await start(t);
  const before = await drawnIn(page);
  assert.deepEqual(before.shapes.call, { x: 583, y: 277, width: 100, height: 80 });
  await page.evaluate(() => service('modeling').moveElements([element('lost')], { x: -10, y: -20 }));
  assertKept({ before, after: await drawnIn(page) }, 'shop start check choice pack end call choice-call');
});

test('appending from the context pad finds room in the lane', async (t) => {
  const page = await start(t);
  const drawn = await asOneStep(t, page, async () => {
    await page.locator('.djs-shape[data-element-id="choice"]').click();
    await page.locator('[data-action="append.append-task"]').click();
  });
  const [added] = Object.keys(drawn.after.shapes).filter((id) => !drawn.before.shapes[id]);
  assert.ok(drawn.after.lanes.sales.includes(added));
  assert.ok(drawn.after.shapes[added].x > drawn.after.shapes.choice.x);
  assert.deepEqual(await new Client({ url: daemon.url }).list(), []);
});

test('inserting into a short flow pushes what follows, and keeps the line straight', async (t) => {
  const page = await start(t);
  const drawn = await asOneStep(t, page, () => drop(page, 'bpmn:Task', 'new', [446, 150], 'check-choice'));
  const line = ['check', 'new', 'choice', 'pack', 'end'].map((id) => middleOf(drawn.after.shapes[id]));
  assert.ok(
    line.every(([x, y], i) => y === 150 && (i === 0 || x > line[i - 1][0])),
    line.join(' '),
  );
  assertKept(drawn, 'start check start-check');
});

test('a boundary event stays on its task, and what is appended to it is routed from it', async (t) => {
  const page = await start(t);
  const attached = await asOneStep(t, page, () =>
    drop(page, 'bpmn:BoundaryEvent', 'late', [390, 190], 'check', { attach: true }),
  );
  assert.deepEqual(middleOf(attached.after.shapes.late), [390, 190]);
  assertKept(attached, 'start check choice call');
  const { after } = await asOneStep(t, page, () => append(page, 'late', 'remind'));
  assert.ok(after.shapes.remind.y > after.shapes.late.y);
  assert.equal(middleOf(after.shapes.late)[1], after.shapes.check.y + 80);
});

test('expanding makes room around a sub-process, and collapsing joins its flows to it again', async (t) => {
  const page = await start(t);
  const { after } = await asOneStep(t, page, () => toggle(page, 'pack'));
  assert.ok(holds(after.shapes.pack, after.shapes.pick) && holds(after.shapes.pack, after.shapes.wrap));
  for (const id of ['choice', 'end', 'call']) assert.ok(!overlap(after.shapes.pack, after.shapes[id]), id);
  const closed = await asOneStep(t, page, () => toggle(page, 'pack'));
  assert.equal(closed.after.shapes.pack.width, 100);
});

test('edits that come faster than their answers are all followed, and undone one by one', async (t) => {
  const proxy = await startProxy(t, daemon.url);
  const page = await start(t, DRAWN, proxy.url);
  const before = await drawnIn(page);
  proxy.freeze();
  for (const id of ['one', 'two']) await append(page, 'choice', id);
  proxy.mend();
  const { lanes } = await soundDrawing(t, page);
  assert.ok(lanes.sales.includes('one') && lanes.sales.includes('two'));
  for (const remains of [true, false]) {
    await page.evaluate(() => service('commandStack').undo());
    assert.equal('one' in (await drawnIn(page)).shapes, remains);
  }
  assert.deepEqual(await drawnIn(page), before);
});

test("without the daemon, an edit keeps bpmn-js's own places, and the error is told", async (t) => {
  const proxy = await startProxy(t, daemon.url);
  proxy.cut();
  const page = await start(t, DRAWN, proxy.url);
  await append(page, 'call', 'alone');
  assert.ok((await drawnIn(page)).shapes.alone);
  assert.match(String(await page.evaluate(() => globalThis.errors)), /reach/);
});

test('tidying a selection leaves the rest, and tidying everything lines a flow up', async (t) => {
  const page = await start(t);
  const isLevel = ({ shapes }) => middleOf(shapes.call)[1] === middleOf(shapes.lost)[1];
  const some = await asOneStep(t, page, () => page.evaluate(() => service('layoutd').tidy([element('lost')])));
  assert.ok(isLevel(some.after));
  assertKept(some, 'start check choice pack end call choice-call');

  await page.evaluate(() => service('commandStack').undo());
  const all = await asOneStep(t, page, () => page.locator('[data-action="layoutd-tidy"]').click());
  assert.ok(isLevel(all.after) && !isLevel(all.before));
  assert.deepEqual(all.after.lanes, all.before.lanes);
});

test('a model without diagram data is laid out, with nothing to undo', async (t) => {
  const page = await start(t, BARE);
  const { shapes, routes } = await soundDrawing(t, page);
  assert.deepEqual([Object.keys(shapes).length, Object.keys(routes).length], [18, 14]);
  assert.ok(holds(shapes.survey, shapes.visit) && !overlap(shapes.customer, shapes.insurer));
  assert.equal(middleOf(shapes.late)[1], shapes.survey.y + shapes.survey.height);
  assert.equal(await page.evaluate(() => service('commandStack').canUndo()), false);
});
