// The benchmark. It exits 1 when a target is missed or could not be measured.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CASES, ROWS } from './cases.js';
import { benchUnavailable, measureInGuest } from './measure-in-guest.js';
import { measureCheck } from './measure-native.js';

const USAGE = `Usage: npm run bench -- [OPTION]... [CASE]...
Cases: ${Object.keys(CASES).join(' ')}
  --row NAME        measure one row and judge nothing; may be repeated: ${Object.keys(ROWS).join(' ')}
  --node-flag=FLAG  start the daemon's Node with FLAG; may be repeated
  --keep DIR        keep each row's config, samples and log in a new folder under DIR`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    row: { type: 'string', multiple: true },
    'node-flag': { type: 'string', multiple: true },
    keep: { type: 'string' },
    help: { type: 'boolean' },
  },
});
const loneRows = values.row ?? [];
if (values.help || positionals.some((name) => !(name in CASES)) || loneRows.some((name) => !(name in ROWS))) {
  console.error(USAGE);
  process.exit(values.help ? 0 : 2);
}
const cases = (positionals.length + loneRows.length > 0 ? positionals : Object.keys(CASES)).map((name) => CASES[name]);
const rows = [...new Set([...cases.flatMap((entry) => entry.rows), ...loneRows])];
const guestRows = rows.filter((name) => name in ROWS);
const obstacle = guestRows.length > 0 && benchUnavailable();
if (obstacle) {
  console.error(`The benchmark ${obstacle}`);
  process.exit(2);
}

const parent = resolve(values.keep ?? tmpdir());
mkdirSync(parent, { recursive: true });
const job = mkdtempSync(join(parent, 'remaki-bench-'));
const results = {};
try {
  if (guestRows.length > 0)
    Object.assign(results, await measureInGuest(guestRows, job, { nodeFlags: values['node-flag'] ?? [] }));
  if (rows.includes('native-check'))
    results['native-check'] = measureCheck(join(import.meta.dirname, '../../dist/src/cli/main.js'), job);
} finally {
  if (values.keep) console.error(`Kept ${job}`);
  else rmSync(job, { recursive: true });
}

const rounded = (value) => Number(value.toFixed(2));

function printFigures(name, result) {
  if (typeof Object.values(result)[0] === 'object') {
    for (const [kind, figures] of Object.entries(result)) printFigures(`${name} ${kind}`, figures);
    return;
  }
  const figures = Object.entries(result).map(
    ([label, value]) => `${label} ${label === 'error' ? value.trim() : rounded(value)}`,
  );
  console.log(`        ${name.padEnd(28)}${figures.join('  ')}`);
}

const printRow = (name) => printFigures(name, results[name]);

console.log('\nTimes in the guest are µs of the instruction clock: one CPU, 1 ns an instruction. Native times are ms.');
loneRows.forEach(printRow);
let missed = 0;
for (const { title, rows: names, judge } of cases) {
  console.log(`\n${title}`);
  names.forEach(printRow);
  for (const { what, value, limit, met } of judge(...names.map((name) => results[name]))) {
    console.log(
      `  ${met ? 'pass' : 'MISS'}  ${what}: ${Number.isFinite(value) ? rounded(value) : 'not measured'} (at most ${limit})`,
    );
    if (!met) missed++;
  }
}
process.exitCode = missed > 0 || Object.values(results).some((result) => result.error) ? 1 : 0;
