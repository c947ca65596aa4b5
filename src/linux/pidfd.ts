import { closeFd, declare } from './libc.js';
import { onReadable } from './poll.js';

/** The same on every architecture that Node runs on. glibc has a wrapper only since 2.36. */
const PIDFD_OPEN = 434;
const syscall = declare<(number: number, pid: number, flags: number) => number>('long syscall(long, long, long)');

/** Calls back once, when a process that need not be our child has ended. Before Linux 5.3 it never does. Returns the way to stop. */
export function onProcessEnd(pid: number, callback: () => void): () => void {
  const fd = syscall(PIDFD_OPEN, pid, 0);
  let watch =
    fd < 0
      ? undefined
      : onReadable(fd, () => {
          stop();
          callback();
        });
  function stop(): void {
    if (watch === undefined) return;
    watch.close();
    watch = undefined;
    closeFd(fd);
  }
  return stop;
}
