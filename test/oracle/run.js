// Strikes seeded streams through real keyd in the guest and through the imported files, and compares what an application gets.
// SEED and RUNS choose the streams. With --record, keyd's answers replace those that the unit tests use.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { debianRoot, debianRootUnavailable } from '../guest/debian-root.js';
import { guestUnavailable, runInGuest } from '../guest/guest.js';
import { imported, typedBy, typedUnder } from '../support/imported.js';
import { seeded } from '../support/seeded.js';
import { shellWords } from '../support/shell.js';
import { CASES, RECORDED, streamsFor } from './keyd-cases.js';

async function askKeyd(streams) {
  const root = debianRoot(['keyd']);
  const libraries = join(root, 'usr/lib/x86_64-linux-gnu');
  const keyd = [
    join(libraries, 'ld-linux-x86-64.so.2'),
    '--library-path',
    libraries,
    join(root, 'usr/bin/keyd.rvaiya'),
  ];
  const job = mkdtempSync(join(tmpdir(), 'remaki-oracle-'));
  try {
    writeFileSync(join(job, 'streams.json'), JSON.stringify(streams));
    const preload = `cat ${shellWords(process.execPath, keyd[3], join(libraries, 'libc.so.6'))} > /dev/null`;
    const command = `${preload}; ${shellWords(process.execPath, join(import.meta.dirname, 'keyd-in-guest.js'), ...keyd)}`;
    const { status, output } = await runInGuest(command, { job, icount: true, timeoutSeconds: 3000 });
    if (status !== 0) throw new Error(output);
    return JSON.parse(readFileSync(join(job, 'edges.json'), 'utf8')).map(typedBy);
  } finally {
    rmSync(job, { recursive: true, force: true });
  }
}

const unavailable = debianRootUnavailable() ?? guestUnavailable();
if (unavailable) throw new Error(`This test ${unavailable}`);

const isRecording = process.argv.includes('--record');
const { seed, numRuns } = isRecording ? RECORDED : seeded(10);
const streams = Object.entries(CASES).flatMap(([name, each]) =>
  streamsFor(each, seed, numRuns).map((strokes) => ({ name, text: each.text, strokes })),
);
const answers = await askKeyd(streams);
if (isRecording)
  writeFileSync(RECORDED.path, streams.map(({ name }, index) => `${name}: ${answers[index].join(' ')}\n`).join(''));

let failures = 0;
for (const [index, { name, text, strokes }] of streams.entries()) {
  const [theirs, ours] = [answers[index].join(' '), typedUnder(imported('keyd', text).files, strokes).join(' ')];
  if (theirs === ours) continue;
  failures++;
  const struck = strokes.map(([gap, key, value]) => `${gap} ${'-+'[value]}${key}`).join(' ');
  console.log(`${name}\n  strokes: ${struck}\n  keyd:    ${theirs}\n  remaki:  ${ours}`);
}
console.log(`${streams.length - failures} passed, ${failures} failed`);
process.exitCode = failures === 0 ? 0 : 1;
