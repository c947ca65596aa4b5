// A program's project that depends on remaki, with the examples of docs/library.md in it.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { format } from 'node:util';
import { PROJECT } from './project.js';

const page = readFileSync(join(PROJECT, 'docs/library.md'), 'utf8');

/** By the file name in each example's first line. */
export const EXAMPLES = Object.fromEntries(
  [...page.matchAll(/^```js\n(.*?)^```$/gms)].map(([, code]) => [/^\/\/ (\S+)/.exec(code)[1], code]),
);

/** Returns the project's folder, which is removed when the process ends. */
export function createConsumer(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'remaki-consumer-'));
  process.once('exit', () => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(PROJECT, join(folder, 'node_modules/remaki'));
  for (const [name, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...EXAMPLES, ...files }))
    writeFileSync(join(folder, name), text);
  return folder;
}

/** Runs an example in this process. `lines` grows as it prints. */
export function runExample(t, folder, name) {
  const lines = [];
  t.mock.method(console, 'log', (...values) => lines.push(format(...values)));
  return { lines, done: import(join(folder, name)).then(() => lines) };
}
