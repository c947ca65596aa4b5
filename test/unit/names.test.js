import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deviceKinds } from '../../dist/src/keys/device.js';
import { controlCode, controlName, keyCode } from '../../dist/src/keys/names.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';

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
