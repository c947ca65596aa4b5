import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { parseScenarios } from '../../dist/src/scenario/parse.js';
import { play } from '../../dist/src/scenario/play.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';
import { MAIN } from '../support/project.js';
import { folderWith } from '../support/run-remaki.js';

const START = `config ${FIXTURES.keyboard.name}.toml\n  [remap]\n  KEY_A = "KEY_B"\ndevice keyboard\n`;

const problemsOf = (text, world = new Simulation()) =>
  play(parseScenarios(text, 'x').scenarios[0], world, { path: 'x' });

test('replay keeps no step that it has played', (t) => {
  const path = join(folderWith(t), 'long.scenario');
  // Kept, these steps would take twice the heap.
  writeFileSync(path, START + `${'tap KEY_A\n'.repeat(10)}expect ${'+KEY_B -KEY_B '.repeat(10)}\n`.repeat(4000));
  const { status, stderr } = spawnSync(process.execPath, ['--max-old-space-size=24', MAIN, 'replay', path], {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
});

test('a line that is too long is refused, with the cure', () => {
  const [{ line, message, cure }] = parseScenarios(`${START}tap${' KEY_A'.repeat(500_000)}`, 'x').diagnostics;
  assert.deepEqual(
    [line, message, cure],
    [5, 'a line may have 200000 characters at most', 'Split it over several steps.'],
  );
});

test('too many events fail one expectation, and the next is judged as usual', async () => {
  const world = new Simulation();
  const batches = [Array(500_001).fill({ effect: 'reload' })];
  world.takeOutputs = () => batches.pop() ?? [];
  const problems = await problemsOf(`${START}expect nothing\nexpect nothing`, world);
  assert.equal(problems.length, 1);
  assert.match(problems[0].cure, /more than 500000 events/);
});

test('failures past the first 50 are summed up', async () => {
  const problems = await problemsOf(START + 'expect +KEY_B\n'.repeat(1000));
  assert.deepEqual(
    problems.slice(49).map(({ message, source }) => [message, source]),
    [
      ['expected +KEY_B', 'expect +KEY_B'],
      ['more than 50 problems', null],
    ],
  );
});
