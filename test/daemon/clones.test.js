// A clone changes nothing: not for games, not for the radios, and not for those who watch a switch.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import * as C from '../../dist/src/keys/codes.js';
import { axisRange, describeDevice, findAxis } from '../../dist/src/keys/device.js';
import { keyCode } from '../../dist/src/keys/names.js';
import { readInfo, readSwitches } from '../../dist/src/linux/evdev.js';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { listen, plug, readEvents } from '../support/devices.js';
import { skipWithoutSdl, startGame } from '../support/sdl.js';

const HOTKEYS = '[remap]\nKEY_PROG1 = "KEY_F13"\n';
const plugHotkeys = (t, name, switches) => plugFixture(t, 'switches', { name, keys: [keyCode('KEY_PROG1')], switches });

test('clones', async (t) => {
  const daemon = await Daemon.start(t, {
    [fileFor('xbox')]: '[remap]\nBTN_THUMBL = "BTN_C"\nBTN_THUMBR = "BTN_TRIGGER_HAPPY9"\nBTN_MODE = "BTN_STYLUS"',
    'Hinge.toml': HOTKEYS,
  });

  await t.test('SDL finds each button where it was', { skip: skipWithoutSdl() }, async (t) => {
    const pad = plugFixture(t, 'xbox');
    await daemon.attached(pad);
    const game = startGame(t);
    const [clone] = daemon.outputs.named(pad.info.name);
    const places = {
      BTN_SOUTH: 'a',
      BTN_EAST: 'b',
      BTN_NORTH: 'x',
      BTN_WEST: 'y',
      BTN_TL: 'leftshoulder',
      BTN_START: 'start',
    };
    for (const [button, place] of Object.entries(places)) {
      await daemon.answerTo(pad, `+${button}`);
      assert.deepEqual((await game.pad(clone.node)).buttons, [place]);
      await daemon.answerTo(pad, `-${button}`);
    }
    await daemon.answerTo(pad, '+BTN_THUMBL +BTN_THUMBR');
    assert.deepEqual((await game.pad(clone.node)).rawButtons, [pad.info.keys.length]);
    assert.equal((await game.pad(daemon.outputs.named('remaki virtual gamepad')[0].node)).rawButtons.length, 1);
    await daemon.answerTo(pad, '-BTN_THUMBL -BTN_THUMBR');
    assert.match(daemon.log, /:2: .*BTN_C comes from a second pad[^]*:4: .*cannot send BTN_STYLUS/);
  });

  await t.test(
    'a clone is born with its switches set, and the readers of the real device hear each change',
    async (t) => {
      const all = C.codesBetween(0, 0x10).filter((code) => code !== C.SW_RFKILL_ALL);
      const setAll = (value) => all.map((code) => [C.EV_SW, code, value]);
      const switchesIn = (events) => events.filter(([type]) => type === C.EV_SW);
      let atBirth;
      daemon.outputs.onPort = ({ fd }) => (atBirth = sleep(20).then(() => readSwitches(fd)));
      const hinge = plugHotkeys(t, 'Hinge', all);
      hinge.send(...setAll(1));
      const logind = listen(t, hinge.node);
      await daemon.attached(hinge);
      assert.deepEqual(await atBirth, all);
      daemon.outputs.take();

      for (const value of [0, 1]) {
        hinge.send(...setAll(value));
        await sleep(400);
        assert.deepEqual(switchesIn(readEvents(logind)), setAll(value));
        assert.deepEqual(
          switchesIn(daemon.outputs.take().map(({ type, code, value }) => [type, code, value])),
          setAll(value),
        );
        assert.equal(await daemon.answerTo(hinge, '+KEY_PROG1 | -KEY_PROG1'), '+KEY_F13 -KEY_F13');
        assert.deepEqual(readEvents(logind), []);
      }
    },
  );

  await t.test('a radio switch leaves the radios as the user set them, and still works', async (t) => {
    const files = readdirSync('/sys/class/rfkill').map((name) => `/sys/class/rfkill/${name}/soft`);
    // The kernel acts on a switch five times a second at most.
    const radios = () =>
      sleep(500).then(() => files.map((file) => (Number(readFileSync(file, 'utf8')) ? 'off' : 'on')));
    const hotkeys = plugHotkeys(t, 'Radio', [C.SW_RFKILL_ALL]);
    hotkeys.play('SW_RFKILL_ALL=1');
    assert.deepEqual(await radios(), ['on', 'on']);
    writeFileSync(files[0], '1');

    daemon.write('Radio.toml', HOTKEYS);
    await daemon.attached(hotkeys, { grabbed: false });
    assert.equal(await daemon.answerTo(hotkeys, '+KEY_PROG1 | -KEY_PROG1'), '+KEY_F13 -KEY_F13');
    assert.deepEqual(await radios(), ['off', 'on']);
    assert.match(daemon.log, /"Radio" is not grabbed/);

    daemon.write('Radio.toml', `${HOTKEYS}[settings]\nGRAB_DEVICE = true`);
    await daemon.attached(hotkeys);
    assert.deepEqual(await radios(), ['off', 'on']);
    hotkeys.play('SW_RFKILL_ALL=0');
    assert.deepEqual(await radios(), ['off', 'off']);
    hotkeys.play('SW_RFKILL_ALL=1');
    assert.deepEqual(await radios(), ['on', 'on']);
  });
});

test('more touch slots than uinput takes are cut down', (t) => {
  const { node } = plug(t, describeDevice({ name: 'Wall', absolute: [axisRange(C.ABS_MT_SLOT, 0, 65535)] }));
  assert.equal(findAxis(readInfo(listen(t, node)), C.ABS_MT_SLOT).max, 99);
});
