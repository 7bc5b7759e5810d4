// wrap.js MODULE LICENCE OUT: makes one JavaScript file of the engine, which any bundler takes with no settings.
// The WebAssembly is gzipped before it becomes text, since base64 would otherwise cost a third more on the wire.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

const [glue, licence, out] = process.argv.slice(2).map((path) => resolve(path));

/**
 * @param {string} contents
 * @param {'esm' | 'iife'} format
 */
function bundle(contents, format) {
  const stdin = { contents, resolveDir: resolve(import.meta.dirname, '../src/local') };
  return buildSync({ stdin, format, bundle: true, minify: true, write: false }).outputFiles[0].text;
}

const wasm = execFileSync('zopfli', ['-c', '--i5', glue.replace(/mjs$/, 'wasm')]).toString('base64');
const importGlue = `import createModule from ${JSON.stringify(glue)};`;
const worker = bundle(`${importGlue} import { serve } from './worker.js'; serve(createModule);`, 'iife');
const parts = [
  `/*! layoutd's engine. It holds jansson:\n\n${readFileSync(licence, 'utf8')}*/`,
  bundle(`${importGlue} export { createModule };`, 'esm'),
  `export const workerSource = ${JSON.stringify(worker)};`,
  `export const packedWasm = "${wasm}";\n`,
];
writeFileSync(out, parts.join('\n'));
