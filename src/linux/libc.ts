// The C library, as Node itself has loaded it, so glibc and musl need no telling apart.
import { constants } from 'node:fs';
import { constants as system } from 'node:os';
import { getSystemErrorMap } from 'node:util';
import koffi from 'koffi';

export const ERRNO = system.errno;
export const LONG_BYTES = koffi.sizeof('long');
export const O_CLOEXEC = 0o2000000;
export const O_NONBLOCK = constants.O_NONBLOCK;
const LOCK_EX = 2;
const LOCK_NB = 4;

export type Pointer = bigint | NodeJS.ArrayBufferView | null;

export interface SystemError extends Error {
  /** `EBUSY`, `ENODEV` and so on. */
  code: string;
  /** Negative, as in Node's own errors. */
  errno: number;
}

const library = koffi.load(null);

export function declare<Signature>(prototype: string): Signature {
  return library.func(prototype) as Signature;
}

export const read = declare<(fd: number, buffer: Pointer, bytes: number) => number>('int read(int, void *, size_t)');
export const write = declare<(fd: number, buffer: Pointer, bytes: number) => number>(
  'int write(int, const void *, size_t)',
);
const open = declare<(path: string, flags: number) => number>('int open(const char *, int, ...)');
const close = declare<(fd: number) => number>('int close(int)');
const pipe = declare<(fds: Pointer, flags: number) => number>('int pipe2(void *, int)');
const flock = declare<(fd: number, operation: number) => number>('int flock(int, int)');

/** Ends the whole process from any thread, without waiting for the others. */
export const exitNow = declare<(status: number) => never>('void _exit(int)');

/** The error number left by this thread's last call. */
export const errno: () => number = koffi.errno;

export function systemError(what: string, number = errno()): SystemError {
  const known = Object.entries(ERRNO).find(([, value]) => value === number)?.[0];
  const [code, description] = getSystemErrorMap().get(-number) ?? [known ?? `E${number}`, 'system error'];
  return Object.assign(new Error(`${what}: ${description} (${code})`), { code, errno: -number });
}

/** Passes on a call's result, or throws if it is negative. */
export function checked(result: number, what: string): number {
  if (result < 0) throw systemError(what);
  return result;
}

/** A buffer's address: the cheapest kind of pointer to pass. The caller keeps the buffer alive. */
export function addressOf(buffer: ArrayBuffer): bigint {
  return koffi.address(buffer);
}

/** Non-blocking. Node does not know the descriptor, so any thread may use it or close it. */
export function openFd(path: string, access: number): number {
  return checked(open(path, access | O_NONBLOCK | O_CLOEXEC), `open ${path}`);
}

/** The reading end, then the writing end. */
export function createPipe(): [number, number] {
  const fds = new Int32Array(2);
  checked(pipe(fds, O_NONBLOCK | O_CLOEXEC), 'create a pipe');
  return [fds[0], fds[1]];
}

/** Never fails: Linux frees the descriptor whatever it reports. */
export function closeFd(fd: number): void {
  close(fd);
}

/** Runs `setUp`, and closes the descriptor if that throws. */
export function closingOnError<Result>(fd: number, setUp: () => Result): Result {
  try {
    return setUp();
  } catch (error) {
    close(fd);
    throw error;
  }
}

/** Takes an exclusive lock that lasts until the file is closed. False if another holds it. */
export function lockFile(fd: number): boolean {
  if (flock(fd, LOCK_EX | LOCK_NB) === 0) return true;
  if (errno() === ERRNO.EWOULDBLOCK) return false;
  throw systemError('lock a file');
}
