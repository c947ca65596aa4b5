// Runs the test groups named on the command line, or all of them.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const filesIn = (folder) =>
  readdirSync(join(import.meta.dirname, folder)).filter((name) => name.endsWith('.test.js')).map((name) => join(import.meta.dirname, folder, name));

const runNodeTests = (folder) => spawnSync(process.execPath, ['--test', '--test-reporter=spec', ...filesIn(folder)], { stdio: 'inherit' }).status;

const groups = {
  unit: () => runNodeTests('unit'),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
const failed = [];
for (const name of chosen) if ((await groups[name]()) !== 0) failed.push(name);
if (failed.length > 0) console.error(`Failed: ${failed.join(', ')}`);
process.exit(failed.length > 0 ? 1 : 0);
