import { objectList } from '../engine/core/lists.js';
import * as C from '../keys/codes.js';
import { EventBuffer } from '../linux/events.js';
import { monotonicMs } from '../linux/poll.js';

// V8 folds a local constant into the code, and looks up an imported one each time.
const { EV_KEY, EV_SYN, isModifierKey } = C;
const CAPACITY = 256;
/** Separate devices have no order among them, so a modifier gets a head start on the click that it modifies. */
const MODIFIER_GAP_MS = 1;
/** A reader's queue can be as short as 64 events, so a longer burst goes out in parts. */
const BURST_EVENTS = 40;
const BURST_GAP_MS = 4;
const LONGEST_BACKLOG = 1 << 16;

interface Delayed {
  port: number;
  type: number;
  code: number;
  value: number;
  gapMs: number;
}

/** Writes the engine's events to the virtual devices: as a rule at once, in one system call. */
export class Writer {
  /** When the backlog is next due. */
  deadline = Infinity;
  private readonly fds = new Map<number, number>();
  private readonly buffer = new EventBuffer(CAPACITY);
  private port = -1;
  private fd = -1;
  private backlog = objectList<Delayed>();
  private backlogAt = 0;

  // About the events made since `startCause`.
  private burst = 0;
  private lastPort = -1;
  private lastPortHadModifier = false;
  private isBetweenFrames = true;

  setPort(port: number, fd: number | null): void {
    this.drain(false);
    this.flush();
    this.port = -1;
    if (fd === null) this.fds.delete(port);
    else this.fds.set(port, fd);
  }

  /** Gaps go only among the effects of one input frame or timer; between those, the user's own timing stands. */
  startCause(): void {
    this.burst = 0;
    this.lastPortHadModifier = false;
  }

  emit(port: number, type: number, code: number, value: number): void {
    const isModifier = type === EV_KEY && isModifierKey(code);
    const gapMs = port === this.lastPort && this.burst < BURST_EVENTS ? 0 : this.gapBefore(port, isModifier);
    this.burst++;
    this.isBetweenFrames = type === EV_SYN;
    if (isModifier) this.lastPortHadModifier = true;

    if (gapMs === 0 && this.backlog.length === 0) this.push(port, type, code, value);
    else this.delay({ port, type, code, value, gapMs });
  }

  flush(): void {
    // A write can fail only for a device that is gone, and then nobody is left to tell.
    if (this.buffer.count > 0) this.buffer.write(this.fd);
  }

  /** Sends the backlog: up to its next gap, or all of it. */
  drain(keepsGaps: boolean): void {
    const { backlog } = this;
    const first = this.backlogAt;
    for (; this.backlogAt < backlog.length; this.backlogAt++) {
      const { port, type, code, value, gapMs } = backlog[this.backlogAt];
      if (keepsGaps && gapMs > 0 && this.backlogAt > first) {
        this.deadline = monotonicMs() + gapMs;
        return;
      }
      this.push(port, type, code, value);
    }
    backlog.length = this.backlogAt = 0;
    this.deadline = Infinity;
  }

  private gapBefore(port: number, isModifier: boolean): number {
    let gapMs = 0;
    if (port !== this.lastPort) {
      if (this.burst > 0 && (isModifier || this.lastPortHadModifier)) gapMs = MODIFIER_GAP_MS;
      this.lastPort = port;
      this.lastPortHadModifier = false;
    }
    if (this.burst >= BURST_EVENTS && this.isBetweenFrames) {
      gapMs = BURST_GAP_MS;
      this.burst = 0;
    }
    return gapMs;
  }

  private delay(event: Delayed): void {
    if (this.backlog.push(event) === 1) this.deadline = monotonicMs() + event.gapMs;
    if (this.backlog.length >= LONGEST_BACKLOG) this.drain(false);
  }

  private push(port: number, type: number, code: number, value: number): void {
    if (port !== this.port || this.buffer.count === CAPACITY) this.startBuffer(port);
    this.buffer.push(type, code, value);
  }

  private startBuffer(port: number): void {
    this.flush();
    this.port = port;
    this.fd = this.fds.get(port) ?? -1;
  }
}
