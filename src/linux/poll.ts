// What the input thread waits on: epoll, wake-ups from other threads, and timers.
import koffi from 'koffi';
import {
  addressOf,
  checked,
  closeFd,
  declare,
  errno,
  ERRNO,
  LONG_BYTES,
  O_CLOEXEC,
  O_NONBLOCK,
  read,
  systemError,
  write,
} from './libc.js';
import type { Pointer } from './libc.js';

const epollCreate = declare<(flags: number) => number>('int epoll_create1(int)');
const epollControl = declare<(epoll: number, operation: number, fd: number, event: Pointer) => number>(
  'int epoll_ctl(int, int, int, void *)',
);
const epollWait = declare<(epoll: number, events: Pointer, capacity: number, timeoutMs: number) => number>(
  'int epoll_wait(int, void *, int, int)',
);
const eventfd = declare<(initial: number, flags: number) => number>('int eventfd(unsigned int, int)');
// On 32-bit systems these plain names are the versions whose time_t is a long, whatever Node was built with.
const timerCreate = declare<(clock: number, flags: number) => number>('int timerfd_create(int, int)');
const timerSet = declare<(fd: number, flags: number, setting: Pointer, old: Pointer) => number>(
  'int timerfd_settime(int, int, void *, void *)',
);
const clockGet = declare<(clock: number, time: Pointer) => number>('int clock_gettime(int, void *)');

const CLOCK_REALTIME = 0;
export const CLOCK_MONOTONIC = 1;
const EPOLLIN = 1;
const EPOLL_CTL_ADD = 1;
const EPOLL_CTL_DEL = 2;
const TFD_TIMER_ABSTIME = 1;
const TFD_TIMER_CANCEL_ON_SET = 2;

// struct epoll_event is u32 events and u64 data, with no padding between them on x86 alone.
const EPOLL_WORDS = process.arch === 'x64' || process.arch === 'ia32' ? 3 : 4;
const EPOLL_DATA = EPOLL_WORDS - 2;
const MAX_READY = 64;

export class Poller {
  private readonly fd = checked(epollCreate(O_CLOEXEC), 'create an epoll set');
  private readonly ready = new Int32Array(new ArrayBuffer(MAX_READY * EPOLL_WORDS * 4));
  private readonly address = addressOf(this.ready.buffer);

  add(fd: number): void {
    const event = new Int32Array(EPOLL_WORDS);
    event[0] = EPOLLIN;
    event[EPOLL_DATA] = fd;
    checked(epollControl(this.fd, EPOLL_CTL_ADD, fd, event), 'watch a descriptor');
  }

  /** Does nothing for a descriptor that is not watched or is already closed. */
  remove(fd: number): void {
    epollControl(this.fd, EPOLL_CTL_DEL, fd, null);
  }

  /** How many descriptors are readable or broken: 0 after the timeout or a signal. -1 waits for ever. */
  wait(timeoutMs: number): number {
    const count = epollWait(this.fd, this.address, MAX_READY, timeoutMs);
    if (count >= 0) return count;
    if (errno() === ERRNO.EINTR) return 0;
    throw systemError('wait for input');
  }

  readyFd(index: number): number {
    return this.ready[index * EPOLL_WORDS + EPOLL_DATA];
  }

  close(): void {
    closeFd(this.fd);
  }
}

export interface ReadableWatch {
  close(): void;
}

/** For a thread with an event loop. Keep the result: once it is collected, the calls stop. */
export function onReadable(fd: number, callback: () => void): ReadableWatch {
  return koffi.node.poll(fd, { readable: true }, callback);
}

const LONG_WORDS = LONG_BYTES / 4;
const one = new Uint32Array(new ArrayBuffer(8)).fill(1, 0, 1);
const oneAddress = addressOf(one.buffer);
/** A struct timespec, or a counter on its way to nowhere. */
const scratch = new Uint32Array(new ArrayBuffer(16));
const scratchAddress = addressOf(scratch.buffer);
/** A struct itimerspec whose interval stays zero. */
const setting = new Uint32Array(new ArrayBuffer(4 * LONG_BYTES));
const settingAddress = addressOf(setting.buffer);
const SECONDS = 2 * LONG_WORDS;
const NANOSECONDS = 3 * LONG_WORDS;
const LAST_SECOND = LONG_BYTES === 8 ? 0xffffffff : 0x7fffffff;

/** A descriptor that any thread can make readable. */
export function createWakeup(): number {
  return checked(eventfd(0, O_CLOEXEC | O_NONBLOCK), 'create an eventfd');
}

export function signalWakeup(fd: number): void {
  write(fd, oneAddress, one.byteLength);
}

/** Makes a wake-up or an expired timer unreadable again. */
export function drainCounter(fd: number): void {
  read(fd, scratchAddress, 8);
}

/** The clock of event times and timers. */
export function monotonicMs(): number {
  clockGet(CLOCK_MONOTONIC, scratchAddress);
  return scratch[0] * 1000 + scratch[LONG_WORDS] / 1e6;
}

export function createTimer(): number {
  return checked(timerCreate(CLOCK_MONOTONIC, O_CLOEXEC | O_NONBLOCK), 'create a timer');
}

/** Makes the timer readable once `monotonicMs()` has reached the deadline, and not before. Infinity stops it. */
export function setTimer(fd: number, deadlineMs: number): void {
  // The added microsecond outweighs rounding, and keeps a past deadline from becoming the zero that means "stop".
  const microseconds = deadlineMs < LAST_SECOND * 1000 ? Math.ceil(Math.max(deadlineMs, 0) * 1000) + 1 : 0;
  setting[SECONDS] = microseconds / 1e6;
  setting[NANOSECONDS] = (microseconds % 1e6) * 1000;
  checked(timerSet(fd, TFD_TIMER_ABSTIME, settingAddress, null), 'set a timer');
}

/** Readable when the wall clock jumps against the monotonic one: after a suspend, and when the date is set. */
export function createResumeWatch(): number {
  const fd = checked(timerCreate(CLOCK_REALTIME, O_CLOEXEC | O_NONBLOCK), 'create a timer');
  rearmResumeWatch(fd);
  return fd;
}

export function rearmResumeWatch(fd: number): void {
  drainCounter(fd);
  setting[SECONDS] = LAST_SECOND;
  setting[NANOSECONDS] = 0;
  const result = timerSet(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, settingAddress, null);
  // ECANCELED reports one more jump since the read; the timer is set all the same.
  if (result < 0 && errno() !== ERRNO.ECANCELED) throw systemError('watch for resume');
}
