// The engine between two streams of struct input_event. It does no I/O and reads no clock.
import { Engine, type AttachedNode } from '../../engine/engine.js';
import type { Profile } from '../../engine/core/profile.js';
import type { Effect, Observer } from '../../engine/core/sink.js';
import * as C from '../../keys/codes.js';
import { EVENT_BYTES, EventBuffer } from '../../linux/events.js';
import { attachAnyDevice } from './any-device.js';
import { StreamClock } from './clock.js';

const CAPACITY = 256;
/** Timers are played one by one for this long, as if the time had really passed. The rest of a longer gap is skipped. */
const LONGEST_REPLAY_MS = 60_000;

export interface StreamWatcher extends Observer {
  /** Comes before the verdict on the event. */
  eventRead(stamp: number, type: number, code: number, value: number): void;
  eventWritten(stamp: number, type: number, code: number, value: number): void;
}

export class EventStream {
  /** For the caller to carry out and remove. */
  readonly effects: Effect[] = [];
  private readonly engine: Engine;
  private readonly node: AttachedNode;
  private readonly clock: StreamClock;
  private readonly input = new EventBuffer(CAPACITY);
  private readonly output = new EventBuffer(CAPACITY);
  private readonly written: Buffer[] = [];
  /** The bytes of an event whose rest is still to come. */
  private partBytes = 0;
  /** What is written now gets this time: that of the event or the timer that caused it. */
  private stamp = 0;
  private hasExited = false;

  constructor(
    profile: Profile,
    real: number,
    private readonly watcher: StreamWatcher | null,
  ) {
    this.clock = new StreamClock(real);
    this.engine = new Engine({
      emit: (_port, type, code, value) => this.emit(type, code, value),
      grab: () => true,
      effect: (effect) => {
        this.hasExited ||= effect.type === 'exit' || effect.type === 'panic';
        this.effects.push(effect);
      },
    });
    this.engine.observer = watcher;
    this.node = attachAnyDevice(this.engine, profile);
  }

  get leftoverBytes(): number {
    return this.partBytes;
  }

  /** How long until `tick` is needed. Infinity if only an event can change anything. */
  msToWait(real: number): number {
    return this.engine.deadline - this.clock.timeAt(real);
  }

  /** `chunk` may begin and end anywhere in an event. */
  push(chunk: Buffer, real: number): void {
    const { input } = this;
    for (let at = 0; at < chunk.length && !this.hasExited;) {
      const copied = chunk.copy(input.bytes, this.partBytes, at);
      at += copied;
      const filled = this.partBytes + copied;
      const count = Math.floor(filled / EVENT_BYTES);
      for (let index = 0; index < count && !this.hasExited; index++) this.feed(index, real);
      this.partBytes = input.bytes.copy(input.bytes, 0, count * EVENT_BYTES, filled);
    }
  }

  /** No event came up to `real`. */
  tick(real: number): void {
    this.playTimers(this.clock.timeAt(real));
  }

  /** At the end of the input, lets texts and macros finish. With a key still down the stream was cut, and nothing more may fire. */
  playOut(): void {
    if (this.node.keysDown === 0) this.playTimers(Number.MAX_VALUE);
  }

  /** Releases every key. */
  stop(): void {
    this.engine.stop();
  }

  setProfile(profile: Profile): void {
    this.engine.setProfiles(this.node.id, [profile]);
  }

  takeOutput(): Buffer {
    this.setOutputAside();
    return this.written.length === 1 ? (this.written.pop() as Buffer) : Buffer.concat(this.written.splice(0));
  }

  private feed(index: number, real: number): void {
    const { input, engine, node } = this;
    const [stamp, type, code, value] = [input.time(index), input.type(index), input.code(index), input.value(index)];
    const time = this.clock.eventTime(stamp, real);
    this.playTimers(time);
    if (this.hasExited) return;
    this.stamp = stamp;
    this.watcher?.eventRead(stamp, type, code, value);
    engine.advance(time);
    if (type === C.EV_LED && code === C.LED_CAPSL) engine.isCapsLockOn = value !== 0;
    // An axis means nothing without its range, which only the device knows.
    if (type === C.EV_ABS) node.forward(type, code, value);
    else node.feed(type, code, value);
  }

  private playTimers(until: number): void {
    const { engine } = this;
    const end = Math.min(until, engine.deadline + LONGEST_REPLAY_MS);
    while (engine.deadline <= end && !this.hasExited) {
      this.stamp = this.clock.stampOf(engine.deadline);
      engine.advance(engine.deadline);
    }
  }

  private emit(type: number, code: number, value: number): void {
    const { output } = this;
    // The desktop lights the keyboard that `uinput` makes, and we never hear of it.
    if (type === C.EV_KEY && code === C.KEY_CAPSLOCK && value === 1)
      this.engine.isCapsLockOn = !this.engine.isCapsLockOn;
    if (output.count === CAPACITY) this.setOutputAside();
    output.push(type, code, value);
    output.setTime(output.count - 1, this.stamp);
    this.watcher?.eventWritten(this.stamp, type, code, value);
  }

  private setOutputAside(): void {
    const { output } = this;
    if (output.count > 0) this.written.push(Buffer.from(output.bytes.subarray(0, output.count * EVENT_BYTES)));
    output.count = 0;
  }
}
