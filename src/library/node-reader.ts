import { TrackedState } from '../engine/decode/device-state.js';
import type { InputEvent } from '../engine/core/sink.js';
import * as C from '../keys/codes.js';
import type { DeviceInfo, DeviceState } from '../keys/device.js';
import { monotonicMs, onReadable, type ReadableWatch } from '../linux/poll.js';
import { Reader, type FrameClock } from '../devices/reader.js';

export interface ReaderClient {
  /** Frame ends come too. A key's release or repeat comes only after its press. */
  event(event: InputEvent, time: number): void;
  overflow?(): void;
  gone(): void;
}

/** Reads one node on the event loop, and mends what the kernel drops. The descriptor stays the caller's. */
export class NodeReader {
  state: TrackedState;
  private readonly reader: Reader;
  private readonly clock: FrameClock = { advance: (time) => (this.time = time), interrupt: () => undefined };
  private time = 0;
  private watch: ReadableWatch | undefined;
  private isStopped = false;

  constructor(
    fd: number,
    private readonly info: DeviceInfo,
    private readonly client: ReaderClient,
  ) {
    this.state = new TrackedState(info, undefined);
    this.reader = new Reader(0, fd, info, false);
    this.reader.node = {
      feed: (type, code, value) => this.deliver({ type, code, value }, this.time),
      isGrabbed: false,
      grabLost: () => undefined,
    };
  }

  /** Null if the device has gone, which the client is told. */
  snapshot(): DeviceState | null {
    const state = this.reader.snapshot();
    if (state === null) this.client.gone();
    return state;
  }

  /** What is down already counts as up: if another program holds the grab, its release will never come. */
  startFrom(state: DeviceState): void {
    this.state = new TrackedState(this.info, { ...state, keys: [] });
  }

  resume(): void {
    if (!this.isStopped) this.watch ??= onReadable(this.reader.fd, () => this.read());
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
    const { reader } = this;
    if (this.watch === undefined) return;
    reader.fill();
    if (reader.isGone) return this.client.gone();
    while (reader.hasEvents && !reader.needsResync) reader.feedFrame(this.clock, null);
    const actual = reader.needsResync && !this.isStopped ? this.snapshot() : null;
    if (actual === null) return;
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
