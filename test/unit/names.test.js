import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { COMMON_WORDS } from '../../dist/src/keys/common-words.js';
import { deviceKinds } from '../../dist/src/keys/device.js';
import { controlCode, controlName, controlNames, eitherSide, keyCode, shortName } from '../../dist/src/keys/names.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { folderWith, remaki } from '../support/run-remaki.js';

test('names, aliases and numeric codes resolve to the kernel numbers', () => {
  const expected = {
    KEY_A: 30,
    key_a: 30,
    BTN_X: 0x133,
    BTN_NORTH: 0x133,
    BTN_GRIPL: 0x224,
    BTN_GRIPR2: 0x227,
    KEY_SCREENLOCK: 152,
    CODE_704: 704,
    CODE_0x2ff: 767,
    ABS_Z: 0x138,
    CODE_768: undefined,
    CODE_0: undefined,
    KEY_CTRL: undefined,
  };
  for (const [name, code] of Object.entries(expected)) assert.equal(controlCode(name), code, name);
});

test('short names and common words are the same keys, in any case', () => {
  for (const name of controlNames()) assert.equal(controlCode(shortName(name)), controlCode(name), name);
  const expected = { left: 105, Esc: 1, ESCAPE: 1, 1: 2, '102nd': 86, return: 28, del: 111, pgup: 104, super: 125 };
  Object.assign(expected, { win: 125, altgr: 100, lctrl: 29, rshift: 54, ctrl: 29, constructor: undefined });
  for (const [name, code] of Object.entries(expected)) assert.equal(keyCode(name), code, name);
  for (const [word, name] of COMMON_WORDS) {
    assert.equal(controlName(keyCode(word)), name);
    assert.equal(keyCode(`KEY_${word}`), undefined, `${word} hides a name of the kernel's`);
  }
  assert.deepEqual(['Ctrl', 'win', 'lctrl'].map(eitherSide), [[29, 97], [125, 126], undefined]);
});

test('a config and a scenario read short names', (t) => {
  const config = '[remap]\ncapslock = "esc"\nf1 = "ctrl+c"\n1 = "Meta-Shift-2"';
  const scenario = `config USB Keyboard.toml\n${config.replace(/^/gm, '  ')}\ndevice keyboard
tap caps\nexpect +KEY_ESC -KEY_ESC\ntap f1\nexpect +KEY_LEFTCTRL +KEY_C -c -ctrl
press 1\nexpect +KEY_LEFTMETA +KEY_LEFTSHIFT +KEY_2`;
  const { status, stderr } = remaki(['replay', join(folderWith(t, { 'a.scenario': scenario }), 'a.scenario')]);
  assert.deepEqual([status, stderr], [0, '']);
});

test('every key code has a name that leads back to it', () => {
  for (let code = 1; code <= 0x2ff; code++) assert.equal(keyCode(controlName(code)), code);
});

test('each fixture is classified as what it is', () => {
  const kinds = Object.fromEntries(
    Object.entries(FIXTURES).map(([name, device]) => [name, deviceKinds(device).join()]),
  );
  assert.deepEqual(kinds, {
    keyboard: 'keyboard',
    'laptop-keyboard': 'keyboard',
    mouse: 'mouse',
    dualshock4: 'gamepad',
    xbox: 'gamepad',
    'xbox-bluetooth': 'gamepad',
    joycon: 'gamepad',
    stadia: 'gamepad',
    pedals: 'gamepad',
    pen: 'tablet',
    'plain-pen': 'tablet',
    'tablet-pad': 'tablet',
    touchpad: 'touchpad',
    switches: 'other',
  });
});
