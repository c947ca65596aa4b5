import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { skipFiles } from '../support/jobs.js';
import { skipBecause } from '../support/requirements.js';
import { shellWords } from '../support/shell.js';
import { guestUnavailable, runInGuest } from './guest.js';
import { inMemory } from './in-memory.js';

const maySuspend = (file) => basename(file).startsWith('suspend');
const VERDICT = '[ -z "$FAILED" ] || { echo "Failed:$FAILED"; exit 1; }';

/**
 * Boots once and runs the test files one after another, each as one process. Resolves to an exit status.
 * Files named suspend*.test.js may suspend the guest: they run last, from memory.
 * With `fromMemory` all do. A clock that skips idle time needs that, since it jumps to the next timer at each wait for a host file.
 * `longestFileSeconds` is by the guest's clock, so that a file that waits for ever fails alone.
 */
export async function runTestsInGuest(
  files,
  nodeOptions = [],
  { longestFileSeconds = 600, fromMemory = false, onOutput, ...guestOptions } = {},
) {
  const skip = skipBecause(guestUnavailable());
  if (skip) return skipFiles(files, `the guest ${skip}`, onOutput);

  const step = (file) => {
    const name = shellWords(relative(process.cwd(), file));
    return `echo ${name}; ${shellWords('timeout', longestFileSeconds, process.execPath, '--test-reporter=spec', ...nodeOptions, file)} || FAILED+=' '${name}`;
  };
  const job = mkdtempSync(join(tmpdir(), 'remaki-suite-'));
  try {
    const needsMemory = (file) => fromMemory || maySuspend(file);
    const ending = [...files.filter(needsMemory).map(step), VERDICT].join('\n');
    const script = [
      'export FAILED=',
      ...files.filter((file) => !needsMemory(file)).map(step),
      files.some(needsMemory) ? inMemory(ending, job) : ending,
    ].join('\n');
    return (await runInGuest(script, { job, timeoutSeconds: 1500, onOutput, ...guestOptions })).status;
  } finally {
    rmSync(job, { recursive: true, force: true });
  }
}
