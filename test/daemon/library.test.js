import assert from 'node:assert/strict';
import { test } from 'node:test';
import { grab, listDevices, listen, readState } from 'remaki';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { eventually } from '../support/devices.js';
import { closing, deviceOf, grabbedCheck, hears, next, USB } from '../support/library-in-guest.js';

test('beside the daemon, the library comes after the config, whichever started first', async (t) => {
  const keyboard = plugFixture(t, 'keyboard', { phys: 'usb-1/input0', repeats: false });
  const listener = await closing(t, listen(USB));
  const held = await closing(
    t,
    grab(USB, ({ name, value }) => ({ name: { KEY_A: 'KEY_X', KEY_B: 'KEY_C' }[name], value })),
  );
  const daemon = await Daemon.start(t, { [fileFor('keyboard')]: '[remap]\nKEY_A = ["KEY_B"]' });
  await daemon.attached(keyboard);
  await eventually('the grab of its clone', () => held.devices.length === 1);
  const device = deviceOf(keyboard);
  assert.deepEqual(listDevices(USB), [device]);
  await hears(listener, 'added');

  keyboard.play('+KEY_A');
  const [press] = await next(listener, 1);
  assert.deepEqual([press.name, press.device, (await readState(device)).keys], ['KEY_C', device, ['KEY_C']]);
  keyboard.play('-KEY_A');
  await hears(listener, '-KEY_C');

  const later = await closing(
    t,
    grab(USB, ({ name, value }) => ({ name: name === 'KEY_C' ? 'KEY_D' : 'KEY_X', value })),
  );
  keyboard.play('+KEY_A | -KEY_A');
  await hears(listener, '+KEY_D -KEY_D');
  await later.close();
  keyboard.play('+KEY_A');
  await hears(listener, '+KEY_C');
  await daemon.stop();
  await hears(listener, '-KEY_C');
  keyboard.play('-KEY_A');
  await eventually('the grab of the real device', grabbedCheck(t, keyboard));
  keyboard.play('+KEY_A | -KEY_A');
  await hears(listener, '+KEY_X -KEY_X');
});
