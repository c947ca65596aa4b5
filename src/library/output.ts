import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Writer } from '../devices/writer.js';
import { Leds } from '../devices/leds.js';
import { VirtualDevice } from '../devices/virtual-device.js';
import { KEYBOARD_PORT, POINTER_PORT, SHARED_DEVICES } from '../engine/emit/virtual-devices.js';
import * as C from '../keys/codes.js';
import { declares } from '../keys/device.js';
import { monotonicMs } from '../linux/poll.js';
import { ownPhys } from './devices.js';

/** A virtual keyboard and pointer, and any clones beside them: their frames, their pace and what is held on them. */
export class Output {
  isCapsLockOn = false;
  readonly devices = new Map<number, VirtualDevice>();
  private readonly writer = new Writer();
  private readonly holders = new Map<number, number>();
  private readonly leds = new Leds((isOn) => (this.isCapsLockOn = isOn));
  private openPort: number | undefined;
  private draining: Promise<void> | undefined;

  /** Apart from the constructor, so that `close` can undo a half-done job. */
  createPair(name: string): void {
    const create = (port: number, role: string): void =>
      this.add(
        port,
        new VirtualDevice({ ...SHARED_DEVICES[port], name: `${name} ${role}`, phys: ownPhys() }, this.leds),
      );
    // The keyboard is last, since a change of lights just before a node appears is taken for the kernel's doing.
    create(POINTER_PORT, 'pointer');
    create(KEYBOARD_PORT, 'keyboard');
  }

  add(port: number, device: VirtualDevice): void {
    this.devices.set(port, device);
    this.writer.setPort(port, device.fd);
  }

  /** The first of the given port, the keyboard and the pointer that can send this. */
  portFor(type: number, code: number, preferred = KEYBOARD_PORT): number | undefined {
    return [preferred, KEYBOARD_PORT, POINTER_PORT].find((port) => {
      const device = this.devices.get(port);
      return device !== undefined && declares(device.info, type, code);
    });
  }

  /** Pauses are put only among the events that follow one call of this. */
  startCause(): void {
    this.writer.startCause();
  }

  write(port: number, type: number, code: number, value: number): void {
    if (port !== this.openPort) this.endFrame();
    this.openPort = port;
    this.writer.emit(port, type, code, value);
  }

  /** A key is down for as long as anything holds it. */
  hold(port: number, code: number, change: 1 | -1): void {
    const key = port * C.KEY_COUNT + code;
    const count = (this.holders.get(key) ?? 0) + change;
    if (count === 0) this.holders.delete(key);
    else this.holders.set(key, count);
    if (count === Math.max(change, 0)) this.write(port, C.EV_KEY, code, count);
  }

  endFrame(): void {
    if (this.openPort !== undefined) this.writer.emit(this.openPort, C.EV_SYN, C.SYN_REPORT, 0);
    this.openPort = undefined;
  }

  /** Writes what is due. Returns a promise only if more must wait its turn. */
  flush(): Promise<void> | undefined {
    this.endFrame();
    this.writer.flush();
    if (this.writer.deadline !== Infinity) this.draining ??= this.drain();
    return this.draining;
  }

  /** The keys are up when this returns; the device is gone when it resolves. */
  async remove(port: number): Promise<void> {
    const device = this.devices.get(port);
    if (device === undefined) return;
    this.devices.delete(port);
    this.endFrame();
    this.writer.setPort(port, null);
    device.releaseAllKeys();
    await device.destroy();
  }

  close(): Promise<unknown> {
    return Promise.all([...this.devices.keys()].map((port) => this.remove(port)));
  }

  private async drain(): Promise<void> {
    const { writer } = this;
    do {
      await sleep(Math.max(1, Math.ceil(writer.deadline - monotonicMs())));
      // Timers can follow one another with no reading in between, and this process may be a reader too.
      await nextTurn();
      writer.drain(true);
      writer.flush();
    } while (writer.deadline !== Infinity);
    this.draining = undefined;
  }
}
