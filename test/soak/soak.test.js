// Each round has 2,000 events over eight devices, a reload, a focus change and an unplug, with bound keys held through them all.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { closeInBackground } from '../../dist/src/devices/descriptors.js';
import * as C from '../../dist/src/keys/codes.js';
import { keyCode } from '../../dist/src/keys/names.js';
import { createDevice } from '../../dist/src/linux/uinput.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { Daemon, fileFor } from '../support/daemon.js';
import { SYN, writeFrame } from '../support/devices.js';
import { SwayStandIn } from '../support/sway-stand-in.js';

const ROUNDS = Number(process.env.ROUNDS);
const EVENTS_PER_ROUND = 2000;
const MOST_PRIVATE_MB = 45;
const BURST_FRAMES = 8;
const KEYS = ['KEY_A', 'KEY_S', 'KEY_D', 'KEY_LEFTALT'];
const BUTTONS = ['BTN_SOUTH', 'BTN_EAST', 'BTN_NORTH', 'BTN_TL'];

/** `counted` is never bound, so each of its events must come out. `bound` keys are pressed and released at random. */
const DEVICES = [
  ['keyboard', C.EV_KEY, keyCode('KEY_Z'), KEYS],
  ['laptop-keyboard', C.EV_KEY, keyCode('KEY_Z'), KEYS],
  ['mouse', C.EV_REL, C.REL_X, ['BTN_LEFT', 'BTN_SIDE']],
  ['xbox', C.EV_ABS, C.ABS_RX, BUTTONS],
  ['dualshock4', C.EV_ABS, C.ABS_RX, BUTTONS],
  ['stadia', C.EV_KEY, keyCode('BTN_START'), BUTTONS],
  ['pen', C.EV_ABS, C.ABS_X, ['BTN_STYLUS']],
  ['touchpad', C.EV_ABS, C.ABS_Y, ['BTN_LEFT']],
].map(([fixture, type, code, bound]) => ({
  fixture,
  info: { ...FIXTURES[fixture], repeats: false },
  counted: { type, code },
  bound,
  sent: 0,
  received: 0,
}));

const ACTIONS = [
  '["KEY_LEFTCTRL", "KEY_C"]',
  '{ tap = "KEY_X", hold = "KEY_LEFTSHIFT", timeout = 30 }',
  '"BTN_RIGHT"',
  '{ oneshot = "KEY_LEFTMETA", timeout = 30 }',
  '{ macro = ["KEY_1", "KEY_2"], repeat = 20 }',
  '{ layer = "one" }',
  '{ move = "CURSOR_UP" }',
  '{ layout = "next" }',
  '{ taps = ["KEY_3", "KEY_4"], timeout = 30 }',
];

function config({ bound }, variant) {
  const bindings = (shift) =>
    bound.map((key, index) => `${key} = ${ACTIONS[(variant + shift + index) % ACTIONS.length]}`).join('\n');
  return `[remap]\n${bindings(0)}\n[layers.one]\n${bindings(4)}\n[settings]\nCURSOR_SPEED = 5\n`;
}

