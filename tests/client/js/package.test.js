// The package as a user gets it: packed, and installed in another folder.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { ROOT, scratchFolder, startDaemon } from '../../support/daemon.js';

const folder = scratchFolder();

function run(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, encoding: 'utf8', timeout: 120_000 });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

before(() => {
  run('npm', 'pack', join(ROOT, 'client/js'));
  const [archive] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  run('npm', 'install', '--offline', '--no-audit', `./${archive}`);
});

test('it brings no other package', () => {
  const modules = join(folder, 'node_modules');
  assert.deepEqual(
    readdirSync(modules).filter((name) => name[0] !== '.' && readdirSync(join(modules, name)).length > 0),
    ['layoutd'],
  );
});

test('a program on it runs, and ends by itself', async (t) => {
  const daemon = await startDaemon();
  t.after(() => daemon.stop());
  const program = `
    import { Client } from 'layoutd';
    import ELK from 'layoutd/elk';
    const url = process.argv[2];
    await new ELK({ url, graph: 'g' }).layout({ id: 'root', children: [{ id: 'a', width: 7, height: 7 }] });
    const graph = await new Client({ url }).open('g');
    console.log(graph.nodes.get('a').width);
    graph.close();`;
  writeFileSync(join(folder, 'program.js'), program);
  for (const url of [daemon.url, daemon.tcpUrl]) assert.equal(run('node', 'program.js', url), '7\n');
});

test('its types accept right use and refuse wrong use', () => {
  const program = `
    import { Client, type Op } from 'layoutd';
    import ELK, { type ElkNode } from 'layoutd/elk';
    const ops: Op[] = [{ op: 'update_node', id: 'a', label: null }];
    const graph = await new Client().open('g');
    graph.on('change', ({ nodes }) => nodes[0].after?.x.toFixed());
    const drawn: ElkNode = await new ELK().layout({ id: 'root' });
    // @ts-expect-error an edge needs a target
    await graph.edit([...ops, { op: 'add_edge', source: drawn.id }]);`;
  writeFileSync(join(folder, 'typed.ts'), program);
  run(join(ROOT, 'client/js/node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'typed.ts');
});
