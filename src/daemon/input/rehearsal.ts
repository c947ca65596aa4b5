import { constants } from 'node:fs';
import { MessageChannel } from 'node:worker_threads';
import type { InputEvent } from '../../engine/core/sink.js';
import { FIRST_DEVICE_ID, KEYBOARD_PORT } from '../../engine/emit/virtual-devices.js';
import { EV_SYN, SYN_REPORT } from '../../keys/codes.js';
import { EventBuffer } from '../../linux/events.js';
import { closeFd, createPipe, openFd } from '../../linux/libc.js';
import { createWakeup, monotonicMs, signalWakeup } from '../../linux/poll.js';
import type { RehearsalPart, ToInput } from './messages.js';
import { InputLoop } from './loop.js';

/** How often each round plays the everyday frames. The light rounds show V8 every path before it compiles any. */
const ROUNDS = [...Array<number>(10).fill(5), ...Array<number>(10).fill(300)];
/** Frames that share one read cost no system calls, and heat the engine cheaply. */
const BURST = 8;
const LONGEST_MS = 2000;
const PAUSE_MS = 2;

/**
 * Runs the whole key path on pipes until it is compiled to machine code. Without this the first key takes milliseconds,
 * and the next few thousand twice as long as they need.
 */
export function rehearse(parts: RehearsalPart[]): void {
  const deadline = monotonicMs() + LONGEST_MS;
  for (const repeats of ROUNDS) {
    if (monotonicMs() > deadline) return;
    // A new loop each time, or the code would fit only one that is broken in, and be thrown away for the real one.
    const stage = new Stage();
    for (const part of parts) stage.perform(part, repeats);
    stage.close();
    if (repeats > ROUNDS[0]) waitForCompiler(deadline);
  }
}

/** It works on other threads, and says nothing. But while it works, the process uses the CPU. */
function waitForCompiler(deadline: number): void {
  const never = new Int32Array(new SharedArrayBuffer(4));
  for (let isBusy = true; isBusy && monotonicMs() < deadline;) {
    const before = process.cpuUsage();
    Atomics.wait(never, 0, 0, PAUSE_MS);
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
  private readonly events = new EventBuffer(256);
  private readonly fds = [this.wakeFd, this.nowhere];
  private nextId = FIRST_DEVICE_ID;

  perform({ info, clone, profiles: [profile], often, seldom }: RehearsalPart, repeats: number): void {
    const id = this.nextId++;
    const [fd, writeFd] = createPipe();
    this.fds.push(fd, writeFd);
    this.tell(
      ...[KEYBOARD_PORT, id].map((port): ToInput => ({ type: 'port', port, fd: this.nowhere })),
      { type: 'profile', key: id, profile },
      { type: 'attach', id, fd, info, clone, unit: String(id), profiles: [id], isPipe: true },
    );
    const burst = Array<typeof often>(BURST).fill(often).flat();
    for (let i = 0; i < repeats; i++) {
      for (const frame of often) this.play(writeFd, [frame]);
      this.play(writeFd, burst);
    }
    this.tell({ type: 'use', id, profiles: [id] });
    for (const frame of seldom) this.play(writeFd, [frame]);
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

  private play(fd: number, frames: InputEvent[][]): void {
    const { events } = this;
    const now = monotonicMs();
    for (const frame of frames) {
      for (const { type, code, value } of frame) events.push(type, code, value);
      events.setTime(events.count - frame.length, now);
      events.push(EV_SYN, SYN_REPORT, 0);
    }
    events.write(fd);
    this.turn();
  }
}
