import { closeFd, declare, O_CLOEXEC, O_NONBLOCK, read } from './libc.js';
import { onReadable } from './poll.js';

const create = declare<(flags: number) => number>('int inotify_init1(int)');
const addWatch = declare<(fd: number, path: string, mask: number) => number>(
  'int inotify_add_watch(int, const char *, unsigned int)',
);

const IN_CREATE = 0x100;
const IN_DELETE = 0x200;
const POLL_MS = 1000;

/**
 * Calls back when a name may have come or gone in the folder, which need not exist. Returns the way to stop.
 * `fs.watch` asks for more, and then the kernel looks up the folder on every read of a file in it: 6% of a key's latency.
 */
export function watchNames(folder: string, onChange: () => void): () => void {
  const fd = create(O_NONBLOCK | O_CLOEXEC);
  const events = Buffer.alloc(4096);
  let poll: NodeJS.Timeout | undefined;
  const changed = (): void => {
    arm();
    onChange();
  };
  const arm = (): void => {
    clearTimeout(poll);
    // No folder, or no watches left.
    if (addWatch(fd, folder, IN_CREATE | IN_DELETE) < 0) poll = setTimeout(changed, POLL_MS);
  };
  const watch =
    fd < 0
      ? undefined
      : onReadable(fd, () => {
          while (read(fd, events, events.length) > 0);
          changed();
        });
  arm();
  let isStopped = false;
  return () => {
    if (isStopped) return;
    isStopped = true;
    clearTimeout(poll);
    watch?.close();
    closeFd(fd);
  };
}
