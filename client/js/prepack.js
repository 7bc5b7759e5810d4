// What `npm pack` adds to the source: types, and the entries for `require`.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';

const BUILT = 'src/local/built.js';

for (const folder of ['types', 'cjs']) rmSync(folder, { recursive: true, force: true });
execFileSync('node_modules/.bin/tsc', ['--project', 'tsconfig.types.json'], { stdio: 'inherit' });
copyFileSync('src/local/built.d.ts', 'types/local/built.d.ts');

// A client for daemons alone can be packed without the toolchain, but bundlers need the file. make sees it as old.
if (!existsSync(BUILT)) {
  writeFileSync(BUILT, `throw new Error('this package was packed without it');\nexport {};\n`);
  utimesSync(BUILT, 1, 1);
}

// One bundle, so that the entries share their local engine.
const contents = ['index', 'elk/index', 'dagre/index'].map(
  (entry) => `export * as ${entry.split('/')[0]} from './${entry}.js';`,
);
const { outputFiles } = buildSync({
  stdin: { contents: contents.join('\n'), resolveDir: 'src' },
  ...{ bundle: true, format: 'cjs', platform: 'neutral', external: ['./built.js'], write: false },
});
const files = {
  all: outputFiles[0].text.replace('"./built.js"', `"../${BUILT}"`),
  index: `module.exports = require('./all.cjs').index;\n`,
  elk: `const { ELK } = require('./all.cjs').elk;\nmodule.exports = Object.assign(ELK, { ELK, default: ELK });\n`,
  dagre: `module.exports = require('./all.cjs').dagre;\n`,
};
mkdirSync('cjs');
for (const [name, text] of Object.entries(files)) writeFileSync(`cjs/${name}.cjs`, text);
