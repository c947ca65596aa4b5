import { TrackedState } from '../engine/decode/device-state.js';
import type { InputEvent } from '../engine/core/sink.js';
import * as C from '../keys/codes.js';
import type { DeviceInfo, DeviceState } from '../keys/device.js';
import { readState } from '../linux/evdev.js';
import { EventBuffer } from '../linux/events.js';
import { monotonicMs, onReadable, type ReadableWatch } from '../linux/poll.js';
import { isGone } from './access.js';

export interface ReaderClient {
  /** Frame ends come too. A key's release or repeat comes only after its press. */
  event(event: InputEvent, time: number): void;
  overflow?(): void;
  gone(): void;
}

const CAPACITY = 256;

/** Reads one node on the event loop, and mends what the kernel drops. The descriptor stays the caller's. */
export class NodeReader {
  state: TrackedState;
  private readonly buffer = new EventBuffer(CAPACITY);
  private watch: ReadableWatch | undefined;
  private isStopped = false;

  constructor(
    private readonly fd: number,
    private readonly info: DeviceInfo,
    private readonly client: ReaderClient,
  ) {
    this.state = new TrackedState(info, undefined);
  }

  /** How the device stands now, with nothing older left to read. */
  snapshot(): DeviceState {
    while (this.buffer.read(this.fd) === CAPACITY);
    return readState(this.fd, this.info);
  }

  /** What is down already counts as up: if another program holds the grab, its release will never come. */
  startFrom(state: DeviceState): void {
    this.state = new TrackedState(this.info, { ...state, keys: [] });
  }

  resume(): void {
    if (!this.isStopped) this.watch ??= onReadable(this.fd, () => this.read());
  }

  /** The kernel keeps the latest events meanwhile. */
  pause(): void {
    this.watch?.close();
    this.watch = undefined;
  }

  stop(): void {
    this.isStopped = true;
    this.pause();
  }

  /** Plays the releases that a device which is gone can no longer send. */
  releaseAll(): void {
    for (const event of this.state.releases()) this.deliver(event, monotonicMs());
  }

  private read(): void {
    const { buffer } = this;
    if (this.watch === undefined) return;
    const count = buffer.read(this.fd);
    if (count < 0) return this.client.gone();
    for (let i = 0; i < count && !this.isStopped; i++) {
      const event = { type: buffer.type(i), code: buffer.code(i), value: buffer.value(i) };
      if (event.type === C.EV_SYN && event.code === C.SYN_DROPPED) return this.resync();
      // Beyond switches lie LEDs and rumble, which are not input.
      if (event.type <= C.EV_SW) this.deliver(event, buffer.time(i));
    }
  }

  private resync(): void {
    let actual: DeviceState;
    try {
      actual = this.snapshot();
    } catch (error) {
      if (!isGone(error)) throw error;
      return this.client.gone();
    }
    this.client.overflow?.();
    const time = monotonicMs();
    for (const event of this.state.differences(actual)) this.deliver(event, time);
  }

  private deliver(event: InputEvent, time: number): void {
    const { type, code, value } = event;
    const { state } = this;
    if (this.isStopped) return;
    if (type === C.EV_KEY && !(value === 2 ? state.keys[code] === 1 : state.setKey(code, value !== 0))) return;
    if (type === C.EV_ABS) state.setAxis(code, value);
    if (type === C.EV_SW) state.switches[code] = Number(value !== 0);
    this.client.event(event, time);
  }
}
