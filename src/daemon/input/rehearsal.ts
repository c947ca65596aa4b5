import { constants } from 'node:fs';
import { MessageChannel } from 'node:worker_threads';
import type { InputEvent } from '../../engine/sink.js';
import { FIRST_DEVICE_ID, KEYBOARD_PORT } from '../../engine/virtual-devices.js';
import { EV_SYN, SYN_REPORT } from '../../keys/codes.js';
import { EventBuffer } from '../../linux/events.js';
import { closeFd, createPipe, openFd } from '../../linux/libc.js';
import { createWakeup, monotonicMs, signalWakeup } from '../../linux/poll.js';
import type { RehearsalPart, ToInput } from '../messages.js';
import { InputLoop } from './loop.js';

const ROUNDS = 12;
const REPEATS = 250;
/** Between rounds, the compiler's threads get to finish. */
const PAUSE_MS = 8;

/**
 * Runs the whole key path on pipes until it is compiled to machine code. Without this the first key takes milliseconds,
 * and the next few thousand twice as long as they need.
 */
export function rehearse(parts: RehearsalPart[]): void {
  const { port1: control, port2: port } = new MessageChannel();
  const wakeFd = createWakeup();
  const nowhere = openFd('/dev/null', constants.O_WRONLY);
  const loop = new InputLoop({ port, wakeFd, heartbeat: new Int32Array(new SharedArrayBuffer(4)) });
  const tell = (...messages: ToInput[]): void => {
    for (const message of messages) control.postMessage(message);
    signalWakeup(wakeFd);
    loop.turn();
  };
  const events = new EventBuffer(8);
  const play = (fd: number, frames: InputEvent[][]): void => {
    for (const frame of frames) {
      for (const { type, code, value } of frame) events.push(type, code, value);
      events.push(EV_SYN, SYN_REPORT, 0);
      events.setTime(0, monotonicMs());
      events.write(fd);
      loop.turn();
    }
  };

  tell({ type: 'port', port: KEYBOARD_PORT, fd: nowhere });
  const pipes = parts.map(({ info, clone, profiles: [profile] }, key) => {
    const id = FIRST_DEVICE_ID + key;
    const [fd, writeFd] = createPipe();
    tell({ type: 'port', port: id, fd: nowhere }, { type: 'profile', key, profile }, { type: 'attach', id, fd, info, clone, unit: String(id), profiles: [key], isPipe: true });
    return { fd, writeFd };
  });
  const pause = new Int32Array(new SharedArrayBuffer(4));
  for (let round = 0; round < ROUNDS; round++) {
    parts.forEach(({ often, seldom }, key) => {
      tell({ type: 'use', id: FIRST_DEVICE_ID + key, profiles: [key] });
      for (let i = 0; i < 4; i++) play(pipes[key].writeFd, seldom);
      for (let i = 0; i < REPEATS; i++) play(pipes[key].writeFd, often);
    });
    Atomics.wait(pause, 0, 0, PAUSE_MS);
  }

  loop.close();
  control.close();
  for (const fd of [wakeFd, nowhere, ...pipes.flatMap(Object.values)]) closeFd(fd);
}
