import { close } from 'node:fs';
import { promisify } from 'node:util';
import * as C from '../keys/codes.js';
import type { DeviceInfo } from '../keys/device.js';
import { EventBuffer } from '../linux/events.js';
import { onReadable, type ReadableWatch } from '../linux/poll.js';
import { createDevice } from '../linux/uinput.js';

/** Closing an input device waits for the kernel for tens of milliseconds, so the thread pool does it. */
export async function closeInBackground(fd: number): Promise<void> {
  await promisify(close)(fd).catch(() => undefined);
}

export function writeEvent(fd: number, type: number, code: number, value: number): void {
  const events = new EventBuffer(2);
  events.push(type, code, value);
  events.push(C.EV_SYN, C.SYN_REPORT, 0);
  events.write(fd);
}

/** A uinput device, and what programs write back to it: LEDs and force feedback. */
export class VirtualDevice {
  readonly fd: number;
  readonly node: string;
  private readonly watch: ReadableWatch | undefined;

  constructor(
    readonly info: DeviceInfo,
    onFeedback: (type: number, code: number, value: number, time: number) => void,
  ) {
    ({ fd: this.fd, node: this.node } = createDevice(info));
    if (info.leds.length === 0 && info.effects.length === 0) return;
    const events = new EventBuffer(16);
    this.watch = onReadable(this.fd, () => {
      for (let i = 0, count = events.read(this.fd); i < count; i++)
        onFeedback(events.type(i), events.code(i), events.value(i), events.time(i));
    });
  }

  /** Needs nothing from the input thread, which may be dead. The kernel ignores a release of a key that is up. */
  releaseAllKeys(): void {
    const events = new EventBuffer(this.info.keys.length + 1);
    for (const code of this.info.keys) events.push(C.EV_KEY, code, 0);
    events.push(C.EV_SYN, C.SYN_REPORT, 0);
    events.write(this.fd);
  }

  destroy(): Promise<void> {
    this.watch?.close();
    return closeInBackground(this.fd);
  }
}
