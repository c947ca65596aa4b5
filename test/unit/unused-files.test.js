// Files that have no effect, and how the user hears of them.
import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { test } from 'node:test';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { unmatchedFiles } from '../../dist/src/config/review/unmatched.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { folderWith, remaki } from '../support/run-remaki.js';

const CONFIG = '[remap]\na = "b"\n';
const load = (files) =>
  new ConfigLoader().load(
    Object.entries(files).map(([name, content]) => ({ name, path: name, content: Buffer.from(content) })),
  );
const empty = (...names) => load(Object.fromEntries(names.map((name) => [name, ''])));
const quoted = (text) => /"([^"]*)"[^"]*$/.exec(text)?.[1];

test('check names what looks like a config but is not read, and nothing else', (t) => {
  const meant = ['A.TOML', 'B.toml.txt', 'C', 'D.tml', 'E.conf', 'F.toml ', 'keyboards/deep/G.toml', 'H:firefox.toml'];
  const aside = ['A.toml.bak', 'A.toml~', '.A.toml.swp', 'README.md', 'old/A.toml', 'scripts/data.toml', '.git/a.toml'];
  const folder = folderWith(t, {
    ...Object.fromEntries([...meant, ...aside, 'used/a.toml', 'used/spare.toml', 'nav'].map((name) => [name, CONFIG])),
    'Main.toml': '[settings]\nINCLUDE = ["used/a.toml", "nav"]',
    'notes.txt': 'Buy a keyboard.',
    'pictures/a.png': '',
  });
  const { status, stdout } = remaki(['check', '--json', folder]);
  const warnings = JSON.parse(stdout).problems.filter(({ severity }) => severity === 'warning');
  assert.deepEqual(warnings.map(({ file, cure }) => `${basename(file)} > ${quoted(cure)}`).sort(), [
    'A.TOML > A.toml',
    'B.toml.txt > B.toml',
    'C > C.toml',
    'D.tml > D.toml',
    'E.conf > E.toml',
    'F.toml  > F.toml',
    'H:firefox.toml > H::firefox.toml',
    'keyboards > keyboards/deep/G.toml',
  ]);
  assert.equal(status, 0);
  assert.match(remaki(['check', '-c', folder, `${folder}/A.TOML`]).stdout, /A.TOML: warning: this file is ignored/);
});

test('an ignored file is not to be renamed over one that is in use', (t) => {
  const folder = folderWith(t, { 'A.toml': CONFIG, 'A.toml.txt': CONFIG });
  assert.match(remaki(['check', folder]).stdout, /A.toml.txt: warning: .*\n +Move its lines into "A.toml"/);
});

test('a misnamed file is given its right name', () => {
  const devices = [FIXTURES['laptop-keyboard'], FIXTURES.mouse, FIXTURES.xbox, FIXTURES.switches];
  const [keyboard, mouse, pad] = devices.map(({ name }) => name);
  for (const [name, right] of [
    ['Keybord.toml', `${keyboard}.toml`],
    ['USB Opticl Mouse::foot.toml', `${mouse}::foot.toml`],
    ['config-Pad.toml', `${pad}.toml`],
    [`config-${mouse}::foot.toml`, `${mouse}::foot.toml`],
    [`${mouse} (1).toml`, `${mouse}.toml`],
    [`${mouse.replaceAll(' ', '_')}.toml`, `${mouse}.toml`],
    [`${mouse}:Google Chrome:1.toml`, `${mouse}::Google Chrome::1.toml`],
    [`${mouse}.toml.toml`, `${mouse}.toml`],
    ['Unplugged:2.toml', 'Unplugged::2.toml'],
  ]) {
    const { misnamed } = unmatchedFiles(empty(name), devices);
    assert.equal(quoted(misnamed[0]?.cure), right, name);
  }
  assert.match(empty('USB\u00a0Keyboard.toml').diagnostics[0].message, /no-break space/);
});

test('a file whose device is away is only noted, with the nearest device', () => {
  const catalog = load({
    'HID 046d:c52b.toml': '',
    'Odd:name.toml': '',
    'Wacom Pen.toml': '[settings]\nINCLUDE = "shared.toml"',
    'shared.toml': '',
    'Mice.toml': '[match]\nname = "*Opticl Mouse"',
    'Keys.toml': '[match]\nkind = "keyboard"',
  });
  const { misnamed, unplugged } = unmatchedFiles(catalog, [{ ...FIXTURES.keyboard, name: 'Odd:name' }, FIXTURES.mouse]);
  assert.deepEqual(misnamed, []);
  assert.deepEqual(
    unplugged.map(({ file }) => file),
    ['HID 046d:c52b.toml', 'Mice.toml', 'Wacom Pen.toml'],
  );
  assert.equal(quoted(unplugged[1].message), FIXTURES.mouse.name);
});

test('of two files with the same [match], the loser is named, and the winner stays', () => {
  const catalog = load({
    'kb.toml': '[match]\nkind = "keyboard"\nname = ["USB*", "x"]',
    'kb (copy).toml': '[match]\nNAME = ["x", "usb*"]\nkind = ["keyboard"]',
    'other.toml': '[match]\nkind = "keyboard"',
    'other::a.toml': '[match]\napp = "foot"',
    'other::a::1.toml': '[match]\napp = "foot"',
    'other::b.toml': '[match]\napp = "foot"',
  });
  assert.deepEqual(
    catalog.diagnostics.map(({ severity, file, message }) => [severity, file, quoted(message)]),
    [
      ['warning', 'kb.toml', 'kb (copy).toml'],
      ['warning', 'other::b.toml', 'other::a.toml'],
    ],
  );
  assert.equal(catalog.configFor(FIXTURES.keyboard).files[0].name, 'kb (copy).toml');
});
