// What was released keeps working. test/released holds the samples, and what the released build made of them.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { dispatch } from '../../dist/src/cli/dispatch.js';
import { assertAsReleased, RELEASED } from '../released/compare.js';
import { useEngine } from '../released/program.js';
import { MAIN, PROJECT } from '../support/project.js';
import { skipBecause } from '../support/requirements.js';
import { folderWith, remaki } from '../support/run-remaki.js';
import { xkbUnavailable } from '../support/xkb-desktop.js';

const CONFIG = join(RELEASED, 'config');
const read = (name) => readFileSync(join(RELEASED, name), 'utf8');
const jsonLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

function assertPlays(...words) {
  const { status, stderr } = remaki(['replay', ...words]);
  assert.equal(stderr, '');
  assert.equal(status, 0);
}

test(
  'a config folder with the whole language has no problem, and does what it did',
  { skip: skipBecause(xkbUnavailable) },
  () => {
    const { problems } = JSON.parse(remaki(['check', '--json', CONFIG]).stdout);
    assert.deepEqual(
      problems.filter(({ severity }) => severity !== 'note'),
      [],
    );
    assertPlays('--config', CONFIG, join(RELEASED, 'language.scenario'));
  },
);

test('a scenario with every step of format 1 plays', () => assertPlays(join(RELEASED, 'format.scenario')));

test('every key name means the code that it meant', (t) => {
  const keys = [...read('key-names.txt').matchAll(/(\w+)=(\d+)/g)];
  const scenario = [
    'config Keys.toml',
    'device custom as Keys',
    `  keys ${keys.map(([, , code]) => `CODE_${code}`).join(' ')}`,
    ...keys.map(([, name, code]) => `tap ${name}\nexpect +CODE_${code} -CODE_${code}`),
  ];
  assertPlays(join(folderWith(t, { 'keys.scenario': scenario.join('\n') }), 'keys.scenario'));
});

test('every command takes the flags that it took, and offers their choices', async (t) => {
  const log = t.mock.method(console, 'log', () => undefined);
  for (const [command, flags] of Object.entries(JSON.parse(read('flags.json')))) {
    assert.equal(await dispatch([command, '--help']), 0);
    const help = log.mock.calls.at(-1).arguments[0];
    for (const [flag, value] of flags.map((text) => text.split(' '))) {
      // Only a flag that takes a value takes one that is attached.
      const word = value === undefined ? flag : `${flag}${flag.startsWith('--') ? '=' : ''}1`;
      assert.equal(await dispatch([command, word, '--help']), 0, `${command} ${flag}`);
      if (value?.includes('|')) for (const choice of value.split('|')) assert.ok(help.includes(choice), choice);
    }
  }
});

test('commands print the JSON and give the statuses that they did', (t) => {
  const folder = folderWith(t, {
    'config/Pad.toml': '[remap]\nKEY_A = "KEY_NOPE"',
    'a.scenario': 'scenario One\nconfig USB Keyboard.toml\ndevice keyboard\ntap KEY_A',
  });
  const run = (...words) => remaki(words, { REMAKI_SOCKET: join(folder, 'none') });
  const check = run('check', '--json', '-c', join(folder, 'config'));
  const results = {
    check: JSON.parse(check.stdout.replaceAll(folder, '')),
    replay: jsonLines(run('replay', '--json', '--frames', join(folder, 'a.scenario')).stdout),
    status: JSON.parse(run('status', '--json').stdout),
    statuses: {
      problem: check.status,
      usage: run('check', '--no-such').status,
      noDaemon: run('layout', 'next', '-d', 'Pad').status,
      init: run('init', 'New Pad', '--kind', 'gamepad', '-a', 'mpv', '-c', join(folder, 'new')).status,
      initialised: run('check', join(folder, 'new/New Pad::mpv.toml')).status,
      versionFlag: run('--version').status,
    },
  };
  assertAsReleased('commands', results);
});

test('the pipe filter drops the bounces that it dropped, and counts them alike', () => {
  const frame = (ms, code, value) => [1, ms * 1000, (code << 16) | 1, value].concat([1, ms * 1000, 0, 0]);
  const events = [
    [0, 30, 1],
    [40, 30, 0],
    [45, 30, 1],
    [50, 30, 0],
    [60, 48, 1],
    [61, 48, 0],
    [300, 46, 1],
    [400, 46, 0],
  ];
  // A 64-bit input_event: seconds, microseconds, type and code, value.
  const words = events
    .flatMap((event) => frame(...event))
    .flatMap((word, index) => (index % 4 < 2 ? [word, 0] : [word]));
  const flags = ['-t', '15ms', '--ignore-key', 'KEY_B', '--stats-json', '--log-interval', '0s'];
  const { stdout, stderr } = spawnSync(process.execPath, [MAIN, 'filter', ...flags], {
    input: Uint32Array.from(words),
  });
  const keys = [];
  for (let at = 0; at < stdout.length; at += 24)
    if (stdout.readUInt16LE(at + 16) === 1) keys.push(`${stdout.readUInt16LE(at + 18)}=${stdout.readInt32LE(at + 20)}`);
  assertAsReleased('filter', { keys, statistics: JSON.parse(stderr) }, ['runtime_us']);
});

test("the library's engine gives what it gave", () => assertAsReleased('engine', useEngine()));

test('a program written for the released types still compiles', () => {
  const options = '--noEmit --allowJs --checkJs --strict --skipLibCheck --module nodenext --target es2022 --types node';
  const tsc = [join(PROJECT, 'node_modules/typescript/bin/tsc'), ...options.split(' '), join(RELEASED, 'program.js')];
  const { status, stdout } = spawnSync(process.execPath, tsc, { cwd: PROJECT, encoding: 'utf8' });
  assert.equal(status, 0, stdout);
});
