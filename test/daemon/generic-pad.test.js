// A pad that no table knows, under the kernel's hid-generic. Its descriptor is written from the HID usage tables.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { listNodes, readInfoFromSysfs } from '../../dist/src/linux/sysfs.js';
import { runRemaki, startRemaki } from '../support/command.js';
import { Daemon, plugFixture } from '../support/daemon.js';
import { plugHid } from '../support/uhid.js';

const NAME = 'Plain USB Joystick';
const DESCRIPTOR = [
  ...[0x05, 0x01, 0x09, 0x04, 0xa1, 0x01],
  // X, Y, Z and Rz, a byte each.
  ...[0x09, 0x30, 0x09, 0x31, 0x09, 0x32, 0x09, 0x35, 0x15, 0x00, 0x26, 0xff, 0x00, 0x75, 0x08, 0x95, 0x04, 0x81, 0x02],
  // A hat in four bits, then twelve buttons.
  ...[0x09, 0x39, 0x25, 0x07, 0x75, 0x04, 0x95, 0x01, 0x81, 0x42],
  ...[0x05, 0x09, 0x19, 0x01, 0x29, 0x0c, 0x25, 0x01, 0x75, 0x01, 0x95, 0x0c, 0x81, 0x02],
  0xc0,
];

test('with no config, a generic pad is a mouse, a virtual one is left alone, and init --map moves its buttons', async (t) => {
  const daemon = await Daemon.start(t, null);
  assert.match(daemon.log, /built-in default applies: a gamepad is a mouse.*Hold its home button/);
  plugFixture(t, 'xbox');
  const { input } = plugHid(t, { name: NAME, vendor: 0x1209, product: 0x0020, descriptor: DESCRIPTOR });
  const report = ({ x = 128, y = 128, rz = 128, hat = 15, button }) => {
    const bits = hat | (button === undefined ? 0 : 0x10 << button);
    input([x, y, 128, rz, bits & 0xff, bits >> 8]);
  };
  const pad = { play: (state) => [state, {}].forEach(report) };
  const findNode = () => listNodes().find((node) => readInfoFromSysfs(node).name === NAME);
  const node = await daemon.until('its node', findNode);
  await daemon.attached({ node });
  assert.deepEqual(
    (await daemon.status()).devices.map(({ name }) => name),
    [NAME],
  );

  daemon.outputs.take();
  assert.equal(await daemon.answerTo(pad, {}), '');
  assert.equal(await daemon.answerTo(pad, { button: 0 }), '+BTN_LEFT -BTN_LEFT');
  assert.equal(await daemon.answerTo(pad, { button: 6 }), '+BTN_RIGHT -BTN_RIGHT');
  assert.equal(await daemon.answerTo(pad, { hat: 0 }), '+KEY_UP -KEY_UP');
  for (const [tilt, motion] of [
    [{ x: 255 }, /REL_X=\d/],
    [{ rz: 255 }, /REL_WHEEL_HI_RES=-\d/],
  ]) {
    report(tilt);
    await daemon.until('motion', () => motion.test(daemon.outputs.words()));
    await daemon.answerTo(pad, {});
  }

  const mapping = startRemaki(t, ['init', '--map', NAME], daemon.env);
  await mapping.says(/bottom face button \(A/);
  const skip = { button: 2 };
  for (const answer of [skip, { button: 1 }, skip, skip, { x: 255 }, { y: 255 }, ...Array(19).fill(skip)])
    pad.play(answer);
  assert.equal((await mapping.ended).status, 0, mapping.stderr);
  assert.doesNotMatch(daemon.outputs.words(), /BTN_LEFT|BTN_RIGHT|REL_/);
  assert.equal(
    readFileSync(join(daemon.home, '.config/remaki/gamecontrollerdb.txt'), 'utf8'),
    `03000000091200002000000000000000,${NAME},a:b2,b:b1,leftx:a0,lefty:a1,platform:Linux,\n`,
  );
  await daemon.until('the new map', async () => (await daemon.answerTo(pad, skip)) === '+BTN_LEFT -BTN_LEFT');
  assert.match(
    (await runRemaki(t, ['devices'], daemon.env)).stdout,
    /pad map +"Plain USB Joystick", from gamecontrollerdb.txt/,
  );
});
