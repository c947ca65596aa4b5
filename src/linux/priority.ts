import { declare, type Pointer } from './libc.js';

export const currentThread = declare<() => bigint>('void *pthread_self()');
// musl's sched_setscheduler is a stub; this one works everywhere.
const setScheduling = declare<(thread: bigint, policy: number, parameters: Pointer) => number>(
  'int pthread_setschedparam(void *, int, void *)',
);
const setPriority = declare<(which: number, who: number, nice: number) => number>(
  'int setpriority(int, unsigned int, int)',
);
const prctl = declare<(option: number, type: string, argument: string | number) => number>('int prctl(int, ...)');

const SCHED_OTHER = 0;
const SCHED_FIFO = 1;
const SCHED_RESET_ON_FORK = 0x40000000;
const PRIO_PROCESS = 0;
const PR_SET_PDEATHSIG = 1;
const SIGKILL = 9;
const PR_SET_NAME = 15;

/** Ahead of every ordinary thread, and behind audio and interrupt threads. */
const REALTIME_PRIORITY = 1;
/** RLIMIT_NICE may allow only the milder ones. */
const NICE_LEVELS = [-15, -10, -5, -1];

function setPolicy(policy: number, priority: number, thread = currentThread()): boolean {
  // Sized for musl's struct sched_param, the larger one.
  const parameters = new Int32Array(12).fill(priority, 0, 1);
  return setScheduling(thread, policy | SCHED_RESET_ON_FORK, parameters) === 0;
}

/** Raises the calling thread alone, as far as it is allowed to. What it starts does not inherit this. */
export function raiseThreadPriority(): 'realtime' | 'nice' | 'normal' {
  if (setPolicy(SCHED_FIFO, REALTIME_PRIORITY)) return 'realtime';
  // On Linux a nice value belongs to a thread, and 0 names the caller.
  if (!NICE_LEVELS.some((nice) => setPriority(PRIO_PROCESS, 0, nice) === 0)) return 'normal';
  setPolicy(SCHED_OTHER, 0);
  return 'nice';
}

export function setRealtime(thread: bigint, isRealtime: boolean): void {
  setPolicy(isRealtime ? SCHED_FIFO : SCHED_OTHER, isRealtime ? REALTIME_PRIORITY : 0, thread);
}

/** Has the kernel kill this process when its parent ends. */
export function endWithParent(): void {
  prctl(PR_SET_PDEATHSIG, 'unsigned long', SIGKILL);
}

/** Names the calling thread for ps, top and /proc. The kernel keeps 15 bytes. */
export function nameThread(name: string): void {
  prctl(PR_SET_NAME, 'const char *', name);
}
