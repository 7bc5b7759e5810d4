// ELK JSON in and out, beside ELK itself.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import ELK from 'elkjs';
import { draw, sample, snapshotOf } from '../../support/draw.js';

const ends = ({ edges }) => edges.map(({ source, target }) => `${source} ${target}`).sort();

for (const name of ['dot/tables.gv', 'graphml/yed.graphml', 'bpmn/drawn.bpmn']) {
  test(`ELK lays out what we write of ${name}, and we read its answer as the same graph`, async () => {
    const answer = await new ELK().layout(JSON.parse(draw(sample(name), 'elk')));
    assert.ok(answer.width > 0);
    assert.deepEqual(ends(snapshotOf(JSON.stringify(answer))), ends(snapshotOf(sample(name))));
  });
}
