// Node's own connect cannot name the process at the other end, and Node 20's cannot reach another program's abstract socket.
import { Socket } from 'node:net';
import { endianness } from 'node:os';
import { checked, closeFd, closingOnError, declare, O_CLOEXEC, O_NONBLOCK, type Pointer } from '../linux/libc.js';
import type { SessionUser } from './user.js';
import { asUser } from './effective-user.js';

const AF_UNIX = 1;
const SOCK_STREAM = 1;
const SOL_SOCKET = 1;
const SO_PEERCRED = process.arch === 'ppc64' ? 21 : 17;

const socket = declare<(family: number, type: number, protocol: number) => number>('int socket(int, int, int)');
const connect = declare<(fd: number, address: Pointer, bytes: number) => number>(
  'int connect(int, const void *, uint32_t)',
);
const getsockopt = declare<(fd: number, level: number, name: number, value: Pointer, bytes: Pointer) => number>(
  'int getsockopt(int, int, int, void *, void *)',
);

/** Local protocols use the machine's byte order. */
export const readNative32 = (bytes: Buffer, offset: number): number =>
  endianness() === 'LE' ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset);
export const native32 = (...words: number[]): Buffer => Buffer.from(Uint32Array.from(words).buffer);

function connectFd(path: string, user: SessionUser): number {
  const address = Buffer.concat([Buffer.from(Uint16Array.of(AF_UNIX).buffer), Buffer.from(path)]);
  const fd = checked(socket(AF_UNIX, SOCK_STREAM | O_NONBLOCK | O_CLOEXEC, 0), 'open a socket');
  closingOnError(fd, () =>
    asUser(user, () => checked(connect(fd, address, address.length), `connect to ${path.replace('\0', '@')}`)),
  );
  return fd;
}

/** Connects at once or throws; it never waits. A path that begins with NUL is abstract. */
export function connectUnix(path: string, user: SessionUser): Socket {
  return new Socket({ fd: connectFd(path, user), readable: true, writable: true });
}

/** The process that listens at `path`: undefined if none does, 0 if it is in another PID namespace. */
export function listenerOf(path: string, user: SessionUser): number | undefined {
  try {
    const fd = connectFd(path, user);
    const credentials = new Int32Array(3);
    getsockopt(fd, SOL_SOCKET, SO_PEERCRED, credentials, Uint32Array.of(credentials.byteLength));
    closeFd(fd);
    return credentials[0];
  } catch {
    return undefined;
  }
}
