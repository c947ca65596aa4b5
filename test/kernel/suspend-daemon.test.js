import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { suspendGuest } from '../support/devices.js';

test('after a suspend no key is down, nothing has fired, and remapping goes on', async (t) => {
  const keyboard = plugFixture(t, 'keyboard', { repeats: false });
  const config =
    '[remap]\nKEY_A = "KEY_B"\nKEY_S = "BTN_LEFT"\nKEY_D = { tap = "KEY_X", hold = "KEY_LEFTCTRL", timeout = 0 }';
  const daemon = await Daemon.start(t, { [fileFor('keyboard')]: config });
  await daemon.attached(keyboard);
  assert.equal(await daemon.answerTo(keyboard, '+KEY_A | +KEY_S | +KEY_D'), '+KEY_B +BTN_LEFT');
  suspendGuest();
  await daemon.status();
  assert.deepEqual(daemon.outputs.words().split(' ').sort(), ['-BTN_LEFT', '-KEY_B']);
  assert.equal(
    await daemon.answerTo(keyboard, '+KEY_A | -KEY_A | +KEY_S | -KEY_S'),
    '+KEY_B -KEY_B +BTN_LEFT -BTN_LEFT',
  );
});
