// The summary of a test run must not pass off a group that ran nothing, or a crash, as a success.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { openFolder } from '../service/support.js';
import { runJobs, runNodeTests, skipFiles } from '../support/jobs.js';

// With it, a runner that this one starts would report to this one.
delete process.env.NODE_TEST_CONTEXT;

async function summary(t, jobs) {
  const log = t.mock.method(console, 'log', () => undefined);
  const isSuccess = await runJobs(Object.entries(jobs).map(([name, run]) => ({ name, run })));
  return { isSuccess, text: log.mock.calls.map((call) => call.arguments[0]).join('\n') };
}

function running(t, source) {
  const folder = openFolder((hook) => t.after(hook));
  writeFileSync(join(folder, 'a.test.mjs'), `import { describe, test } from 'node:test';\n${source}`);
  return (onOutput) => runNodeTests([join(folder, 'a.test.mjs')], [], { onOutput });
}

test('skipped tests, suites and files are counted, and a group that ran nothing says so', async (t) => {
  const { isSuccess, text } = await summary(t, {
    host: running(t, `test('a'); test('b', { skip: 'why' }); describe('c', { skip: 'why' }, () => test('d'));`),
    guest: async (onOutput) => skipFiles(['a.test.js', 'b.test.js'], 'no guest', onOutput),
  });
  assert.match(text, /^passed +host: 1 passed, 0 failed, 2 skipped/m);
  assert.match(text, /^ran nothing +guest: 0 passed, 0 failed, 2 skipped/m);
  assert.deepEqual([isSuccess, text.split('\n').at(-1)], [true, '1 passed, 0 failed, 4 skipped']);
});

test('a failed test, a crashed guest and a job that throws each count as a failure', async (t) => {
  const { isSuccess, text } = await summary(t, {
    host: running(t, `test('a'); test('b', () => { throw new Error('wrong'); });`),
    crashed: async () => 125,
    thrown: () => Promise.reject(new Error('no kernel')),
  });
  assert.deepEqual([isSuccess, text.split('\n').at(-1)], [false, '1 passed, 3 failed, 0 skipped']);
});
