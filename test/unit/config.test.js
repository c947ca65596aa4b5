import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { chooseFolder, existingFolder, readFolder } from '../../dist/src/config/folder.js';
import { globMatcher } from '../../dist/src/config/syntax/glob.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { keyCode } from '../../dist/src/keys/names.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { folderWith } from '../support/run-remaki.js';

const load = (files) =>
  new ConfigLoader().load(
    Object.entries(files).map(([name, content]) => ({ name, path: name, content: Buffer.from(content) })),
  );
const firstAction = (catalog) => catalog.configs[0].profiles[0].bindings[0].action;

test('the folder is the flag, then each variable, then the first that exists', (t) => {
  const home = folderWith(t, { '.config/makima/a.toml': '', '.config/makita/a.toml': '', 'xdg/makima/a.toml': '' });
  const chosen = (flag, env) => {
    const choice = chooseFolder(flag, { home }, env);
    return choice.isExplicit ? choice.candidates[0] : existingFolder(choice);
  };
  const env = {
    REMAKI_CONFIG: '/remaki',
    MAKITA_CONFIG: '/makita',
    MAKIMA_CONFIG: '~/makima',
    XDG_CONFIG_HOME: join(home, 'xdg'),
  };
  assert.equal(chosen('/flag', env), '/flag');
  for (const expected of [
    '/remaki',
    '/makita',
    join(home, 'makima'),
    join(home, 'xdg/makima'),
    join(home, '.config/makita'),
  ]) {
    assert.equal(chosen(undefined, env), expected);
    delete env[Object.keys(env)[0]];
  }
  mkdirSync(join(home, '.config/remaki'));
  assert.equal(chosen(undefined, {}), join(home, '.config/remaki'));
});

test('only *.toml is read, dotfiles are skipped and symlinks followed', (t) => {
  const folder = folderWith(t, { 'A.toml': 'a', '.B.toml': '', 'C.toml~': '', 'store/D': 'd' });
  symlinkSync('store/D', join(folder, 'D.toml'));
  assert.deepEqual(
    readFolder(folder).map(({ name, content }) => [name, String(content)]),
    [
      ['A.toml', 'a'],
      ['D.toml', 'd'],
    ],
  );
});

const TEXT = '# café\n[commands]\nKEY_A = "echo é"\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
for (const [name, bytes] of Object.entries({
  'a byte-order mark': `\uFEFF${TEXT}`,
  CRLF: TEXT.replaceAll('\n', '\r\n'),
  'UTF-16LE': utf16(`\uFEFF${TEXT}`),
  'UTF-16BE': utf16(`\uFEFF${TEXT}`).swap16(),
  'UTF-16 with no mark': utf16(TEXT),
})) {
  test(`a file with ${name} means the same`, () => {
    const catalog = load({ 'K.toml': bytes });
    assert.deepEqual([catalog.diagnostics, firstAction(catalog).onPress], [[], ['echo é']]);
  });
}

test('Latin-1 is accepted in a comment, and never guessed at in a value', () => {
  assert.deepEqual(firstAction(load({ 'K.toml': Buffer.from('# café\n[remap]\nKEY_A = "KEY_B"', 'latin1') })).codes, [
    keyCode('KEY_B'),
  ]);
  const [{ line, cure }] = load({ 'K.toml': Buffer.from(TEXT, 'latin1') }).diagnostics;
  assert.deepEqual([line, cure], [3, 'Save the file as UTF-8.']);
});

