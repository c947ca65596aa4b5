import { declare, errno, ERRNO, LONG_BYTES, systemError, type Pointer } from './libc.js';

/** struct ff_effect ends in a pointer. */
export const EFFECT_BYTES = LONG_BYTES === 8 ? 48 : 44;
export const EFFECT_ID_OFFSET = 2;

// PowerPC numbers the directions in its own way.
const DIRECTIONS =
  process.arch === 'ppc64'
    ? { none: 0x20000000, read: 0x40000000, write: 0x80000000, both: 0xc0000000 }
    : { none: 0, read: 0x80000000, write: 0x40000000, both: 0xc0000000 };

/** Makes the request numbers of one driver, as the kernel's _IOC does. */
export function requestsOf(
  letter: string,
): (direction: keyof typeof DIRECTIONS, number: number, bytes: number) => number {
  return (direction, number, bytes) => DIRECTIONS[direction] + (bytes << 16) + (letter.charCodeAt(0) << 8) + number;
}

type Call = (fd: number, request: number, type: string, argument: Pointer | number) => number;
const call = declare<Call>('int ioctl(int, unsigned long, ...)');

/** Negative on failure, with errno set. */
export function ioctl(fd: number, request: number, argument: Pointer | number = 0): number {
  for (;;) {
    const result = call(fd, request, typeof argument === 'number' ? 'long' : 'void *', argument);
    if (result >= 0 || errno() !== ERRNO.EINTR) return result;
  }
}

type SlowCall = {
  async(fd: number, request: number, argument: Pointer, done: (error: Error | null, result: number) => void): void;
};
const slowCall = declare<SlowCall>('int ioctl(int, unsigned long, void *)');

/** For requests that another program may have to answer. They wait in the thread pool. */
export function ioctlInBackground(fd: number, request: number, argument: Pointer, what: string): Promise<void> {
  return new Promise((resolve, reject) =>
    slowCall.async(fd, request, argument, (error, result) =>
      error || result < 0 ? reject(error ?? systemError(what)) : resolve(),
    ),
  );
}

/** The text before the first NUL. */
export function textIn(buffer: Buffer): string {
  const end = buffer.indexOf(0);
  return buffer.toString('utf8', 0, end < 0 ? buffer.length : end);
}
