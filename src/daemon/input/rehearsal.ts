import { constants } from 'node:fs';
import { MessageChannel } from 'node:worker_threads';
import type { InputEvent } from '../../engine/core/sink.js';
import { FIRST_DEVICE_ID, KEYBOARD_PORT, POINTER_PORT } from '../../engine/emit/virtual-devices.js';
import { EV_SYN, SYN_REPORT } from '../../keys/codes.js';
import { EventBuffer } from '../../linux/events.js';
import { closeFd, createPipe, openFd } from '../../linux/libc.js';
import { createWakeup, monotonicMs, signalWakeup } from '../../linux/poll.js';
import { createHeartbeat } from './heartbeat.js';
import type { RehearsalPart, ToInput } from './messages.js';
import { InputLoop } from './loop.js';
import { setTiering } from './tiering.js';

const WATCHED_ROUNDS = 2;
const HEATING_ROUNDS = 300;
const LONGEST_MS = 8000;
const PAUSE_MS = 2;

/** Kept for good. The compiled code refers to it weakly, and V8 would throw that code away on collecting it. */
let stage: Stage | undefined;

/**
 * Runs the whole key path on pipes until it is compiled to machine code. Without this the first key of each kind takes
 * milliseconds, and the next few thousand twice as long as they need. `real` is served after every frame.
 */
export function rehearse(parts: RehearsalPart[], real: InputLoop, setUrgent: (isUrgent: boolean) => void): void {
  const deadline = monotonicMs() + LONGEST_MS;
  const goesOn = (waitMs: number): boolean => real.serveWithin(waitMs) && monotonicMs() < deadline;
  const repeat = (count: number, round: () => boolean): boolean => Array.from({ length: count }).every(round);

  // V8 is shown every path before it compiles any. This never sleeps, and must not starve the rest of the start.
  setUrgent(false);
  setTiering('watching');
  const isShown = repeat(WATCHED_ROUNDS, () => {
    // A new loop each time, or the code would fit only one that is broken in.
    stage?.close();
    stage = new Stage(parts, () => goesOn(0));
    return stage.playEverything();
  });
  setUrgent(true);
  setTiering('eager');
  if (isShown) repeat(HEATING_ROUNDS, () => stage?.playEveryday() === true && waitForCompiler(goesOn));
  setTiering('patient');
  stage?.close();
}

/** It works on other threads, and says nothing. But while it works, the process uses the CPU. */
function waitForCompiler(goesOn: (waitMs: number) => boolean): boolean {
  for (let isBusy = true; isBusy;) {
    const before = process.cpuUsage();
    if (!goesOn(PAUSE_MS)) return false;
    const { user, system } = process.cpuUsage(before);
    isBusy = (user + system) / 1000 > PAUSE_MS / 4;
  }
  return true;
}

/** An input loop whose devices are pipes, and whose output goes nowhere. */
class Stage {
  private readonly channel = new MessageChannel();
  private readonly wakeFd = createWakeup();
  private readonly nowhere = openFd('/dev/null', constants.O_WRONLY);
  /** The real one came in a message, which gives an object another shape. */
  private readonly heartbeat = structuredClone(createHeartbeat());
  private readonly loop = new InputLoop(this.channel.port2, this.wakeFd, this.heartbeat);
  /** Bound, so that it is compiled for itself and not as a part of `play`. */
  private readonly turn = this.loop.turn.bind(this.loop);
  private readonly events = new EventBuffer(1024);
  private readonly fds = [this.wakeFd, this.nowhere, this.heartbeat.timerFd];
  private readonly devices: { id: number; pipe: number; part: RehearsalPart }[];

  /** Each method that plays returns false if `goesOn` has cut it short. */
  constructor(
    parts: RehearsalPart[],
    private readonly goesOn: () => boolean,
  ) {
    this.devices = parts.map((part, index) => {
      const id = FIRST_DEVICE_ID + index;
      const { info, clone, profiles } = part;
      const [fd, pipe] = createPipe();
      this.fds.push(fd, pipe);
      this.tell(
        ...[KEYBOARD_PORT, POINTER_PORT, id].map((port): ToInput => ({ type: 'port', port, fd: this.nowhere })),
        { type: 'profile', key: id, profile: profiles[0] },
        { type: 'attach', id, fd, info, clone, unit: String(id), profiles: [id], isPipe: true },
      );
      return { id, pipe, part };
    });
  }

  playEverything(): boolean {
    return this.devices.every(({ id, pipe, part: { often, seldom } }) => {
      this.tell({ type: 'use', id, profiles: [id] });
      const frames = [...often, ...seldom];
      // Then all in one read, as after a late wake-up.
      return frames.every((frame) => this.play(pipe, [frame])) && this.play(pipe, frames);
    });
  }

  playEveryday(): boolean {
    return this.devices.every(({ pipe, part }) => part.often.every((frame) => this.play(pipe, [frame])));
  }

  close(): void {
    this.loop.close();
    this.channel.port1.close();
    for (const fd of this.fds) closeFd(fd);
  }

  private tell(...messages: ToInput[]): void {
    for (const message of messages) this.channel.port1.postMessage(message);
    signalWakeup(this.wakeFd);
    this.turn();
  }

  private play(fd: number, frames: InputEvent[][]): boolean {
    const { events } = this;
    const now = monotonicMs();
    for (const frame of frames) {
      for (const { type, code, value } of frame) events.push(type, code, value);
      events.setTime(events.count - frame.length, now);
      events.push(EV_SYN, SYN_REPORT, 0);
    }
    events.write(fd);
    this.turn();
    return this.goesOn();
  }
}