const nested = (depth) => `${'{ oneshot = '.repeat(depth)}"KEY_B"${' }'.repeat(depth)}`;
for (const [text, severity, line, words] of [
  ['[remap]\nKEY_A = "KEY_B"\nKEY_CAPLOCK = "KEY_B"', 'error', 3, /KEY_CAPSLOCK/],
  ['[remap]\nKEY_A = [\n  "KEY_B",\n  "KEY_CTRL",\n]', 'error', 4, /KEY_LEFTCTRL/],
  ['[remap]\nKEY_A = "KEY_B"\n\n[comands]', 'warning', 4, /commands/],
  ['[settings]\nGRAB_DEVIC = true', 'warning', 2, /GRAB_DEVICE/],
  ['[settings]\nLSTICK_DEADZONE = "200"', 'error', 2, /from 0 to 128/],
  ['[remap]\nLSTICK_UP = "KEY_W"', 'warning', 2, /LSTICK = "bind"/],
  ['[movements]\nKEY_A = "CURSOR_UP"', 'warning', 2, /CURSOR_SPEED/],
  ['[settings]\nRSTICK = "cursor"', 'warning', 2, /RSTICK_SENSITIVITY/],
  ['[commands]\nKEY_A = "x"\n[remap]\nKEY_A = "KEY_B"', 'warning', 2, /line 4, which wins/],
  ['\n[rubies]\nKEY_A = "x"', 'warning', 2, /\[scripts\]/],
  ['[remap]\nKEY_A = { tap = "KEY_A", hold = "KEY_B", timout = 5 }', 'error', 2, /timeout/],
  ['[remap]\nKEY_A = { layer = "nva" }\n[layers.nav]', 'error', 2, /no layer called "nva".*nav/],
  ['[remap]\nKEY_J+KEY_K = "KEY_ESC"', 'error', 2, /in quotes/],
  ['[remap]\nKEY_A = “KEY_B”', 'error', 2, /curly quotes/],
  ['[scripts]\nKEY_A = "../../x"', 'error', 2, /not a file in scripts/],
  ['[scripts]\n"*" = { keys = "KEY_A" }', 'error', 2, /only a script/],
  [`[remap]\nKEY_A = ${nested(17)}\nKEY_B = ${nested(16)}`, 'error', 2, /more than 16 deep/],
]) {
  test(`${severity} on line ${line}: ${words.source}`, () => {
    const { diagnostics } = load({ 'K.toml': text });
    assert.deepEqual(
      diagnostics.map((found) => [found.severity, found.file, found.line, found.source]),
      [[severity, 'K.toml', line, text.split('\n')[line - 1]]],
    );
    assert.match(`${diagnostics[0].message} ${diagnostics[0].cure}`, words);
  });
}

test('broken TOML has a line and a column, and costs that file alone', () => {
  const catalog = load({ 'A.toml': '[remap]\nKEY_A = KEY_B', 'USB Keyboard.toml': '[remap]\nKEY_A = "KEY_B"' });
  assert.deepEqual(
    catalog.diagnostics.map(({ file, line, column }) => [file, line, column]),
    [['A.toml', 2, 9]],
  );
  assert.equal(catalog.configFor(FIXTURES.keyboard).profiles[0].bindings.length, 1);
});

test('what is too large, or no regular file, is refused by name and the rest works', (t) => {
  const folder = folderWith(t, {
    'big.toml': '#'.repeat(2 ** 20 + 1),
    'fits.toml': '#'.repeat(2 ** 20),
    'folder.toml/x': '',
  });
  execFileSync('mkfifo', [join(folder, 'pipe.toml')]);
  symlinkSync('nowhere', join(folder, 'dangling.toml'));
  const catalog = new ConfigLoader().load(readFolder(folder));
  assert.deepEqual(
    catalog.files.map(({ name }) => name),
    ['fits.toml'],
  );
  assert.match(
    catalog.diagnostics.map(({ message }) => message).join('\n'),
    /limit is 1 MiB\n.*does not exist\n.*a folder.*\n.*a FIFO/,
  );
  const crowded = folderWith(t, Object.fromEntries(Array.from({ length: 2001 }, (_, index) => [`${index}.toml`, ''])));
  assert.throws(() => readFolder(crowded), /limit is 2,000/);
});

test('globs take slashes, brackets and line breaks in a title as plain text', () => {
  for (const [pattern, text, expected] of [
    ['*YouTube*', 'AC/DC\n(live) | youtube', true],
    ['a (1)', 'a (1)', true],
    ['a (1)', 'a 1', false],
    ['{foot,kitty}', 'kitty', true],
    ['f??t', 'foot', true],
    ['*', '', true],
    ['.*', 'vim', false],
    ['!a', 'b', false],
    ['~/src/*', '~/src/a/b', true],
  ])
    assert.equal(globMatcher([pattern])(text), expected, `${pattern} on ${text}`);
});
