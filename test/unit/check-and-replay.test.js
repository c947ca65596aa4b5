import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { PROJECT } from '../support/project.js';
import { folderWith, remaki } from '../support/run-remaki.js';

test('check prints the file, line, source and cure, and exits 1 on an error', (t) => {
  const folder = folderWith(t, { 'K.toml': '[remap]\nKEY_CAPLOCK = ["KEY_ESC"]' });
  const { status, stdout } = remaki(['check', '--config', folder]);
  assert.equal(status, 1);
  assert.match(
    stdout,
    /K\.toml:2: error: there is no key called KEY_CAPLOCK\n {2}2 \| KEY_CAPLOCK = \["KEY_ESC"\]\n {2}Did you mean KEY_CAPSLOCK/,
  );
});

test('check exits 0 on warnings alone, and has JSON', (t) => {
  const folder = folderWith(t, { 'K.toml': '[settings]\nGRAB = true' });
  const { status, stdout } = remaki(['check', '--json'], { REMAKI_CONFIG: folder });
  const {
    errors,
    warnings,
    files,
    problems: [{ file, line, source }],
  } = JSON.parse(stdout);
  assert.deepEqual(
    [status, errors, warnings, files, file, line, source],
    [0, 0, 1, ['K.toml'], join(folder, 'K.toml'), 2, 'GRAB = true'],
  );
});

test('check names a folder or a script that is missing', (t) => {
  const folder = folderWith(t, { 'K.toml': '[scripts]\nKEY_A = "here"\nKEY_B = "gone"', 'scripts/here.js': '' });
  assert.match(
    remaki(['check', folder]).stdout,
    /^\S*K\.toml:3: error: there is no script scripts\/gone\.js\n.*\n.*\n\n.*1 error/,
  );
  const { status, stdout } = remaki(['check', '--config', join(folder, 'nowhere')]);
  assert.deepEqual([status, /nowhere: error: the folder does not exist/.test(stdout)], [1, true]);
});

test('every example folder passes check with no warning', () => {
  const root = join(PROJECT, 'configs');
  const folders = readdirSync(root, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => join(root, name));
  for (const folder of [root, ...folders]) {
    const { files, problems } = JSON.parse(remaki(['check', '--json', folder]).stdout);
    assert.ok(files.length > 0, folder);
    assert.deepEqual(
      problems.filter(({ severity }) => severity !== 'note'),
      [],
    );
  }
});

test('replay prints what comes out, and exits 1 with the line of a failed expectation', (t) => {
  const scenario = 'device keyboard\ntap KEY_A KEY_S\n';
  const folder = folderWith(t, {
    'USB Keyboard.toml': '[remap]\nKEY_A = "KEY_B"\n[scripts]\nKEY_S = "hello"',
    good: `${scenario}expect +KEY_B -KEY_B script="hello.js"`,
    bad: `${scenario}expect +KEY_C`,
    typo: 'device keyboard\ntapp KEY_A',
  });
  const [good, bad, typo] = ['good', 'bad', 'typo'].map((name) =>
    remaki(['replay', '--config', folder, join(folder, name)]),
  );
  assert.deepEqual([good.status, bad.status, typo.status], [0, 1, 1]);
  assert.match(good.stdout, /\+KEY_B -KEY_B/);
  assert.match(bad.stderr, /bad:3: error: expected \+KEY_C/);
  assert.match(typo.stderr, /typo:2: error: .*\n.*\n.*Did you mean tap/);
});

test('replay lets a macro finish after the last step', (t) => {
  const folder = folderWith(t, {
    'USB Keyboard.toml': '[remap]\nKEY_A = { text = "bc" }\n[settings]\nXKB_LAYOUT = "us"',
    'open-ended': 'device keyboard\ntap KEY_A',
  });
  assert.match(
    remaki(['replay', '--config', folder, join(folder, 'open-ended')]).stdout,
    /\+KEY_B -KEY_B\n.*the next second.*\+KEY_C -KEY_C\n$/,
  );
});

test('replay says so when a scenario has no config', (t) => {
  const steps = 'device keyboard\ntap a';
  const folder = folderWith(t, { bare: steps, own: `config USB Keyboard.toml\n  [remap]\n${steps}` });
  const isHinted = (name, ...flags) => remaki(['replay', ...flags, join(folder, name)]).stdout.includes('--config DIR');
  assert.deepEqual([isHinted('bare'), isHinted('own'), isHinted('bare', '--config', folder)], [true, false, false]);
});

test('the demo moves the cursor, follows the focus and changes the layout', () => {
  const { status, stdout } = remaki(['demo']);
  assert.equal(status, 0);
  assert.match(stdout, /moves 300 px right[^]*types KEY_SPACE[^]*layout 1[^]*types KEY_LEFTCTRL \+ KEY_C/);
});

// With uinput at hand this would start the daemon on the tester's own devices. The guest tests cover a forbidden one.
if (!existsSync('/dev/uinput')) {
  test('without uinput, run fails with the cure, and npm start gives the same cure and then the demo', () => {
    const [run, start] = [remaki([]), remaki(['run', '--or-demo'])];
    assert.deepEqual([run.status, start.status], [69, 0]);
    assert.match(run.stderr, /sudo modprobe uinput/);
    assert.match(start.stdout, /sudo modprobe uinput[^]*remaki demo/);
  });
}
