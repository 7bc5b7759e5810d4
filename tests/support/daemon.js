// The real daemon for JavaScript tests: on loopback, on free ports, with a database of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = resolve(import.meta.dirname, '../..');
export const BUILD = resolve(ROOT, process.env.BUILD ?? 'build');

const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);

/** A folder that goes when the tests end. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'layoutd-test-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Repeats a function until it stops throwing. */
export async function eventually(check) {
  for (const end = Date.now() + PATIENCE_MS; ; await sleep(20)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** `start` after `stop` brings it back on the same ports and file, with any more flags that it is given. */
export async function startDaemon({ flags = [], token } = {}) {
  const folder = scratchFolder();
  const fixed = ['--db', join(folder, 'test.db'), '--sync', 'normal', ...flags];
  if (token) {
    writeFileSync(join(folder, 'token'), token, { mode: 0o600 });
    fixed.push('--token-file', join(folder, 'token'));
  }
  let [tcp, http] = ['127.0.0.1:0', '127.0.0.1:0'];
  let child, exited;
  const daemon = {
    async start(...more) {
      const args = [...fixed, ...more, '--listen', tcp, '--http', http];
      child = spawn(join(BUILD, 'layoutd'), args, { stdio: ['ignore', 'pipe', 'ignore'] });
      exited = once(child, 'exit');
      const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
      if (typeof line !== 'string') throw new Error(`layoutd exited with status ${line}`);
      [, tcp, http] = line.match(/tcp=(\S+) http=(\S+)/);
      return Object.assign(daemon, { url: `http://${http}`, tcpUrl: `tcp://${tcp}` });
    },
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
  process.on('exit', () => child.kill('SIGKILL'));
  return daemon.start();
}
