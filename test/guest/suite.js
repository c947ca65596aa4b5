import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { PROJECT, runtimePaths } from '../support/project.js';
import { skipBecause } from '../support/requirements.js';
import { shellWords } from '../support/shell.js';
import { guestUnavailable, runInGuest } from './guest.js';
import { inMemory, withLibraries } from './in-memory.js';

const maySuspend = (file) => basename(file).startsWith('suspend');
/** By the guest's clock, so that a test that waits for nothing fails alone. */
const LONGEST_FILE_SECONDS = 600;
const VERDICT = '[ -z "$FAILED" ] || { echo "Failed:$FAILED"; exit 1; }';

/** While the guest waits for a host file, the instruction clock jumps to the next timer. So what the tests run is read first. */
export function preload(...programs) {
  const folders = [...runtimePaths(), 'test/support', 'test/scenarios'].map((path) => join(PROJECT, path));
  const wanted = "-type f ( -name *.js -o -name *.cjs -o -name *.json -o -name *.node -o -name *.toml -o -name *.scenario )".split(' ');
  return `${shellWords('cat', ...withLibraries([process.execPath, '/bin/sh', ...programs]))} > /dev/null
    ${shellWords('find', ...folders, ...wanted, '-exec', 'cat', '{}', '+')} > /dev/null`;
}

/**
 * Boots once and runs the test files one after another, each as one process. Resolves to an exit status.
 * Files named suspend*.test.js may suspend the guest: they run last, from memory.
 */
export async function runTestsInGuest(files, nodeOptions = [], guestOptions = {}) {
  const skip = skipBecause(guestUnavailable());
  if (skip) console.log(`SKIPPED ${files.length} test files: the guest ${skip}`);
  if (skip || files.length === 0) return 0;

  const step = (file) => {
    const name = shellWords(relative(process.cwd(), file));
    return `echo ${name}; ${shellWords('timeout', LONGEST_FILE_SECONDS, process.execPath, '--test-reporter=spec', ...nodeOptions, file)} || FAILED+=' '${name}`;
  };
  const job = mkdtempSync(join(tmpdir(), 'remaki-suite-'));
  try {
    const ending = [...files.filter(maySuspend).map(step), VERDICT].join('\n');
    const script = [
      'export FAILED=', guestOptions.icount ? preload() : '', ...files.filter((file) => !maySuspend(file)).map(step), files.some(maySuspend) ? inMemory(ending, job) : ending,
    ].join('\n');
    const onOutput = (text) => process.stdout.write(text);
    return (await runInGuest(script, { job, timeoutSeconds: 900, onOutput, ...guestOptions })).status;
  } finally {
    rmSync(job, { recursive: true, force: true });
  }
}
