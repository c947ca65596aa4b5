// The pads of OUTPUT_PAD as a game sees them, through the real libSDL2.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { listNodes, readInfoFromSysfs } from '../../dist/src/linux/sysfs.js';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { DUALSENSE_NAME, plugDualSense } from '../support/dualsense.js';
import { skipWithoutSdl, startGame } from '../support/sdl.js';

const MEMBER = '[settings]\nOUTPUT_PAD = 1';
const KEYBOARD = '[remap]\nw = "LSTICK_UP"\nspace = "PAD_SOUTH"\n[settings]\nOUTPUT_PAD = 2';
/** A press and a release on a DualShock 4, and what SDL must make of the press. */
const CONTROLS = [
  ...Object.entries({
    a: 'SOUTH',
    b: 'EAST',
    x: 'WEST',
    y: 'NORTH',
    leftshoulder: 'TL',
    rightshoulder: 'TR',
    back: 'SELECT',
    start: 'START',
    guide: 'MODE',
    leftstick: 'THUMBL',
    rightstick: 'THUMBR',
  }).map(([name, button]) => [`+BTN_${button}`, `-BTN_${button}`, [name]]),
  ['ABS_HAT0Y=-1', 'ABS_HAT0Y=0', ['dpup']],
  ['ABS_HAT0Y=1', 'ABS_HAT0Y=0', ['dpdown']],
  ['ABS_HAT0X=-1', 'ABS_HAT0X=0', ['dpleft']],
  ['ABS_HAT0X=1', 'ABS_HAT0X=0', ['dpright']],
  ...Object.entries({ leftx: 'X', lefty: 'Y', rightx: 'RX', righty: 'RY' }).flatMap(([name, axis]) => [
    [`ABS_${axis}=0`, `ABS_${axis}=128`, [`${name} -100%`]],
    [`ABS_${axis}=192`, `ABS_${axis}=128`, [`${name} 50%`]],
  ]),
  ['ABS_Z=255 +BTN_TL2', 'ABS_Z=0 -BTN_TL2', ['lefttrigger 100%']],
  ['ABS_RZ=102 +BTN_TR2', 'ABS_RZ=0 -BTN_TR2', ['righttrigger 40%']],
];

const nodeOf = (number) => listNodes().find((node) => readInfoFromSysfs(node).phys === `remaki/pad${number}`);

function inUse({ buttons, axes }) {
  const tilts = Object.entries(axes).map(([name, value]) => [name, Math.round(value / 3276.7) * 10]);
  return [...buttons, ...tilts.filter(([, percent]) => percent !== 0).map(([name, percent]) => `${name} ${percent}%`)];
}

test(
  'a game sees an Xbox 360 pad that rumbles, and that outlives its members',
  { skip: skipWithoutSdl() },
  async (t) => {
    const files = {
      [fileFor('dualshock4')]: MEMBER,
      [`${DUALSENSE_NAME}.toml`]: MEMBER,
      [fileFor('keyboard')]: KEYBOARD,
    };
    const daemon = await Daemon.start(t, files);
    const [first, second] = [nodeOf(1), nodeOf(2)];
    const game = startGame(t, { SDL_JOYSTICK_HIDAPI: '0', SDL_GAMECONTROLLER_IGNORE_DEVICES: '0x054c/0x09cc' });
    async function sees(node, expected) {
      let seen;
      const check = async () => isDeepStrictEqual((seen = inUse(await game.pad(node))), expected);
      await daemon.until('the game to see it', check, 3000).catch(() => assert.deepEqual(seen, expected));
    }
    const { isController, guid } = await daemon.until('the game to find the pad', () => game.pad(first));
    assert.deepEqual([isController, guid.slice(8)], [true, '5e0400008e02000014010000']);

    const pad = plugFixture(t, 'dualshock4', { effects: [], maxEffects: 0 });
    const keyboard = plugFixture(t, 'keyboard');
    await daemon.attached(pad);
    await daemon.attached(keyboard);
    assert.deepEqual(daemon.outputs.named(pad.info.name), [], 'it needs no clone');
    for (const [press, release, expected] of CONTROLS) {
      pad.play(press);
      await sees(first, expected);
      pad.play(release);
      await sees(first, []);
    }
    assert.equal(await game.pad(pad.node), undefined, "the manual's hint hides the real pad");
    keyboard.play('+KEY_W | +KEY_SPACE');
    await sees(second, ['a', 'lefty -100%']);
    await sees(first, []);

    // The effect is uploaded before there is anything to rumble, and each member that comes later must get it.
    assert.equal(await game.rumble(first, 0x1000, 0x1000, 10), true);
    const members = [plugDualSense(t, { serial: 1 }), plugDualSense(t, { serial: 2 })];
    await daemon.until('both members', async () => (await daemon.status()).devices.length >= 4);
    assert.equal(await game.rumble(first, 0xc000, 0x4000, 2000), true);
    const rumbles = ({ motors }) => motors.some(({ strong, weak }) => strong === 0xc0 && weak === 0x40);
    await daemon.until('the motors to run', () => members.every(rumbles), 5000);

    members[0].report({ x: 255, cross: true });
    await sees(first, ['a', 'leftx 100%']);
    await members[0].unplug();
    await sees(first, []);

    rmSync(join(daemon.folder, fileFor('keyboard')));
    await daemon.ask('reload');
    await daemon.until('the second pad to go', async () => (await game.pad(second)) === undefined);
    assert.equal(nodeOf(1), first);
    pad.play('+BTN_EAST');
    await sees(first, ['b']);
  },
);
