import { gatherFacts } from './facts.js';
import { judge } from './findings.js';
import { printable } from '../../common/printable.js';
import { VERSION } from '../../common/version.js';
import type { CommandRunner } from '../shared/command.js';
import { count, jsonLine, paint } from '../shared/style.js';

const MARKS = {
  ok: ['green', 'ok'],
  note: ['yellow', 'note'],
  warning: ['yellow', 'warn'],
  failure: ['red', 'FAIL'],
} as const;
const MARK_WIDTH = 6;
const CHECK_WIDTH = 13;

export const run: CommandRunner = async ({ options }) => {
  const findings = judge(await gatherFacts(options.config as string | undefined));
  const [failures, warnings, notes] = ['failure', 'warning', 'note'].map(
    (level) => findings.filter(({ result }) => result === level).length,
  );
  if (options.json) {
    console.log(jsonLine({ version: VERSION, findings, failures, warnings }));
  } else {
    for (const { check, result, message, cure } of findings) {
      const [colour, mark] = MARKS[result];
      console.log(paint(colour, mark.padEnd(MARK_WIDTH)) + check.padEnd(CHECK_WIDTH) + printable(message));
      for (const line of cure)
        console.log(
          ' '.repeat(MARK_WIDTH + CHECK_WIDTH + 2) + paint(line.startsWith('#') ? 'dim' : 'bold', printable(line)),
        );
    }
    const totals = [
      count(failures, 'failure'),
      count(warnings, 'warning'),
      ...(notes > 0 ? [count(notes, 'note')] : []),
    ];
    console.log(`\nremaki ${VERSION}: ${failures + warnings + notes === 0 ? 'all is well' : totals.join(', ')}.`);
  }
  return failures > 0 ? 1 : 0;
};
