import { constants } from 'node:fs';
import { MessageChannel } from 'node:worker_threads';
import type { InputEvent } from '../../engine/core/sink.js';
import { FIRST_DEVICE_ID, KEYBOARD_PORT, POINTER_PORT } from '../../engine/emit/virtual-devices.js';
import { EV_SYN, SYN_REPORT } from '../../keys/codes.js';
import { EventBuffer } from '../../linux/events.js';
import { closeFd, createPipe, openFd } from '../../linux/libc.js';
import { createWakeup, monotonicMs, signalWakeup } from '../../linux/poll.js';
import type { RehearsalPart, ToInput } from './messages.js';
import { InputLoop } from './loop.js';

/** How often each round plays the everyday frames. The light rounds show V8 every path before it compiles any. */
const ROUNDS = [1, 1, 2, 2, ...Array<number>(8).fill(12)];
/** Frames that share one read cost no system calls, and heat the engine cheaply. */
const BURST = 4;
const LONGEST_MS = 5000;
const PAUSE_MS = 2;

/**
 * Runs the whole key path on pipes until it is compiled to machine code. Without this the first key of each kind takes
 * milliseconds, and the next few thousand twice as long as they need. `real` is served after every step.
 */
export function rehearse(parts: RehearsalPart[], real: InputLoop): void {
  const deadline = monotonicMs() + LONGEST_MS;
  const goesOn = (waitMs: number): boolean => real.serveWithin(waitMs) && monotonicMs() < deadline;
  for (const repeats of ROUNDS) {
    // A new loop each time, or the code would fit only one that is broken in, and be thrown away for the real one.
    const stage = new Stage(() => goesOn(0));
    const isDone = parts.every((part) => stage.perform(part, repeats));
    stage.close();
    if (!isDone) return;
    waitForCompiler(goesOn);
  }
}

/** It works on other threads, and says nothing. But while it works, the process uses the CPU. */
function waitForCompiler(goesOn: (waitMs: number) => boolean): void {
  for (let isBusy = true; isBusy;) {
    const before = process.cpuUsage();
    if (!goesOn(PAUSE_MS)) return;
    const { user, system } = process.cpuUsage(before);
    isBusy = (user + system) / 1000 > PAUSE_MS / 4;
  }
}

/** An input loop whose devices are pipes, and whose output goes nowhere. */
class Stage {
  private readonly channel = new MessageChannel();
  private readonly wakeFd = createWakeup();
  private readonly nowhere = openFd('/dev/null', constants.O_WRONLY);
  private readonly loop = new InputLoop(this.channel.port2, this.wakeFd, new Int32Array(new SharedArrayBuffer(4)));
  /** Bound, so that it is compiled for itself and not as a part of `play`. */
  private readonly turn = this.loop.turn.bind(this.loop);
  private readonly events = new EventBuffer(1024);
  private readonly fds = [this.wakeFd, this.nowhere];
  private nextId = FIRST_DEVICE_ID;

  constructor(private readonly goesOn: () => boolean) {}

  /** False if it was cut short. */
  perform({ info, clone, profiles: [profile], often, seldom }: RehearsalPart, repeats: number): boolean {
    const id = this.nextId++;
    const [fd, writeFd] = createPipe();
    this.fds.push(fd, writeFd);
    this.tell(
      ...[KEYBOARD_PORT, POINTER_PORT, id].map((port): ToInput => ({ type: 'port', port, fd: this.nowhere })),
      { type: 'profile', key: id, profile },
      { type: 'attach', id, fd, info, clone, unit: String(id), profiles: [id], isPipe: true },
    );
    const playEach = (frames: InputEvent[][]): boolean => frames.every((frame) => this.play(writeFd, [frame]));
    const burst = Array<typeof often>(BURST).fill(often).flat();
    for (let i = 0; i < repeats; i++) if (!playEach(often) || !this.play(writeFd, burst)) return false;
    this.tell({ type: 'use', id, profiles: [id] });
    return playEach(seldom);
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
