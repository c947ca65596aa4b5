import { createTimer, monotonicMs, setTimer } from '../../linux/poll.js';

export const CHECK_GAP_MS = 250;

/** What the input thread and its watchdog share. */
export interface Heartbeat {
  /** One counter, which is odd while the thread is at work. */
  beats: Int32Array;
  /** One time: when the watchdog looks next. It is 0 while the watchdog sleeps, and whoever starts work must plan a check. */
  checkAt: Float64Array;
  timerFd: number;
}

export function createHeartbeat(): Heartbeat {
  return {
    beats: new Int32Array(new SharedArrayBuffer(4)),
    checkAt: new Float64Array(new SharedArrayBuffer(8)),
    timerFd: createTimer(),
  };
}

/** It only sets a timer, so no other thread wakes and takes the CPU from a key. */
export function planCheck({ checkAt, timerFd }: Heartbeat): void {
  const time = monotonicMs() + CHECK_GAP_MS;
  checkAt[0] = time;
  setTimer(timerFd, time);
}
