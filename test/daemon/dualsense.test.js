import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import * as C from '../../dist/src/keys/codes.js';
import { uploadEffect } from '../../dist/src/linux/evdev.js';
import { listNodes, readInfoFromSysfs } from '../../dist/src/linux/sysfs.js';
import { Daemon } from '../support/daemon.js';
import { listen, readEvents, writeFrame } from '../support/devices.js';
import { DUALSENSE_ADDRESS, DUALSENSE_NAME, plugDualSense } from '../support/dualsense.js';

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
