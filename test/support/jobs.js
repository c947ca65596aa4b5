// Runs the jobs of a test run side by side, one for each core.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';

const REPEATED_LINES = 60;

/** Runs test files under Node's runner, one at a time. Resolves to an exit status. */
export async function runNodeTests(files, nodeOptions, { onOutput }) {
  const runner = spawn(
    process.execPath,
    ['--test', '--test-concurrency=1', '--test-reporter=spec', ...nodeOptions, ...files],
    { stdio: ['ignore', 'pipe', 'pipe'] },
  );
  for (const stream of [runner.stdout, runner.stderr]) stream.setEncoding('utf8').on('data', onOutput);
  const [status] = await once(runner, 'close');
  return status ?? 1;
}

function linePrinter(prefix, printed) {
  let unfinished = '';
  return (text) => {
    const lines = (unfinished + text).split('\n');
    unfinished = lines.pop();
    for (const line of lines) {
      console.log(prefix + line);
      printed.push(prefix + line);
    }
  };
}

/** A job's own report of its failures is far up the log when other jobs end after it. */
function repeatFailures({ printed }) {
  const start = printed.findLastIndex((line) => line.includes('failing tests:'));
  const report = start === -1 ? printed.slice(-REPEATED_LINES) : printed.slice(start);
  console.log(
    report
      .filter((line) => !/ at .*\bnode:.*\d\)?$/.test(line))
      .slice(0, REPEATED_LINES)
      .join('\n'),
  );
}

/**
 * Starts the jobs in order. A job is `{ name, run(onOutput) }`, and `run` resolves to an exit status.
 * Resolves to whether all passed.
 */
export async function runJobs(jobs) {
  const waiting = [...jobs];
  const results = [];
  async function work() {
    for (let job; (job = waiting.shift());) {
      const printed = [];
      const print = linePrinter(jobs.length > 1 ? `[${job.name}] ` : '', printed);
      const start = performance.now();
      const status = await job.run(print).catch((error) => print(`${error.stack}\n`));
      print('\n');
      results.push({
        name: job.name,
        printed,
        passed: status === 0,
        seconds: Math.round((performance.now() - start) / 1000),
      });
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (jobs.length > 1) results.filter(({ passed }) => !passed).forEach(repeatFailures);
  for (const { name, passed, seconds } of results)
    console.log(`${passed ? 'passed' : 'FAILED'}  ${name} (${seconds} s)`);
  return results.every(({ passed }) => passed);
}
