import { setTimeout as sleep } from 'node:timers/promises';
import { EV_LED, EV_SW } from '../keys/codes.js';
import { describeDevice, type DeviceInfo } from '../keys/device.js';
import { readState } from '../linux/evdev.js';
import { EventBuffer } from '../linux/events.js';
import { onReadable, type ReadableWatch } from '../linux/poll.js';
import { createDevice } from '../linux/uinput.js';
import { closeInBackground, releaseKeys, writeFrame } from './descriptors.js';
import { Lights, type Leds } from './leds.js';
import { Rumble } from './rumble.js';

/** What is written to a virtual device before the desktop has opened it is lost. */
export const HEAD_START_MS = 200;
/** Lets the desktop read the last releases before a device goes. */
const LINGER_MS = 50;

/** A uinput device. If it is the clone of `realFd`, the lights and force feedback that programs send to it go there. */
export class VirtualDevice {
  readonly fd: number;
  readonly node: string;
  private readonly lights: Lights;
  readonly rumble: Rumble;
  private readonly watch: ReadableWatch | undefined;

  constructor(
    readonly info: DeviceInfo,
    private readonly leds: Leds,
    realFd: number | null = null,
  ) {
    const real = realFd === null ? undefined : readState(realFd, describeDevice({ name: '' }));
    ({ fd: this.fd, node: this.node } = createDevice(info));
    // A device is born with every switch off. Whoever opens it must not find a closed lid open.
    writeFrame(this.fd, real?.switches.map((code) => ({ type: EV_SW, code, value: 1 })) ?? []);
    this.lights = new Lights(info.leds, this.fd, realFd);
    leds.add(this.lights, real?.leds ?? []);
    this.rumble = new Rumble(this.fd);
    if (realFd !== null) void this.rumble.add(realFd);
    if (info.leds.length === 0 && info.effects.length === 0) return;
    const events = new EventBuffer(16);
    this.watch = onReadable(this.fd, () => {
      for (let i = 0, count = events.read(this.fd); i < count; i++) {
        if (events.type(i) === EV_LED) leds.changed(this.lights, events.code(i), events.value(i), events.time(i));
        else this.rumble.relay(events.type(i), events.code(i), events.value(i));
      }
    });
  }

  releaseAllKeys(): void {
    releaseKeys(this.fd, this.info.keys);
  }

  /** The real device's descriptor must stay open until this resolves. */
  async destroy(): Promise<void> {
    this.leds.remove(this.lights);
    await Promise.all([this.rumble.close(), sleep(LINGER_MS)]);
    this.watch?.close();
    await closeInBackground(this.fd);
  }
}
