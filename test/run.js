// Runs the test groups named on the command line, or all of them. Other words pick files by part of their name, and options
// go to Node: `node test/run.js kernel linux --test-name-pattern=grab`.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { STEADY_CLOCK } from './guest/guest.js';
import { runTestsInGuest } from './guest/suite.js';
import { runServiceTests } from './service/boot.js';
import { runJobs, runNodeTests } from './support/jobs.js';

const inGuest = (guest) => (files, nodeOptions, options) =>
  runTestsInGuest(files, nodeOptions, { ...guest, ...options });

// The longest come first, so that the cores finish together. A group's files are dealt out to its `parts`.
const GROUPS = [
  {
    name: 'daemon',
    folder: 'daemon',
    run: inGuest({ icount: true, fromMemory: true, modules: ['hid-generic', 'hid-playstation', 'mac80211_hwsim'] }),
    parts: 2,
  },
  { name: 'kernel', folder: 'kernel', run: inGuest(STEADY_CLOCK) },
  { name: 'service', folder: 'service', run: runServiceTests },
  { name: 'package', folder: 'service/package', run: runNodeTests },
  { name: 'desktop', folder: 'desktop', run: runNodeTests },
  { name: 'unit', folder: 'unit', run: runNodeTests },
];

const words = process.argv.slice(2).filter((word) => !word.startsWith('-'));
const nodeOptions = process.argv.slice(2).filter((word) => word.startsWith('-'));
const namedGroups = GROUPS.filter(({ name }) => words.includes(name));
const filters = words.filter((word) => !GROUPS.some(({ name }) => name === word));

function jobsOf({ name, folder, run, parts = 1 }) {
  const isWanted = (file) =>
    file.endsWith('.test.js') && (filters.length === 0 || filters.some((filter) => file.includes(filter)));
  const files = readdirSync(join(import.meta.dirname, folder))
    .filter(isWanted)
    .map((file) => join(import.meta.dirname, folder, file));
  return Array.from({ length: Math.min(parts, files.length) }, (_, part) => ({
    name: parts > 1 ? `${name} ${part + 1}` : name,
    run: (onOutput) =>
      run(
        files.filter((_file, index) => index % parts === part),
        nodeOptions,
        { onOutput },
      ),
  }));
}

const jobs = (namedGroups.length > 0 ? namedGroups : GROUPS).flatMap(jobsOf);
if (jobs.length === 0) console.error(`No test file matches "${words.join(' ')}"`);
process.exitCode = jobs.length > 0 && (await runJobs(jobs)) ? 0 : 1;
