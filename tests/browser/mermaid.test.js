// What we read and write as Mermaid, beside Mermaid itself.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { ROOT } from '../support/daemon.js';
import { draw, sample, snapshotOf } from '../support/draw.js';
import { launchBrowser, newPage } from './browser.js';

let browser, page;

before(async () => {
  browser = await launchBrowser();
  page = await newPage(browser);
  await page.addScriptTag({ path: join(ROOT, 'tests/node_modules/mermaid/dist/mermaid.min.js') });
});

after(() => browser.close());

const squeezed = (text) => text.replace(/\s/g, '');

/** What Mermaid's picture shows: the text of each node, subgraph and link, and how many links there are. */
async function shownByMermaid(text) {
  const shown = await page.evaluate(async (chart) => {
    const { DOMParser, mermaid } = globalThis;
    const document = new DOMParser().parseFromString((await mermaid.render('chart', chart)).svg, 'text/html');
    // Neither a tooltip nor the prompt that is drawn into a console is a label.
    for (const element of document.querySelectorAll('title, text'))
      if (element.localName === 'title' || element.textContent === '>_') element.remove();
    const texts = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent);
    return {
      nodes: texts('g.node, g.cluster'),
      labels: texts('g.edgeLabel'),
      links: document.querySelectorAll('.flowchart-link').length,
    };
  }, text);
  return {
    ...shown,
    nodes: shown.nodes.map(squeezed).sort(),
    labels: shown.labels.map(squeezed).filter(Boolean).sort(),
  };
}

function shownByUs(text) {
  const { nodes, edges } = snapshotOf(text);
  return {
    nodes: nodes.map(({ id, label, kind }) => squeezed(label ?? (kind ? '' : id))).sort(),
    labels: edges
      .map(({ label }) => squeezed(label ?? ''))
      .filter(Boolean)
      .sort(),
    links: edges.length,
  };
}

const AWKWARD = [
  'end',
  'o',
  'x',
  '1.',
  'a b',
  'a--b',
  'é',
  '"q" & <b>',
  '#35; &amp;',
  '`a`',
  '*a* _b_',
  '%% c',
  'a\\nb',
];
const awkward = JSON.stringify({
  nodes: AWKWARD.map((id) => ({ id, label: id })),
  edges: AWKWARD.slice(1).map((id, i) => ({ source: AWKWARD[i], target: id, label: id })),
});

const FILES = {
  ...Object.fromEntries(
    ['mermaid/checkout.mmd', 'mermaid/shapes.mmd', 'dot/services.gv', 'bpmn/orders.bpmn', 'graphml/yed.graphml'].map(
      (name) => [name, sample(name)],
    ),
  ),
  'ids and labels that look like syntax': awkward,
};

for (const [name, text] of Object.entries(FILES)) {
  test(`Mermaid draws what we write of ${name}, with every node, link and label`, async () => {
    assert.deepEqual(await shownByMermaid(draw(text, 'mermaid')), shownByUs(text));
  });
}

for (const name of ['mermaid/checkout.mmd', 'mermaid/shapes.mmd']) {
  test(`we read ${name} as Mermaid does`, async () => {
    // We take rgb() in a style, and Mermaid does not.
    const text = sample(name).replace(/rgb\(.*?\)/g, 'red');
    assert.deepEqual(shownByUs(text), await shownByMermaid(text));
  });
}
