import assert from 'node:assert/strict';
import { chmodSync, readdirSync } from 'node:fs';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import * as C from '../../dist/src/keys/codes.js';
import { readState, setGrab } from '../../dist/src/linux/evdev.js';
import { listNodes } from '../../dist/src/linux/sysfs.js';
import { Daemon, fileFor, NOBODY, openToAllUsers, plugFixture } from '../support/daemon.js';
import { listen, readEvents } from '../support/devices.js';

const A_TO_B = '[remap]\nKEY_A = "KEY_B"';
const count = (text, pattern) => text.split(pattern).length - 1;

describe('one daemon', async () => {
  const daemon = new Daemon({
    [fileFor('keyboard')]: A_TO_B,
    [fileFor('xbox')]:
      '[remap]\nBTN_SOUTH = "KEY_X"\n[commands]\nBTN_EAST = "exit 7"\n[settings]\nLSTICK_SENSITIVITY = 6',
    [fileFor('touchpad')]: '',
    [fileFor('switches')]: '',
  });
  await daemon.started();

  test('a device comes and goes while a key is held on another', async (t) => {
    const keyboard = plugFixture(t, 'keyboard');
    await daemon.attached(keyboard);
    assert.equal(await daemon.answerTo(keyboard, '+KEY_A'), '+KEY_B');
    const pad = plugFixture(t, 'xbox');
    await daemon.attached(pad);
    assert.equal(await daemon.answerTo(pad, '+BTN_SOUTH'), '+KEY_X');
    pad.unplug();
    await daemon.until('the clone to go', () => daemon.outputs.named(pad.info.name).length === 0);
    assert.equal(await daemon.answerTo(keyboard, '-KEY_A'), '-KEY_X -KEY_B');
  });

  test('a device that another program holds gets one line, no clone, and is taken when it is let go', async (t) => {
    daemon.process.kill('SIGSTOP');
    const keyboard = plugFixture(t, 'keyboard');
    const rival = listen(t, keyboard.node);
    setGrab(rival, true);
    daemon.process.kill('SIGCONT');
    await sleep(1000);
    const devicesEverMade = () =>
      Math.max(...readdirSync('/sys/devices/virtual/input').map((name) => Number(name.slice('input'.length))));
    const before = devicesEverMade();
    await sleep(20_000);
    assert.equal(count(daemon.log, 'is grabbed by another program'), 1);
    assert.equal(devicesEverMade(), before);
    assert.deepEqual(daemon.outputs.named(keyboard.info.name), []);
    setGrab(rival, false);
    await daemon.attached(keyboard);
    assert.equal(await daemon.answerTo(keyboard, '+KEY_A | -KEY_A'), '+KEY_B -KEY_B');
  });

  test('Enter, held as the daemon takes the keyboard, goes up for the desktop', async (t) => {
    for (const holdMs of [1000, 5000]) {
      daemon.process.kill('SIGSTOP');
      const keyboard = plugFixture(t, 'keyboard');
      const desktop = listen(t, keyboard.node);
      keyboard.play('+KEY_ENTER');
      daemon.process.kill('SIGCONT');
      const seen = [];
      for (let waited = 0; waited < holdMs; waited += 200) {
        await sleep(200);
        seen.push(...readEvents(desktop));
      }
      keyboard.play('-KEY_ENTER');
      await daemon.attached(keyboard);
      const edges = [...seen, ...readEvents(desktop)].filter(([type, , value]) => type === C.EV_KEY && value !== 2);
      assert.deepEqual(edges, [
        [C.EV_KEY, C.KEY_ENTER, 1],
        [C.EV_KEY, C.KEY_ENTER, 0],
      ]);
      assert.equal(daemon.outputs.words(), '');
      keyboard.unplug();
    }
  });

  test('a held key repeats as often through the daemon as without it', async (t) => {
    const [remapped, plain] = [plugFixture(t, 'keyboard'), plugFixture(t, 'laptop-keyboard')];
    const desktop = listen(t, plain.node);
    await daemon.attached(remapped);
    for (const [key, output] of [
      ['KEY_A', 48],
      ['KEY_S', C.KEY_S],
    ]) {
      for (const keyboard of [remapped, plain]) keyboard.play(`+${key}`);
      await sleep(800);
      for (const keyboard of [remapped, plain]) keyboard.play(`-${key}`);
      const expected = readEvents(desktop).filter(([type, , value]) => type === C.EV_KEY && value === 2).length;
      const repeats = daemon.outputs.take().filter(({ type, value }) => type === C.EV_KEY && value === 2);
      assert.ok(expected > 10);
      assert.ok(Math.abs(repeats.length - expected) <= 1, `${repeats.length} repeats, not ${expected}`);
      assert.deepEqual([...new Set(repeats.map(({ code }) => code))], [output]);
    }
  });

  /** Plays frames while the daemon cannot read them, with enough filler to overflow its queue. */
  async function overflow(device, lost, filler) {
    daemon.process.kill('SIGSTOP');
    await sleep(20);
    device.play(lost);
    for (let round = 0; round < 1500; round++) device.play(filler);
    daemon.process.kill('SIGCONT');
    await sleep(500);
    const [clone] = daemon.outputs.named(device.info.name);
    daemon.outputs.take();
    return readState(clone.fd, device.info);
  }

  test('after SYN_DROPPED, keys and switches stand as on the device', async (t) => {
    const keyboard = plugFixture(t, 'keyboard', { repeats: false, switches: [0] });
    await daemon.attached(keyboard);
    keyboard.play('+KEY_A | +KEY_D');
    const { keys, switches } = await overflow(keyboard, '-KEY_A | +KEY_S | SW_LID=1', 'MSC_SCAN=1');
    assert.deepEqual({ keys, switches }, { keys: [C.KEY_S, 32], switches: [0] });
    assert.match(daemon.log, /"USB Keyboard" overflowed/);
    assert.equal(await daemon.answerTo(keyboard, '-KEY_S | -KEY_D'), '-KEY_S -KEY_D');
  });

  test('after SYN_DROPPED, a stick that came to rest stops the pointer, and a trigger has its value', async (t) => {
    const pad = plugFixture(t, 'xbox');
    await daemon.attached(pad);
    assert.match(await daemon.answerTo(pad, 'ABS_X=32767'), /REL_X/);
    const { axes } = await overflow(pad, 'ABS_X=0 ABS_Z=77', 'ABS_RZ=1 | ABS_RZ=2');
    assert.equal(axes.find(({ code }) => code === C.ABS_Z).value, 77);
    await sleep(100);
    assert.equal(daemon.outputs.words(), '');
  });

  test('after SYN_DROPPED, every touch slot stands as on the device', async (t) => {
    const touchpad = plugFixture(t, 'touchpad');
    await daemon.attached(touchpad);
    const touch = (slot, id, x) =>
      `ABS_MT_SLOT=${slot} ABS_MT_TRACKING_ID=${id} ABS_MT_POSITION_X=${x} ABS_MT_POSITION_Y=${x}`;
    touchpad.play(`${touch(0, 10, 100)} ${touch(1, 11, 200)} +BTN_TOUCH`);
    const lost = `ABS_MT_SLOT=0 ABS_MT_TRACKING_ID=-1 | ABS_MT_SLOT=1 ABS_MT_TRACKING_ID=-1 | ${touch(1, 12, 300)} ${touch(3, 13, 400)}`;
    const clone = await overflow(touchpad, lost, 'ABS_MT_POSITION_X=401 | ABS_MT_POSITION_X=402');
    assert.deepEqual(clone, readState(listen(t, touchpad.node), touchpad.info));
  });

  test('a config that matches every device never reads the virtual ones', async (t) => {
    daemon.write('any.toml', `[match]\nname = "*"\n${A_TO_B}\nKEY_B = "KEY_C"`);
    const keyboard = plugFixture(t, 'laptop-keyboard');
    await daemon.attached(keyboard);
    await sleep(2000);
    const nodes = listNodes().length;
    await sleep(5000);
    assert.equal(listNodes().length, nodes);
    const read = (await daemon.status()).devices.map(({ node }) => node);
    assert.deepEqual(
      read.filter((node) => daemon.outputs.ports.has(node)),
      [],
    );
    daemon.outputs.take();
    assert.equal(await daemon.answerTo(keyboard, '+KEY_A | -KEY_A'), '+KEY_B -KEY_B');
  });

  test('a second instance refuses to start', async () => {
    const second = new Daemon({});
    assert.equal(await second.exited, 75);
    await second.stop();
    assert.match(second.log, /another remaki is already running/);
    assert.ok(daemon.isRunning);
  });

  test('no key was logged', () => assert.doesNotMatch(daemon.log, /KEY_|BTN_/));
  test('it stops with status 0', async () => {
    await daemon.stop();
    assert.equal(await daemon.exited, 0);
  });
});

test('without access to uinput, run says how to mend that and fails', async () => {
  openToAllUsers();
  const daemon = new Daemon({}, NOBODY);
  assert.equal(await daemon.exited, 69);
  await daemon.stop();
  assert.match(daemon.log, /may not open \/dev\/uinput[^]*install\.sh/);
});

test('a node whose permissions arrive late is picked up', async (t) => {
  openToAllUsers();
  chmodSync('/dev/uinput', 0o666);
  t.after(() => chmodSync('/dev/uinput', 0o600));
  const daemon = await Daemon.start(t, { [fileFor('keyboard')]: A_TO_B }, NOBODY);
  const keyboard = plugFixture(t, 'keyboard');
  await sleep(6000);
  assert.equal(count(daemon.log, 'may not be opened by this user'), 1);
  chmodSync(keyboard.node, 0o666);
  await daemon.attached(keyboard);
  assert.equal(await daemon.answerTo(keyboard, '+KEY_A | -KEY_A'), '+KEY_B -KEY_B');
});