test(`${ROUNDS} rounds`, async (t) => {
  const dice = fc.sample(fc.noBias(fc.nat()), { seed: 1, numRuns: 10_007 });
  let rolls = 0;
  const pick = (list) => list[dice[rolls++ % dice.length] % list.length];
  const sway = new SwayStandIn(join(mkdtempSync('/run/sway-'), 'socket'));
  const files = DEVICES.flatMap((device) =>
    ['', '::1', '::app'].map((suffix, variant) => [fileFor(device.fixture, suffix), config(device, variant)]),
  );
  const daemon = await Daemon.start(t, Object.fromEntries(files), { args: [], env: { SWAYSOCK: sway.path } });
  const byName = new Map(DEVICES.map((device) => [device.info.name, device]));
  let events = 0;

  async function plugIn(device) {
    Object.assign(device, createDevice(device.info), { down: new Set(), step: 0 });
    await sleep(250);
    await daemon.attached(device);
  }

  function count() {
    for (const { port, type, code, value } of daemon.outputs.take()) {
      assert.ok(type !== C.EV_SYN || code !== C.SYN_DROPPED, 'the test fell behind its own reading');
      const device = byName.get(port.info.name);
      if (device?.counted.type === type && device.counted.code === code && value !== 2) device.received++;
    }
  }

  function toggle(device, key) {
    const isDown = !device.down.delete(key) && device.down.add(key) !== undefined;
    writeFrame(device.fd, [C.EV_KEY, keyCode(key), Number(isDown)]);
    events += 2;
  }

  function burst(device) {
    const { type, code } = device.counted;
    const frames = Array.from({ length: BURST_FRAMES }, () => [
      [type, code, (++device.step % 2) * (type === C.EV_KEY ? 1 : 50) + (type === C.EV_KEY ? 0 : 10)],
      SYN,
    ]);
    writeFrame(device.fd, ...frames.flat().slice(0, -1));
    device.sent += BURST_FRAMES;
    events += 2 * BURST_FRAMES;
  }

  async function letGoAndCheck(round) {
    for (const device of DEVICES) for (const key of [...device.down]) toggle(device, key);
    await daemon
      .until(
        `every key to be up and every event to be out in round ${round}`,
        () => {
          count();
          return daemon.outputs.keysDown.length === 0 && DEVICES.every(({ sent, received }) => sent === received);
        },
        5000,
      )
      .catch((error) =>
        assert.fail(
          `${daemon.outputs.keysDown} down; ${DEVICES.map(({ sent, received }) => sent - received)} missing. ${error.message.slice(0, 200)}`,
        ),
      );
  }

  const usage = () => ({
    descriptors: readdirSync(`/proc/${daemon.process.pid}/fd`).length,
    privateMb: Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${daemon.process.pid}/status`, 'utf8'))[1]) / 1024,
  });

  for (const device of DEVICES) await plugIn(device);
  const samples = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const play = async (share) => {
      while (events < (round - 1 + share) * EVENTS_PER_ROUND) {
        const device = pick(DEVICES);
        if (pick([true, false, false])) toggle(device, pick(device.bound));
        burst(device);
        await sleep(2);
        count();
      }
    };
    await play(1 / 3);
    const edited = pick(DEVICES);
    daemon.write(fileFor(edited.fixture, pick(['', '::1', '::app'])), `${config(edited, round)}# ${round}`);
    await daemon.ask('reload');
    await play(2 / 3);
    sway.focus({ app: round % 2 ? 'app' : 'other' });
    await play(1);
    await letGoAndCheck(round);

    const victim = pick(DEVICES);
    for (const key of victim.bound) toggle(victim, key);
    await sleep(pick([1, 50]));
    await closeInBackground(victim.fd);
    victim.down.clear();
    await daemon.until('the clone to go', () => daemon.outputs.named(victim.info.name).length === 0);
    // An unplug centres the sticks, which is one event more.
    count();
    victim.received = victim.sent;
    await letGoAndCheck(round);
    await plugIn(victim);
    samples.push(usage());
    if (round % 25 === 0) console.log(`round ${round}: ${events} events, ${JSON.stringify(usage())}`);
  }

  assert.doesNotMatch(daemon.log, /overflowed|error/);
  // The first two fifths let the heaps and the compiler settle.
  const peak = (field, fifth) =>
    Math.max(...samples.slice((fifth * ROUNDS) / 5, ((fifth + 1) * ROUNDS) / 5).map((sample) => sample[field]));
  assert.ok(peak('descriptors', 4) <= peak('descriptors', 0), 'descriptors grow');
  assert.ok(
    peak('privateMb', 4) <= peak('privateMb', 2) * 1.1,
    `private memory grows from ${peak('privateMb', 2)} to ${peak('privateMb', 4)} MB`,
  );
  // The figure rises and falls with the collections, so the highest counts.
  console.log(`private memory in the last fifth: up to ${peak('privateMb', 4).toFixed(1)} MB`);
  assert.ok(peak('privateMb', 4) <= MOST_PRIVATE_MB, `private memory is above ${MOST_PRIVATE_MB} MB`);
});
