import { closeFd, declare, O_CLOEXEC, O_NONBLOCK, read } from './libc.js';
import { onReadable, type ReadableWatch } from './poll.js';

const create = declare<(flags: number) => number>('int inotify_init1(int)');
const addWatch = declare<(fd: number, path: string, mask: number) => number>(
  'int inotify_add_watch(int, const char *, unsigned int)',
);

const IN_ATTRIB = 0x4;
const IN_CLOSE_NOWRITE = 0x10;
const IN_OPEN = 0x20;
const IN_CREATE = 0x100;
const IN_DELETE = 0x200;
const POLL_MS = 1000;

function onEvents(fd: number, callback: () => void): ReadableWatch | undefined {
  if (fd < 0) return undefined;
  const events = Buffer.alloc(4096);
  return onReadable(fd, () => {
    while (read(fd, events, events.length) > 0);
    callback();
  });
}

/** Calls back when one of its files is opened, closed or replaced. A program's file is open for as long as it runs. */
export class OpenWatch {
  private fd = create(O_NONBLOCK | O_CLOEXEC);
  private readonly watch: ReadableWatch | undefined;

  constructor(onUse: () => void) {
    this.watch = onEvents(this.fd, onUse);
  }

  /** A file that is missing, or watched already, is passed over. */
  add(path: string): void {
    addWatch(this.fd, path, IN_OPEN | IN_CLOSE_NOWRITE | IN_ATTRIB);
  }

  close(): void {
    if (this.fd < 0) return;
    this.watch?.close();
    closeFd(this.fd);
    this.fd = -1;
  }
}

/**
 * Calls back when a name may have come or gone in the folder, which need not exist. Returns the way to stop.
 * `fs.watch` asks for more, and then the kernel looks up the folder on every read of a file in it: 6% of a key's latency.
 */
export function watchNames(folder: string, onChange: () => void): () => void {
  const fd = create(O_NONBLOCK | O_CLOEXEC);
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
  const watch = onEvents(fd, changed);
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
