import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { PROJECT } from '../support/project.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { folderWith, remaki } from '../support/run-remaki.js';

const DEMO = join(PROJECT, 'configs/editor-demo');
const skip = skipBecause(missingPrograms({ python3: 'python3' }));
const draw = (folder, ...words) =>
  remaki(['draw', '--config', folder, ...words], { XKB_DEFAULT_LAYOUT: 'us', REMAKI_SOCKET: '/nonexistent' });

/** Read by Python's XML parser: a line for each control, with its classes and its texts, and then each other text. */
function linesOf({ stdout, stderr }) {
  const program = `
import sys, xml.etree.ElementTree as tree
root = tree.parse(sys.stdin.buffer).getroot()
for part in root.findall('{*}g/{*}g'): print(part.get('class'), *filter(None, (t.text for t in part.findall('.//{*}text'))), sep='|')
for text in root.findall('{*}text'): print(text.text)`;
  const read = spawnSync('python3', ['-X', 'utf8', '-c', program], { input: stdout, encoding: 'utf8' });
  assert.equal(read.status, 0, stderr + read.stderr);
  return read.stdout.split('\n');
}

function assertHas(lines, ...wanted) {
  assert.deepEqual(
    wanted.filter((line) => !lines.includes(line)),
    [],
    lines.join('\n'),
  );
}

test('a layer is drawn over what shows through it, with the chords listed', { skip }, () => {
  const lines = linesOf(draw(DEMO, 'usb keyboard', '--layer', 'Nav'));
  assertHas(
    lines,
    'part own|H|←',
    'part inherited|Caps|Esc|Ctrl',
    'part plain|Q',
    'All apps, layer nav',
    'Super + Enter',
    '→ Terminal',
  );
});

test('a pad, a mouse and any other device are told apart by their files alone', { skip }, () => {
  assertHas(linesOf(draw(DEMO, 'x-box::1')), 'part own|South button|Space', 'part own|Left stick|Four buttons');
  assertHas(linesOf(draw(DEMO, 'USB Optical Mouse.toml')), 'part own|Wheel left|Copy', 'Back button + Wheel up');
  assertHas(linesOf(draw(DEMO, 'wacom')), 'part own|Ring clockwise|Wheel down', 'part plain|Button 8');
});

test("makima's sections and included files are drawn, and markup stays text", { skip }, (t) => {
  const folder = folderWith(t, {
    'Mouse <&>.toml': '[commands]\nBTN_SIDE = ["a <b> \\u0001"]\n[settings]\nINCLUDE = "common/more.toml"',
    'common/more.toml': '[remap]\nBTN_MIDDLE = "ctrl-t"',
  });
  assertHas(
    linesOf(draw(folder)),
    'Mouse <&>',
    'part own|Back button|Run a <b> \uFFFD',
    'part inherited|Middle click|Ctrl+T',
  );
});

test('what cannot be drawn is told, with the choices', (t) => {
  const broken = folderWith(t, { 'Keys.toml': '[remap\n' });
  for (const [result, message] of [
    [draw(DEMO), /name the device to draw: .*"USB Keyboard"/],
    [draw(DEMO, 'USB Keybord'), /Did you mean USB Keyboard/],
    [draw(DEMO, 'USB Keyboard', '--layer', 'num'), /no layer "num". Name "nav"/],
    [draw(broken), /Keys.toml:1.*not valid TOML[^]*cannot be drawn/],
  ]) {
    assert.deepEqual([result.status, result.stdout], [1, '']);
    assert.match(result.stderr, message);
  }
});
