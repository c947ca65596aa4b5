// What is done alike to real and virtual devices.
import { close } from 'node:fs';
import { promisify } from 'node:util';
import type { InputEvent } from '../engine/core/sink.js';
import * as C from '../keys/codes.js';
import { EventBuffer } from '../linux/events.js';

/** Closing an input device waits for the kernel for tens of milliseconds, so the thread pool does it. */
export async function closeInBackground(fd: number): Promise<void> {
  await promisify(close)(fd).catch(() => undefined);
}

export function writeFrame(fd: number, frame: readonly InputEvent[]): void {
  const events = new EventBuffer(frame.length + 1);
  for (const { type, code, value } of frame) events.push(type, code, value);
  events.push(C.EV_SYN, C.SYN_REPORT, 0);
  events.write(fd);
}

export function writeEvent(fd: number, type: number, code: number, value: number): void {
  writeFrame(fd, [{ type, code, value }]);
}

/** Needs nothing from the thread that pressed them, which may be dead. The kernel ignores a release of a key that is up. */
export function releaseKeys(fd: number, codes: readonly number[]): void {
  writeFrame(
    fd,
    codes.map((code) => ({ type: C.EV_KEY, code, value: 0 })),
  );
}
