// Runs the jobs of a test run side by side, one for each core.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { installAdvice } from './debian-packages.js';

const REPEATED_LINES = 60;
const SKIP_MARK = '﹣';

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

/** In place of a run: marks each file as Node's reporter marks a skipped test. Returns an exit status. */
export function skipFiles(files, reason, onOutput) {
  for (const file of files) onOutput(`${SKIP_MARK} ${basename(file)} # ${reason}\n`);
  return 0;
}

/** Read from the report, which is all that leaves a guest. Node's own total of skips leaves out whole suites. */
function tally(lines, status) {
  const total = (label) =>
    lines.reduce((sum, line) => sum + Number(new RegExp(`^ℹ (?:${label}) (\\d+)$`).exec(line)?.[1] ?? 0), 0);
  return {
    passed: total('pass'),
    // A guest that crashes reports no failure.
    failed: total('fail|cancelled') || (status === 0 ? 0 : 1),
    skipped: lines.filter((line) => line.trimStart().startsWith(SKIP_MARK)).length,
  };
}

const counted = ({ passed, failed, skipped }) => `${passed} passed, ${failed} failed, ${skipped} skipped`;

function verdict({ passed, failed }) {
  if (failed > 0) return 'FAILED';
  return passed > 0 ? 'passed' : 'ran nothing';
}

function linePrinter(prefix, printed) {
  let unfinished = '';
  return (text) => {
    const lines = (unfinished + text).split('\n');
    unfinished = lines.pop();
    for (const line of lines) {
      console.log(prefix + line);
      printed.push(stripVTControlCharacters(line));
    }
  };
}

/** A job's own report of its failures is far up the log when other jobs end after it. */
function repeatFailures({ name, printed }) {
  const start = printed.findLastIndex((line) => line.includes('failing tests:'));
  const report = start === -1 ? printed.slice(-REPEATED_LINES) : printed.slice(start);
  console.log(
    report
      .filter((line) => !/ at .*\bnode:.*\d\)?$/.test(line))
      .slice(0, REPEATED_LINES)
      .map((line) => `[${name}] ${line}`)
      .join('\n'),
  );
}

/**
 * Starts the jobs in order. A job is `{ name, run(onOutput) }`, and `run` resolves to an exit status.
 * Resolves to whether none failed.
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
        ...tally(printed, status),
        seconds: Math.round((performance.now() - start) / 1000),
      });
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (jobs.length > 1) results.filter(({ failed }) => failed > 0).forEach(repeatFailures);
  for (const result of results)
    console.log(`${verdict(result).padEnd(13)}${result.name}: ${counted(result)} (${result.seconds} s)`);
  const sum = (field) => results.reduce((total, result) => total + result[field], 0);
  const all = { passed: sum('passed'), failed: sum('failed'), skipped: sum('skipped') };
  const advice = all.skipped > 0 && installAdvice();
  if (advice) console.log(advice);
  console.log(counted(all));
  return all.failed === 0;
}
