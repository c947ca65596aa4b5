import { relative } from 'node:path';
import { skipBecause } from '../support/requirements.js';
import { shellWords } from '../support/shell.js';
import { guestUnavailable, runInGuest } from './guest.js';

/** Boots once and runs the test files one after another, each as one process. Resolves to an exit status. */
export async function runTestsInGuest(files, nodeOptions = [], guestOptions = {}) {
  const skip = skipBecause(guestUnavailable());
  if (skip) console.log(`SKIPPED ${files.length} test files: the guest ${skip}`);
  if (skip || files.length === 0) return 0;

  const steps = files.map((file) => {
    const name = shellWords(relative(process.cwd(), file));
    return `echo ${name}; ${shellWords(process.execPath, '--test-reporter=spec', ...nodeOptions, file)} || failed+=(${name})`;
  });
  const script = ['failed=()', ...steps, '[ ${#failed[@]} = 0 ] || { echo "Failed: ${failed[*]}"; exit 1; }'].join('\n');
  const { status } = await runInGuest(script, { timeoutSeconds: 900, onOutput: (text) => process.stdout.write(text), ...guestOptions });
  return status;
}
