// serve.js [workflow | bpmn] [PORT]: serves an example on loopback, bundled anew at each reload.
import { context } from 'esbuild';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/**
 * @param {string} name
 * @param {number} port 0 is any that is free
 */
export async function serveExample(name, port) {
  const folder = join(import.meta.dirname, name);
  const bundler = await context({
    entryPoints: readdirSync(folder).flatMap((file) => (file.startsWith('app.js') ? [join(folder, file)] : [])),
    ...{ bundle: true, splitting: true, format: 'esm', jsx: 'automatic', outdir: join(folder, 'build'), write: false },
    loader: { '.woff2': 'file', '.woff': 'file', '.ttf': 'file', '.eot': 'file', '.svg': 'file' },
  });
  const served = await bundler.serve({ host: '127.0.0.1', port, servedir: folder });
  return { url: `http://127.0.0.1:${served.port}`, stop: () => bundler.dispose() };
}

if (process.argv[1] === import.meta.filename) {
  const [name = 'workflow', port = '8000'] = process.argv.slice(2);
  console.log(`Open ${(await serveExample(name, Number(port))).url}/ and stop with Ctrl-C.`);
}
