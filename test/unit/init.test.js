import assert from 'node:assert/strict';
import { chownSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { appStem, deviceStem } from '../../dist/src/cli/shared/file-stem.js';
import { appStarter, deviceStarter } from '../../dist/src/cli/init/starter-text.js';
import { sessionFor } from '../desktop/session.js';
import { startSway, SWAY_PROGRAMS } from '../desktop/sway-session.js';
import { runRemaki, startRemaki } from '../support/command.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { xkbUnavailable } from '../support/xkb-desktop.js';
import { folderWith } from '../support/run-remaki.js';

const AWKWARD = [
  'a/b',
  ' padded ',
  'A::B',
  'ends:',
  '.hidden',
  '',
  '7',
  'two\n[remap]\nlines',
  '\x1b[2J*{a,b}\\"',
  '🎮'.repeat(60),
  'x.toml',
];

/** Compiles the two starters, and checks that they apply to the device and the app. */
function assertSound(info, app, edit = (text) => text) {
  const [device, part] = [deviceStem(info.name), appStem(app)];
  const files = {
    [`${device.text}.toml`]: deviceStarter(info, device),
    [`${device.text}::${part.text}.toml`]: appStarter(info, app, part),
  };
  const names = Object.keys(files);
  assert.ok(
    names.every((name) => /^[^./][^/]*$/.test(name) && Buffer.byteLength(name) < 256),
    names.join(),
  );
  const catalog = new ConfigLoader().load(
    names.map((name) => ({ name, path: name, content: Buffer.from(edit(files[name])) })),
  );
  assert.deepEqual(catalog.diagnostics, []);
  const profiles = [null, { app, instance: '', title: '' }].map(
    (window) => catalog.configFor(info).profilesFor(window)[0],
  );
  assert.deepEqual(
    profiles.map(({ file }) => file),
    names,
  );
  return profiles[0];
}

test(
  'the starter for every fixture has no problem, with its examples off or on, and only a console pad starts with bindings',
  { skip: skipBecause(xkbUnavailable) },
  () => {
    for (const [fixture, info] of Object.entries(FIXTURES)) {
      const isPad = ['dualshock4', 'xbox', 'xbox-bluetooth', 'joycon', 'stadia'].includes(fixture);
      assert.equal(assertSound(info, 'firefox').bindings.length > 0, isPad, fixture);
      const { bindings } = assertSound(info, 'firefox', (text) => text.replace(/^# (?=[\w-]+ = )/gm, ''));
      assert.equal(bindings.length > 0, !['touchpad', 'switches'].includes(fixture), fixture);
    }
  },
);

test('a name that cannot be a file name still gets a file that applies', () => {
  for (const name of AWKWARD) assertSound({ ...FIXTURES.keyboard, name }, name || 'app');
});

test('init makes the folder, never overwrites, and follows a file that has the device by [match]', async (t) => {
  const home = folderWith(t, { 'other/Pads.toml': '[match]\nkind = "gamepad"' });
  const run = (...words) => runRemaki(t, words, { HOME: home, REMAKI_SOCKET: join(home, 'none') });
  const other = ['--kind', 'gamepad', '--config', join(home, 'other')];
  const [first, shadowing, app, unknown] = await Promise.all([
    run('init', 'My Pad', '--kind', 'gamepad'),
    run('init', 'Any Pad', ...other),
    run('init', 'Any Pad', '--app', 'mpv', ...other),
    run('init', 'No Such Device'),
  ]);
  assert.deepEqual(
    [first, shadowing, app, unknown].map(({ status }) => status),
    [0, 1, 0, 1],
  );
  assert.match(shadowing.stderr, /Pads.toml exists already/);
  assert.match(unknown.stderr, /no connected device is called "No Such Device"/);
  assert.deepEqual(readdirSync(join(home, 'other')).sort(), ['Pads.toml', 'Pads::mpv.toml']);
  assert.match((await run('check')).stdout, /1 file in .*\/.config\/remaki: no problems/);

  const broken = folderWith(t, { 'My Pad.toml': 'not [ toml' });
  assert.match((await run('init', 'My Pad', '--kind', 'mouse', '-c', broken)).stderr, /exists already/);
  assert.equal(readFileSync(join(broken, 'My Pad.toml'), 'utf8'), 'not [ toml');
});

test(
  'a bare --app takes the window that is focused next, on Sway',
  { skip: skipBecause(missingPrograms(SWAY_PROGRAMS)) },
  async (t) => {
    const session = sessionFor(t);
    const sway = await startSway(session);
    const meant = await sway.open('org.example.Editor');
    await sway.open('terminal');
    const folder = folderWith(t);
    const env = { ...session.env, REMAKI_SOCKET: join(folder, 'none'), SUDO_UID: String(session.user.uid) };
    chownSync(folder, session.user.uid, session.user.gid);
    const init = startRemaki(t, ['init', 'Keys', '--app', '--kind', 'keyboard', '-c', folder], env);
    await init.says(/Focus the window.*--app "terminal"/);
    await meant.focus();
    assert.equal((await init.ended).status, 0, init.stderr);
    assert.deepEqual(readdirSync(folder).sort(), ['Keys.toml', 'Keys::org.example.Editor.toml']);
    assert.equal(statSync(join(folder, 'Keys.toml')).uid, session.user.uid);
  },
);
