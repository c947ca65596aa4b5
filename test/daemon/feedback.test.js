// What flows the other way: lock lights and rumble.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import * as C from '../../dist/src/keys/codes.js';
import { eraseEffect, readState, uploadEffect } from '../../dist/src/linux/evdev.js';
import { onReadable } from '../../dist/src/linux/poll.js';
import { answerErase, answerUpload, EV_UINPUT, UI_FF_UPLOAD } from '../../dist/src/linux/uinput.js';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { listen, readEvents, writeFrame } from '../support/devices.js';

const NUM_LOCK = 0;
const daemon = new Daemon({ [fileFor('keyboard')]: '', [fileFor('xbox')]: '' });
before(() => daemon.started());
after(() => daemon.stop());

async function plugKeyboard(t) {
  const keyboard = plugFixture(t, 'keyboard');
  await daemon.attached(keyboard);
  // A change right after a hotplug is taken for the kernel's.
  await sleep(50);
  const fd = listen(t, keyboard.node);
  return {
    ...keyboard,
    shows: (leds) =>
      daemon.until(`LEDs ${leds}`, () => String(readState(fd, keyboard.info).leds) === String(leds), 5000),
  };
}

test('lock lights reach the real keyboard, also after a replug', async (t) => {
  const first = await plugKeyboard(t);
  writeFrame(daemon.outputs.named('USB Keyboard')[0].fd, [C.EV_LED, C.LED_CAPSL, 1]);
  await first.shows([C.LED_CAPSL]);
  writeFrame(daemon.outputs.named('remaki virtual keyboard')[0].fd, [C.EV_LED, NUM_LOCK, 1]);
  await first.shows([NUM_LOCK, C.LED_CAPSL]);

  first.unplug();
  await daemon.until('the clone to go', () => daemon.outputs.named('USB Keyboard').length === 0);
  const second = await plugKeyboard(t);
  await second.shows([NUM_LOCK, C.LED_CAPSL]);
  writeFrame(daemon.outputs.named('USB Keyboard')[0].fd, [C.EV_LED, C.LED_CAPSL, 0]);
  await second.shows([NUM_LOCK]);

  // The kernel answers a new keyboard by darkening all the others.
  const third = await plugKeyboard(t);
  await third.shows([NUM_LOCK]);
  await second.shows([NUM_LOCK]);
});

function rumble(strength) {
  const effect = Buffer.alloc(48);
  effect.writeUInt16LE(C.FF_RUMBLE);
  effect.writeUInt16LE(strength, 16);
  return effect;
}

test('rumble reaches the real pad: upload, update, gain, play, stop and erase', async (t) => {
  const pad = plugFixture(t, 'xbox');
  const heard = [];
  const note = (text) => heard.push(text) && 0;
  const watch = onReadable(pad.fd, () => {
    for (const [type, code, value] of readEvents(pad.fd)) {
      if (type === C.EV_FF) note(code === C.FF_GAIN ? `gain ${value}` : `play ${code} ${value}`);
      else if (type === EV_UINPUT && code === UI_FF_UPLOAD)
        answerUpload(pad.fd, value, (effect, id) => note(`upload ${id} ${effect.readUInt16LE(16)}`));
      else if (type === EV_UINPUT) answerErase(pad.fd, value, (id) => note(`erase ${id}`));
    }
  });
  // Another program holds effect 0, so that the pad and its clone number the game's effect differently.
  const other = listen(t, pad.node);
  await uploadEffect(other, rumble(1), -1);
  await daemon.attached(pad);

  const game = daemon.outputs.named(pad.info.name)[0].fd;
  assert.equal(await uploadEffect(game, rumble(1000), -1), 0);
  await uploadEffect(game, rumble(2000), 0);
  for (const [code, value] of [
    [C.FF_GAIN, 30000],
    [0, 3],
    [0, 0],
  ])
    writeFrame(game, [C.EV_FF, code, value]);
  await eraseEffect(game, 0);
  // The kernel stops an effect before it erases it, on the clone and then on the pad.
  assert.deepEqual(
    [...new Set(heard)],
    ['upload 0 1', 'upload 1 1000', 'upload 1 2000', 'gain 30000', 'play 1 3', 'play 1 0', 'erase 1'],
  );
  await eraseEffect(other, 0);
  watch.close();
});
