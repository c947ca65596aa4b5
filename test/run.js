// Runs the test groups named on the command line, or all of them. Other words pick files by part of their name, and options
// go to Node: `node test/run.js kernel linux --test-name-pattern=grab`.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runTestsInGuest } from './guest/suite.js';
import { runServiceTests } from './service/boot.js';

const words = process.argv.slice(2).filter((word) => !word.startsWith('-'));
const nodeOptions = process.argv.slice(2).filter((word) => word.startsWith('-'));
let filesFound = 0;

function filesIn(folder) {
  const filters = words.filter((word) => !(word in groups));
  const isWanted = (name) => name.endsWith('.test.js') && (filters.length === 0 || filters.some((filter) => name.includes(filter)));
  const files = readdirSync(join(import.meta.dirname, folder)).filter(isWanted).map((name) => join(import.meta.dirname, folder, name));
  filesFound += files.length;
  return files;
}

function runNodeTests(folder) {
  const files = filesIn(folder);
  if (files.length === 0) return 0;
  return spawnSync(process.execPath, ['--test', '--test-reporter=spec', ...nodeOptions, ...files], { stdio: 'inherit' }).status;
}

const groups = {
  unit: () => runNodeTests('unit'),
  desktop: () => runNodeTests('desktop'),
  kernel: () => runTestsInGuest(filesIn('kernel'), nodeOptions),
  daemon: () => runTestsInGuest(filesIn('daemon'), nodeOptions, { icount: true, modules: ['hid-playstation'] }),
  // The guest uses one core, so the package is tested meanwhile.
  service: async () => {
    const statuses = await Promise.all([runServiceTests(filesIn('service'), nodeOptions), runNodeTests('service/package')]);
    return statuses.every((status) => status === 0) ? 0 : 1;
  },
};

const named = words.filter((word) => word in groups);
const chosen = named.length > 0 ? named : Object.keys(groups);
const failed = [];
for (const name of chosen) if ((await groups[name]()) !== 0) failed.push(name);
if (filesFound === 0 && named.length < words.length) failed.push(`no test file matches "${words.join(' ')}"`);
if (failed.length > 0) console.error(`Failed: ${failed.join(', ')}`);
process.exit(failed.length > 0 ? 1 : 0);
