import assert from 'node:assert/strict';
import { readdirSync, readlinkSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import * as C from '../../dist/src/keys/codes.js';
import { isGrabbedByAnother, uploadEffect } from '../../dist/src/linux/evdev.js';
import { listNodes, readInfoFromSysfs } from '../../dist/src/linux/sysfs.js';
import { Daemon } from '../support/daemon.js';
import { listen, readEvents, writeFrame } from '../support/devices.js';
import { DUALSENSE_ADDRESS, DUALSENSE_NAME, GYRO_COUNTS_PER_DEGREE, plugDualSense } from '../support/dualsense.js';
import { gaussianNoise } from '../support/seeded.js';

/** A descriptor can close between the listing and the look. */
function linkOf(path) {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

const nodeNamed = (name) =>
  listNodes().find((node) => readInfoFromSysfs(node).name === name && readInfoFromSysfs(node).uniq !== '');

test("a DualSense under the kernel's own driver is a mouse, rumbles, and keeps its motion sensors and touchpad", async (t) => {
  const config = `[match]\nkind = "gamepad"\nuniq = "${DUALSENSE_ADDRESS}"\n[remap]\nBTN_SOUTH = "BTN_LEFT"\n[settings]\nLSTICK_SENSITIVITY = 13`;
  const daemon = await Daemon.start(t, { 'pad.toml': config });
  const pad = plugDualSense(t);
  const [node, sensors, touchpad] = await Promise.all(
    ['', ' Motion Sensors', ' Touchpad'].map((suffix) =>
      daemon.until(`the node${suffix}`, () => nodeNamed(DUALSENSE_NAME + suffix)),
    ),
  );
  await daemon.attached({ node });
  assert.deepEqual(
    (await daemon.status()).devices.map((device) => device.node),
    [node],
  );
  const [sensorReader, touchReader] = [listen(t, sensors), listen(t, touchpad)];

  // Until the first report the kernel has the sticks in a corner.
  await sleep(100);
  pad.report({});
  await sleep(100);
  assert.doesNotMatch(daemon.outputs.words(), /REL_/);

  pad.report({ x: 255, gyro: [500, 0, 0], touchX: 200 });
  await sleep(300);
  pad.report({ cross: true });
  pad.report({});
  await sleep(10);
  const events = daemon.outputs.take();
  const total = (axis) =>
    events.filter(({ type, code }) => type === C.EV_REL && code === axis).reduce((sum, { value }) => sum + value, 0);
  assert.ok(
    Math.abs(total(C.REL_X) - 300) <= 10 && Math.abs(total(C.REL_Y)) <= 2,
    `moved by ${total(C.REL_X)}, ${total(C.REL_Y)}`,
  );
  assert.deepEqual(
    events.filter(({ type }) => type === C.EV_KEY).map(({ code, value }) => [code, value]),
    [
      [C.BTN_LEFT, 1],
      [C.BTN_LEFT, 0],
    ],
  );
  assert.ok(
    readEvents(sensorReader).some(([type, code, value]) => type === C.EV_ABS && code === C.ABS_RX && value > 0),
  );
  assert.ok(
    readEvents(touchReader).some(([type, code, value]) => type === C.EV_ABS && code === C.ABS_X && value === 200),
  );

  const game = daemon.outputs.named(DUALSENSE_NAME)[0].fd;
  const effect = Buffer.alloc(48);
  effect.writeUInt16LE(C.FF_RUMBLE);
  effect.writeUInt32LE(0x4000c000, 16);
  writeFrame(game, [C.EV_FF, await uploadEffect(game, effect, -1), 1]);
  await daemon.until(
    'the motors to run',
    () => pad.motors.some(({ strong, weak }) => strong === 0xc0 && weak === 0x40),
    5000,
  );
});

test("a DualSense's gyroscope moves the pointer, is read only on request, and is never grabbed", async (t) => {
  const match = '[match]\nid = "054c:0ce6"\nnot_name = "* Touchpad"\n';
  const daemon = await Daemon.start(t, { 'pad.toml': `${match}kind = "gamepad"` });
  const pad = plugDualSense(t);
  const [node, sensors] = await Promise.all(
    ['', ' Motion Sensors'].map((suffix) =>
      daemon.until(`the node${suffix}`, () => nodeNamed(DUALSENSE_NAME + suffix)),
    ),
  );
  await daemon.attached({ node });
  const descriptors = `/proc/${daemon.process.pid}/fd`;
  const isRead = () => readdirSync(descriptors).some((fd) => linkOf(`${descriptors}/${fd}`) === sensors);
  assert.equal(isRead(), false);

  daemon.write('pad.toml', `${match}[settings]\nGYRO = "cursor"`);
  await daemon.until('the sensor to be opened', isRead);
  await sleep(300);
  assert.equal(isGrabbedByAnother(listen(t, sensors)), false);

  // The sensor's clock runs far ahead of the real one, which shows that only the sensor's counts.
  const [bias, noise, stepMs] = [[0.8, -1.9, 0.4], gaussianNoise(), 20];
  let ms = 0;
  async function turn(seconds, rate) {
    for (const end = ms + seconds * 1000; ms < end;) {
      const gyro = rate.map((speed, axis) => (speed + bias[axis] + 0.25 * noise()) * GYRO_COUNTS_PER_DEGREE);
      pad.report({ gyro, ms: (ms += stepMs) });
      await sleep(1);
    }
    await daemon.status();
    const moved = [0, 0];
    for (const { type, code, value } of daemon.outputs.take()) if (type === C.EV_REL) moved[code] += value;
    return moved;
  }
  await turn(3, [0, 0, 0]);
  const [drift, swing] = [await turn(60, [0, 0, 0]), await turn(1, [0, -90, 0])];
  t.diagnostic(`a minute at rest: ${drift} px; 90 degrees: ${swing} px`);
  assert.ok(Math.hypot(...drift) < 5);
  assert.ok(Math.hypot(swing[0] - 90 * 30, swing[1]) <= 0.02 * 90 * 30);

  daemon.write('pad.toml', `${match}kind = "gamepad"`);
  await daemon.until('the sensor to be closed', () => !isRead());
});
