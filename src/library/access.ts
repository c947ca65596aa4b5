// Opening nodes, and saying what to do when that is not allowed.
import { fstatSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import type { InputNode } from '../devices/nodes.js';
import { uinputProblem } from '../devices/uinput-access.js';
import { openNode } from '../linux/evdev.js';
import { closeFd, type SystemError } from '../linux/libc.js';
import { printable } from '../common/printable.js';

const PERMISSION_CURE = 'Run the program with sudo, or give this user access: "remaki doctor" prints the commands.';

const failure = (code: string, message: string): Error => Object.assign(new Error(message), { code });
const nameOf = ({ path, info }: InputNode): string => `"${printable(info.name)}" (${path})`;

export const isGone = (error: unknown): boolean => ['ENOENT', 'ENODEV', 'ENXIO'].includes((error as SystemError).code);

export function busyError(node: InputNode): Error {
  return failure(
    'EBUSY',
    `${nameOf(node)} is grabbed by another program. Stop that one, or choose the virtual device that it writes to.`,
  );
}

/** Runs `use` on a new descriptor. Undefined if the device has gone. */
export function openWith<T>(node: InputNode, use: (fd: number) => T): T | undefined {
  let fd: number | undefined;
  try {
    fd = openNode(node.path);
    if (fstatSync(fd).ino === node.inode) return use(fd);
    closeFd(fd);
    return undefined;
  } catch (error) {
    if (fd !== undefined) closeFd(fd);
    if (isGone(error)) return undefined;
    if (!['EACCES', 'EPERM'].includes((error as SystemError).code)) throw error;
    throw failure('EACCES', `this user may not open ${nameOf(node)}. ${PERMISSION_CURE}`);
  }
}

export function requireUinput(): void {
  // A terminated worker runs no clean-up, and its descriptors would keep their grabs and keys.
  if (!isMainThread)
    throw new Error('grabs and virtual devices work on the main thread only. Make them there, or in a child process.');
  const problem = uinputProblem();
  if (problem === undefined) return;
  if (problem.message.includes('may not open')) throw failure('EACCES', `${problem.message}. ${PERMISSION_CURE}`);
  throw failure('ENODEV', `${problem.message}.\n${problem.cure.join('\n')}`);
}

/** udev sets a node's permissions a moment after it appears, so the first refusals are not worth a word. */
const PATIENCE_MS = 2000;

/** Warns once of each node that stays out of reach. */
export class Refusals {
  private readonly since = new WeakMap<InputNode, number>();

  note(node: InputNode, error: Error): void {
    const since = this.since.get(node) ?? performance.now();
    const isDue = performance.now() - since >= PATIENCE_MS;
    this.since.set(node, isDue ? Infinity : since);
    if (isDue) process.emitWarning(error.message, 'RemakiWarning');
  }
}
