import type { InputEvent } from '../engine/core/sink.js';
import type { AttachedNode, Engine } from '../engine/engine.js';
import * as C from '../keys/codes.js';
import { findAxis, type DeviceInfo, type DeviceState } from '../keys/device.js';
import { readAxis, readState, readSwitches, setGrab } from '../linux/evdev.js';
import { EventBuffer } from '../linux/events.js';
import { monotonicMs } from '../linux/poll.js';
import { writeFrame } from './descriptors.js';
import type { Trace } from './trace.js';

const CAPACITY = 1024;
/** The SYN_REPORT of a frame that the kernel made, not the device. */
const KERNEL_MADE = 1;
const REPORT = C.SYN_REPORT << 16;
const DROPPED = C.SYN_DROPPED << 16;
const LAST_INPUT_TYPE = C.EV_SW;

/** What a reader needs of the engine, and of the node in it. The library brings its own. */
export type FrameClock = Pick<Engine, 'advance' | 'interrupt'>;
type FedNode = Pick<AttachedNode, 'feed' | 'isGrabbed' | 'grabLost'>;

/** One device's descriptor, and the events read from it that the engine has yet to see. */
export class Reader {
  node: FedNode | null = null;
  isGone = false;
  /** The kernel's queue overflowed, and the engine must be told how the device stands. */
  needsResync = false;
  /** The control thread is dropping our grab, which takes the kernel too long for this thread. */
  isUngrabbing = false;
  isRefused = false;
  private readonly buffer = new EventBuffer(CAPACITY);
  private next = 0;
  private isDiscarding = false;
  private grabbedAt = -Infinity;
  private readonly hasSlots: boolean;

  /** A pipe stands in for a device in the rehearsal, and takes no ioctls. */
  constructor(
    readonly id: number,
    readonly fd: number,
    private readonly info: DeviceInfo,
    private readonly isPipe: boolean,
  ) {
    this.hasSlots = findAxis(info, C.ABS_MT_SLOT) !== undefined;
  }

  get hasEvents(): boolean {
    return this.next < this.buffer.count;
  }

  get nextTime(): number {
    return this.buffer.time(this.next);
  }

  /** Whether the kernel may hold more than was read. */
  get isFull(): boolean {
    return this.buffer.count === CAPACITY;
  }

  fill(): void {
    this.next = 0;
    if (this.buffer.read(this.fd) < 0) this.isGone = true;
  }

  feedFrame(engine: FrameClock, trace: Trace | null): void {
    const { buffer } = this;
    const node = this.node as FedNode;
    const first = this.next;
    let last = first;
    while (last < buffer.count - 1 && buffer.typeAndCode(last) !== REPORT) last++;
    this.next = last + 1;
    if (this.isDiscarding || buffer.typeAndCode(first) === DROPPED) return this.discard(last);

    const time = buffer.time(first);
    if (buffer.value(last) === KERNEL_MADE && this.isOnlyReleases(first, last)) engine.interrupt(this.id);
    engine.advance(time);
    if (time < this.grabbedAt) this.undoLateGrab(node, first, last);
    for (let i = first; i <= last; i++) {
      const typeAndCode = buffer.typeAndCode(i);
      const type = typeAndCode & 0xffff;
      // Beyond switches lie LEDs and rumble: echoes of what we ourselves wrote to the device.
      if (type > LAST_INPUT_TYPE) continue;
      trace?.event('input', this.id, type, typeAndCode >>> 16, buffer.value(i));
      node.feed(type, typeAndCode >>> 16, buffer.value(i));
    }
  }

  /** How the device stands now, with nothing older left to read. Null if it is gone. */
  snapshot(): DeviceState | null {
    do this.fill();
    while (this.isFull);
    this.buffer.count = 0;
    this.needsResync = this.isDiscarding = false;
    return this.isPipe
      ? { keys: [], switches: [], leds: [], axes: [], slots: [] }
      : this.unlessGone(() => readState(this.fd, this.info));
  }

  grab(settle: InputEvent[], restore: InputEvent[]): boolean {
    if (this.isUngrabbing || this.isRefused) return false;
    const isGrabbed = this.isPipe || this.unlessGone(() => this.settleAndGrab(settle, restore));
    this.isRefused = isGrabbed === false;
    this.grabbedAt = monotonicMs();
    return isGrabbed === true;
  }

  ungrab(): void {
    setGrab(this.fd, false);
  }

  /**
   * Lets the device's other readers see how these switches stand, and leaves it ungrabbed. The kernel passes on only a change, so
   * each is first turned back while the grab still hides that. True if the device is still there.
   */
  announceSwitches(codes: number[]): boolean {
    const announce = (): boolean => {
      const on = readSwitches(this.fd);
      // The end of the grab is enough for the radio switch, and a wrong position at that moment would be obeyed.
      const frame = (isTrue: boolean): InputEvent[] =>
        codes
          .filter((code) => code !== C.SW_RFKILL_ALL)
          .map((code) => ({ type: C.EV_SW, code, value: Number(on.includes(code) === isTrue) }));
      writeFrame(this.fd, frame(false));
      this.ungrab();
      writeFrame(this.fd, frame(true));
      // This drops the echoes.
      readSwitches(this.fd);
      return true;
    };
    return this.unlessGone(announce) === true;
  }

  private settleAndGrab(settle: InputEvent[], restore: InputEvent[]): boolean {
    // An axis may have moved since its last event was read.
    const current = restore.filter(({ code, value }) => readAxis(this.fd, code).value === value);
    if (settle.length > 0) writeFrame(this.fd, settle);
    const isGrabbed = setGrab(this.fd, true);
    if (current.length > 0) writeFrame(this.fd, current);
    return isGrabbed;
  }

  /** Without its slot a touch event means nothing, so a touch device skips all the way to the snapshot. */
  private discard(last: number): void {
    this.needsResync = true;
    this.isDiscarding = this.hasSlots || this.buffer.typeAndCode(last) !== REPORT;
  }

  /** On an unplug or a suspend, the kernel releases every key in a frame of its own. */
  private isOnlyReleases(first: number, last: number): boolean {
    for (let i = first; i < last; i++) if (this.buffer.type(i) !== C.EV_KEY || this.buffer.value(i) !== 0) return false;
    return first < last;
  }

  /** A key went down in the instant before the grab. The desktop saw that, and must see it go up. */
  private undoLateGrab(node: FedNode, first: number, last: number): void {
    for (let i = first; i <= last && node.isGrabbed; i++) {
      if (this.buffer.type(i) !== C.EV_KEY || this.buffer.value(i) !== 1) continue;
      this.ungrab();
      node.grabLost();
    }
  }

  private unlessGone<T>(call: () => T): T | null {
    try {
      return call();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENODEV') throw error;
      this.isGone = true;
      return null;
    }
  }
}
