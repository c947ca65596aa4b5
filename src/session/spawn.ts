// Node's own spawn forks, which write-protects every page of the process and so stalls the input thread. posix_spawn shares them.
import { constants } from 'node:fs';
import { declare, ERRNO, type Pointer, systemError } from '../linux/libc.js';
import { withUsualPages } from '../linux/memory.js';

type Strings = (string | null)[];
type OnObject = (object: Pointer) => number;

const posixSpawn = declare<
  (pid: Pointer, path: string, actions: Pointer, attributes: Pointer, argv: Strings, envp: Strings) => number
>('int posix_spawn(void *, const char *, void *, void *, const char **, const char **)');
const initActions = declare<OnObject>('int posix_spawn_file_actions_init(void *)');
const addOpen = declare<(actions: Pointer, fd: number, path: string, flags: number, mode: number) => number>(
  'int posix_spawn_file_actions_addopen(void *, int, const char *, int, unsigned int)',
);
const addDup = declare<(actions: Pointer, fd: number, newFd: number) => number>(
  'int posix_spawn_file_actions_adddup2(void *, int, int)',
);
const destroyActions = declare<OnObject>('int posix_spawn_file_actions_destroy(void *)');
const initAttributes = declare<OnObject>('int posix_spawnattr_init(void *)');
const setFlags = declare<(attributes: Pointer, flags: number) => number>('int posix_spawnattr_setflags(void *, short)');
const setDefaultSignals = declare<(attributes: Pointer, signals: Pointer) => number>(
  'int posix_spawnattr_setsigdefault(void *, void *)',
);
const waitpid = declare<(pid: number, status: Pointer, options: number) => number>('int waitpid(int, void *, int)');

/** Since glibc 2.34. It is for descriptors that remaki itself inherited: those that it opens close on exec anyway. */
const addCloseFrom = ifPresent<(actions: Pointer, lowestFd: number) => number>(
  'int posix_spawn_file_actions_addclosefrom_np(void *, int)',
);

function ifPresent<Signature>(prototype: string): Signature | undefined {
  try {
    return declare<Signature>(prototype);
  } catch {
    return undefined;
  }
}

const SETSIGDEF = 0x04;
const SETSIGMASK = 0x08;
const SETSID = 0x80;
const WNOHANG = 1;
const STDERR = 2;
/** More than either C library needs for its opaque structures. */
const OPAQUE_BYTES = 1024;
const SIGSET_BYTES = 128;

/** How a process ended: with a status, or by the signal of this number. */
export type Ending = { status: number } | { signal: number };

const running = new Map<number, (ending: Ending) => void>();

/** Waits for each child by its id, since Node waits for its own. */
function reap(): void {
  const word = new Int32Array(1);
  for (const [pid, onEnd] of running) {
    const result = waitpid(pid, word, WNOHANG);
    if (result === 0) continue;
    running.delete(pid);
    const signal = word[0] & 0x7f;
    if (result === pid) onEnd(signal === 0 ? { status: (word[0] >> 8) & 0xff } : { signal });
  }
}

/** A session of its own, no signal blocked, and none ignored: Node ignores SIGPIPE. */
function cleanStart(): Buffer {
  const attributes = Buffer.alloc(OPAQUE_BYTES);
  initAttributes(attributes);
  setFlags(attributes, SETSID | SETSIGDEF | SETSIGMASK);
  setDefaultSignals(attributes, Buffer.alloc(SIGSET_BYTES, 0xff));
  return attributes;
}

/** Starts a program, given by its full path, that may outlive this process. Throws if it cannot be started. Main thread only. */
export function spawnDetached(
  argv: string[],
  env: Record<string, string>,
  stderr: 'inherit' | 'ignore',
  onEnd: (ending: Ending) => void,
): void {
  const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  // C would cut the text short there, and run what is left.
  if ([...argv, ...variables].some((text) => text.includes('\0')))
    throw systemError('a NUL character cannot be passed on', ERRNO.EINVAL);
  if (!process.listeners('SIGCHLD').includes(reap)) process.on('SIGCHLD', reap);

  const actions = Buffer.alloc(OPAQUE_BYTES);
  initActions(actions);
  for (const fd of [0, 1]) addOpen(actions, fd, '/dev/null', constants.O_RDWR, 0);
  // Node marks even the standard descriptors close-on-exec, which a duplication onto itself undoes.
  addDup(actions, stderr === 'inherit' ? STDERR : 1, STDERR);
  addCloseFrom?.(actions, STDERR + 1);
  const pid = new Int32Array(1);
  const failure = withUsualPages(() =>
    posixSpawn(pid, argv[0], actions, cleanStart(), [...argv, null], [...variables, null]),
  );
  destroyActions(actions);
  if (failure !== 0) throw systemError(`start ${argv[0]}`, failure);
  running.set(pid[0], onEnd);
}
