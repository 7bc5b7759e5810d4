// layoutctl on the sample files, for tests with other programs.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD, ROOT } from './daemon.js';

export const sample = (name) => readFileSync(join(ROOT, 'tests/fuzz/seeds', name), 'utf8');

/** A file's text, drawn in a format. */
export const draw = (input, format) =>
  execFileSync(join(BUILD, 'layoutctl'), ['draw', '-q', '--format', format], { input, encoding: 'utf8' });

export const snapshotOf = (input) => JSON.parse(draw(input, 'json'));
