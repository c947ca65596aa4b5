// Whether libinput treats a clone as it does a real device. The sources are made through uhid, which libinput takes for hardware.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { listNodes, readInfoFromSysfs } from '../../../dist/src/linux/sysfs.js';
import { Daemon } from '../../support/daemon.js';
import { eventually } from '../../support/devices.js';
import { run, startUdev } from '../../support/udev.js';
import { plugHid } from '../../support/uhid.js';

const bytes = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const flags = '1500 2501 7501 9502 8102 9506 8103';
/** Two buttons, then X and Y as a byte each. */
const MOUSE = bytes(`0501 0902 a101 0509 1901 2902 ${flags} 0501 0930 0931 1581 257f 7508 9502 8106 c0`);
/** The tip and "in range", then X and Y over 10 cm as 16 bits each. */
const PEN = bytes(
  `050d 0902 a101 0920 a100 0942 0932 ${flags} 0501 0930 0931 261027 3500 46e803 6511 550e 7510 9502 8102 c0c0`,
);

/** The lines of `kind` that libinput prints for the node while the reports are played, 4 ms apart. */
async function eventsOf(node, kind, device, reports) {
  const tool = spawn('stdbuf', ['-oL', 'libinput', 'debug-events', '--device', node]);
  let log = '';
  for (const stream of [tool.stdout, tool.stderr]) stream.on('data', (text) => (log += text));
  await eventually('libinput', () => log.includes('DEVICE_ADDED'));
  for (const report of reports) await sleep(4, device.input(report));
  await sleep(1000);
  tool.kill();
  await once(tool, 'exit');
  return log.split('\n').filter((line) => line.includes(kind));
}

test('libinput debounces the clone of a mouse, and smooths that of a pen', async (t) => {
  await startUdev(t);
  const plug = async (name, product, descriptor) => ({
    ...plugHid(t, { name, vendor: 0x1209, product, descriptor }),
    node: await eventually(name, () => listNodes().find((node) => readInfoFromSysfs(node).product === product)),
  });
  const [mouse, pen] = [await plug('Worn Mouse', 0x71, MOUSE), await plug('Pen', 0x72, PEN)];
  const clicks = async (node) =>
    (
      await eventsOf(
        node,
        'POINTER_BUTTON',
        mouse,
        [1, 0, 1, 0].map((buttons) => [buttons, 0, 0]),
      )
    ).length;
  const at = (x) => [0x02, x & 255, x >> 8, 0, 16];
  // The pen leaps to 50 mm, and smoothing makes it lag behind.
  const jump = async (node) => {
    const lines = await eventsOf(node, 'TABLET_TOOL_AXIS', pen, [at(1000), at(1100), at(5000), [0, 0, 0, 0, 0]]);
    return Number(/\s([\d.]+)\*?\//.exec(lines.at(-1))[1]);
  };
  await run('udevadm', 'settle');
  const real = { clicks: await clicks(mouse.node), jump: await jump(pen.node) };
  assert.ok(real.clicks === 2 && real.jump < 30, `the real devices are not filtered: ${JSON.stringify(real)}`);

  const daemon = await Daemon.start(t, { 'all.toml': '[match]\nid = "1209:*"' });
  for (const device of [mouse, pen]) await daemon.attached(device);
  await run('udevadm', 'settle');
  const [mouseClone, penClone] = [mouse, pen].map(
    ({ node }) => daemon.outputs.named(readInfoFromSysfs(node).name)[0].node,
  );
  assert.deepEqual({ clicks: await clicks(mouseClone), jump: await jump(penClone) }, real);
});
