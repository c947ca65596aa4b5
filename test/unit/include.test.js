import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Recorder } from '../../dist/src/cli/monitor/recorder.js';
import { readFolder } from '../../dist/src/config/folder.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { ConfigWatch } from '../../dist/src/config/watch/config-watch.js';
import { controlName, keyCode } from '../../dist/src/keys/names.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { folderWith, remaki } from '../support/run-remaki.js';

const MAIN = 'USB Keyboard.toml';
const including = (...paths) => `[settings]\nINCLUDE = ${JSON.stringify(paths)}\n`;
const maps = (from, to) => `[remap]\nKEY_${from} = "KEY_${to}"\n`;
const load = (folder) => new ConfigLoader().load(readFolder(folder));
const profileOf = (catalog) => catalog.configFor(FIXTURES.keyboard).profiles[0];
const written = ({ bindings }) =>
  bindings.map(({ file, line, action }) => `${file}:${line} ${controlName(action.codes[0])}`).sort();
const places = (problems, folder) => problems.map(({ file, line }) => `${relative(folder, file)}:${line}`);
const check = (path) => JSON.parse(remaki(['check', '--json', path]).stdout).problems;

test('bindings, layers and settings lie under the including file, and keep their own file and line', (t) => {
  const catalog = load(
    folderWith(t, {
      [MAIN]: `${including('common/one.toml', 'common/two.toml')}DEBOUNCE = 5\n${maps('A', '1')}[layers.nav]\nKEY_H = "KEY_2"`,
      'common/base.toml': `${maps('B', '0')}KEY_D = "KEY_3"\n[layers.nav]\nKEY_H = "KEY_0"\nKEY_J = "KEY_4"`,
      'common/one.toml': `${including('base.toml')}DEBOUNCE = 9\nCOMBO_TIMEOUT = 70\n${maps('B', '5')}KEY_C = "KEY_0"`,
      'common/two.toml': `${including('../common/base.toml')}${maps('A', '0')}KEY_C = "KEY_6"`,
      'USB Keyboard::foot.toml': '',
    }),
  );
  const [profile, app] = catalog.configFor(FIXTURES.keyboard).profiles;
  assert.deepEqual(catalog.diagnostics, []);
  assert.deepEqual(written(profile), [
    `${MAIN}:5 KEY_1`,
    'common/base.toml:3 KEY_3',
    'common/one.toml:6 KEY_5',
    'common/two.toml:5 KEY_6',
  ]);
  assert.deepEqual(written(profile.layers[0]), [`${MAIN}:7 KEY_2`, 'common/base.toml:6 KEY_4']);
  assert.deepEqual([profile.settings.debounce, app.settings.comboTimeout, app.bindings], [5, 70, []]);
});

test('a mistake is named once, at its own line, and the rest works', (t) => {
  const folder = folderWith(t, {
    [MAIN]: `[settings]\nINCLUDE = [\n"c/a.toml",\n"c/gone.toml",\n]\n${maps('A', '1')}`,
    'Other.toml': including('c/a.toml'),
    'c/a.toml': `${including('b.toml')}${maps('B', 'NOPE')}LSTICK_UP = "KEY_2"\n[scripts]\nKEY_C = "none"`,
    'c/b.toml': including('a.toml'),
  });
  const problems = check(folder);
  assert.deepEqual(places(problems, folder), [`${MAIN}:4`, 'c/a.toml:4', 'c/a.toml:5', 'c/b.toml:2', 'c/a.toml:7']);
  assert.match(problems[3].message, /cycle: c\/a.toml includes c\/b.toml includes c\/a.toml/);
  assert.equal(profileOf(load(folder)).bindings.length, 3);
});

test('a cycle is seen through a symlink, and a linked file finds the neighbours of its target', (t) => {
  const root = folderWith(t, { 'dots/k.toml': including('nav.toml', 'loop/k.toml'), 'dots/nav.toml': maps('A', '1') });
  symlinkSync('.', join(root, 'dots/loop'));
  mkdirSync(join(root, 'config'));
  symlinkSync('../dots/k.toml', join(root, 'config', MAIN));
  const catalog = load(join(root, 'config'));
  assert.deepEqual(written(profileOf(catalog)), ['nav.toml:2 KEY_1']);
  assert.match(catalog.diagnostics.map(({ message }) => message).join('\n'), /^INCLUDE goes round in a cycle.*$/);
});

test("an included file may use its user's layers, wherever it lies and however it is checked", (t) => {
  const usesLayer = '[remap]\nKEY_A = { layer = "nav" }\nKEY_B = "KEY_NOPE"';
  const folder = folderWith(t, {
    [MAIN]: `${including('common.toml', 'sub/more.toml')}[layers.nav]`,
    'common.toml': usesLayer,
    'sub/more.toml': usesLayer,
  });
  for (const [name, expected] of [
    ['.', ['common.toml:3', 'sub/more.toml:3']],
    [MAIN, ['common.toml:3', 'sub/more.toml:3']],
    ['common.toml', ['common.toml:3']],
    ['sub/more.toml', ['sub/more.toml:3']],
  ])
    assert.deepEqual(places(check(join(folder, name)), folder), expected);
});

test('saving an included file reloads its users, and a broken one keeps its last good version', async (t) => {
  const root = folderWith(t, { [`config/${MAIN}`]: including('../far/nav.toml') });
  const choice = { candidates: [join(root, 'config')], isExplicit: true };
  const watch = new ConfigWatch(choice, { line() {}, block() {} }, () => {});
  t.after(() => watch.close());
  const save = async (text, key, problems) => {
    // Past the reloads that follow a start, so that only the watch can notice.
    await sleep(400);
    const before = watch.catalog;
    mkdirSync(join(root, 'far'), { recursive: true });
    writeFileSync(join(root, 'far/nav.toml'), text);
    for (let tries = 0; watch.catalog === before && tries < 1000; tries++) await sleep(20);
    assert.deepEqual(written(profileOf(watch.catalog)), [`../far/nav.toml:2 KEY_${key}`]);
    assert.equal(watch.problems.length, problems);
  };
  await save(maps('A', '1'), '1', 0);
  await save(maps('A', '2'), '2', 0);
  await save('[remap', '2', 1);
});

test('a recording holds the included files, and replays without them', (t) => {
  const root = folderWith(t, { 'far/a.toml': maps('A', '1'), 'config/.b': maps('B', '2'), 'c.toml': maps('C', '3') });
  writeFileSync(join(root, 'config', MAIN), including('../far/a.toml', '.b', join(root, 'c.toml')));
  const live = {
    devices: new Map([[1, { id: 1, info: FIXTURES.keyboard }]]),
    status: { paused: false, devices: [], window: null },
    catalog: load(join(root, 'config')),
  };
  let text = '';
  const recorder = new Recorder(live, (part) => (text += part));
  const event = (type, code, value) => ({ kind: 'input', device: 1, time: 1, type, code, value });
  recorder.records([...['KEY_A', 'KEY_B', 'KEY_C'].map((name) => event(1, keyCode(name), 1)), event(0, 0, 0)]);
  recorder.finish();
  assert.match(text, /^expect \+KEY_1 \+KEY_2 \+KEY_3$/m);
  writeFileSync(join(root, 'c.toml'), '');
  const { status, stderr } = remaki(['replay', join(folderWith(t, { 'r.scenario': text }), 'r.scenario')]);
  assert.deepEqual([status, stderr], [0, '']);
});
