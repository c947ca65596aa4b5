// Virtual devices for tests that run in the guest. Events are [type, code, value].
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { EV_SYN, SYN_REPORT } from '../../dist/src/keys/codes.js';
import { openNode } from '../../dist/src/linux/evdev.js';
import { EventBuffer } from '../../dist/src/linux/events.js';
import { closeFd, systemError } from '../../dist/src/linux/libc.js';
import { createDevice, destroyDevice } from '../../dist/src/linux/uinput.js';

if (!process.env.REMAKI_GUEST)
  throw new Error('This test would type into your desktop. Run it with "node test/run.js kernel".');

export const SYN = [EV_SYN, SYN_REPORT, 0];

/** Writes the events and a SYN_REPORT at once. */
export function writeFrame(fd, ...events) {
  const buffer = new EventBuffer(events.length + 1);
  for (const event of [...events, SYN]) buffer.push(...event);
  const result = buffer.write(fd);
  if (result < 0) throw systemError('write events', -result);
}

const incoming = new EventBuffer(256);

/** Every event that is waiting on an evdev or uinput descriptor. An unplugged device has none. */
export function readEvents(fd) {
  const events = [];
  while (incoming.read(fd) > 0) {
    for (let index = 0; index < incoming.count; index++)
      events.push([incoming.type(index), incoming.code(index), incoming.value(index)]);
  }
  return events;
}

/** Plugs in a device, which is unplugged at the end of the test `t` at the latest. */
export function plug(t, info) {
  const { fd, node } = createDevice(info);
  let plugged = true;
  const unplug = () => {
    if (plugged) destroyDevice(fd);
    plugged = false;
  };
  t.after(unplug);
  return { fd, node, unplug, send: (...events) => writeFrame(fd, ...events) };
}

/** Suspends to RAM and returns after the wake. Only files named suspend*.test.js may: see test/guest/in-memory.js. */
export function suspendGuest() {
  // Long enough that a slow guest is asleep before its alarm rings.
  execFileSync('rtcwake', ['--utc', '--mode', 'mem', '--seconds', '4']);
}

/** Resolves to the first truthy result of `check`. */
export async function eventually(what, check, timeoutMs = 60_000) {
  for (const deadline = performance.now() + timeoutMs; performance.now() < deadline; await sleep(10)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/** Opens a node as another program would, until the end of the test `t`. */
export function listen(t, node) {
  const fd = openNode(node);
  t.after(() => closeFd(fd));
  return fd;
}
