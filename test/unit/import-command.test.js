import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { MAIN } from '../support/project.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { folderWith, remaki } from '../support/run-remaki.js';
import { shellWords } from '../support/shell.js';

const KEYD = '[ids]\n*\n[main]\ncapslock = esc\n';

test('import writes files that pass check, lists what is lost, and runs nothing', (t) => {
  const folder = folderWith(t);
  const source = folderWith(t, {
    'laptop.conf': `${KEYD}include common\ninclude missing\nf1 = command(touch ${folder}/ran)\n`,
    common: 'a = repeat()\nb = c\n',
  });
  const config = join(folder, 'new');
  const { status, stdout } = remaki(['import', join(source, 'laptop.conf'), '--config', config]);
  assert.equal(status, 0);
  assert.match(stdout, /^NOT IMPORTED common:1: `a = repeat\(\)`: remaki cannot repeat the last key\.$/m);
  assert.match(stdout, /^NOT IMPORTED laptop\.conf:6: `include missing`/m);
  assert.match(stdout, /2 things could not be carried over\. Stop keyd/);
  assert.match(readFileSync(join(config, 'keyd laptop.toml'), 'utf8'), /^# NOT IMPORTED common:1[^]*^b = "c"$/m);
  assert.match(remaki(['check', config]).stdout, /1 file .*no problems/);
  assert.ok(!existsSync(join(folder, 'ran')));
});

test('import writes nothing in a dry run, over a file, or from broken input', (t) => {
  const folder = folderWith(t, {
    'default.conf': KEYD,
    'main.kbd': '(defsrc a)\n(include more.kbd)',
    'more.kbd': '\n(deflayer base (multi a b)',
    'notes.txt': 'hello',
    'empty.conf': '\n',
    'pasted.yml': 'modmap:\n  - remap: { a: b }\n```',
    'taken/keyd::old.toml': '# mine',
  });
  const run = (file, config, ...more) => remaki(['import', join(folder, file), '-c', join(folder, config), ...more]);
  assert.match(run('default.conf', 'new', '--dry-run').stdout, /^==> keyd\.toml <==\n[^]*^capslock = "esc"$/m);
  for (const [{ status, stderr }, message] of [
    [run('default.conf', 'taken'), /keyd::old\.toml exists already, so nothing was written/],
    [run('main.kbd', 'new'), /more\.kbd:2: error: this \( is not closed/],
    [run('notes.txt', 'new'), /does not look like a config[^]*--from/],
    [run('notes.txt', 'new', '--from', 'keyd'), /notes\.txt:1: error: this line is in no section/],
    [run('empty.conf', 'new'), /the file is empty/],
    [run('pasted.yml', 'new'), /pasted\.yml:3: [^]*Markdown fence/],
    [run('absent.conf', 'new'), /absent\.conf: error: the file does not exist/],
  ]) {
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
  assert.ok(!existsSync(join(folder, 'new')));
  assert.deepEqual(readdirSync(join(folder, 'taken')), ['keyd::old.toml']);
});

test('--device names the files, and picks the blocks for that device', (t) => {
  const text =
    'modmap:\n- device: { only: Pedal }\n  remap: { a: b }\n- remap: { a: c }\nkeymap:\n- application: { only: mpv }\n  remap: { q: w }';
  const folder = folderWith(t, { 'config.yml': text });
  remaki(['import', join(folder, 'config.yml'), '-c', join(folder, 'new'), '--device', 'Acme Pedal']);
  assert.deepEqual(readdirSync(join(folder, 'new')), ['Acme Pedal.toml', 'Acme Pedal::mpv.toml']);
  assert.match(readFileSync(join(folder, 'new/Acme Pedal.toml'), 'utf8'), /^#.*\n\n\[remap\]\na = "b"\n$/);
});

const skip = skipBecause(missingPrograms({ script: 'bsdutils' }));

test('with no file, import offers those in the usual places', { skip }, (t) => {
  const root = folderWith(t, { 'kanata/kanata.kbd': '(defsrc a)(deflayer base b)', 'kanata/notes.txt': '' });
  const words = ['import', '--from', 'kanata', '-c', join(root, 'new')];
  const env = { XDG_CONFIG_HOME: root };
  assert.ok(remaki(words, env).stdout.includes(`  remaki import ${root}/kanata/kanata.kbd\n`));
  assert.ok(!existsSync(join(root, 'new')));
  const atTerminal = spawnSync('script', ['-qec', shellWords(process.execPath, MAIN, ...words), '/dev/null'], {
    input: '1\n',
    encoding: 'utf8',
    env: { PATH: process.env.PATH, HOME: '/nonexistent', ...env },
  });
  assert.match(atTerminal.stdout, /1\. .*kanata\.kbd \(kanata\)/);
  assert.match(readFileSync(join(root, 'new/kanata.toml'), 'utf8'), /^a = "b"$/m);
});
