// Opening nodes, and saying what to do when that is not allowed.
import { isMainThread } from 'node:worker_threads';
import type { InputNode } from '../devices/nodes.js';
import { uinputProblem } from '../devices/uinput-access.js';
import { isForbidden, openWith, PERMISSION_PATIENCE_MS } from '../devices/opening.js';
import { printable } from '../common/printable.js';

const PERMISSION_CURE = 'Run the program with sudo, or give this user access: "remaki doctor" prints the commands.';

const failure = (code: string, message: string): Error => Object.assign(new Error(message), { code });
const nameOf = ({ path, info }: InputNode): string => `"${printable(info.name)}" (${path})`;

export function busyError(node: InputNode): Error {
  return failure(
    'EBUSY',
    `${nameOf(node)} is grabbed by another program. Stop that one, or choose the virtual device that it writes to.`,
  );
}

/** `openWith`, with a refusal worded for a program's author. */
export function openOrExplain<T>(node: InputNode, use: (fd: number) => T): T | undefined {
  try {
    return openWith(node, use);
  } catch (error) {
    if (!isForbidden(error)) throw error;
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

/** Warns once of each node that stays out of reach. */
export class Refusals {
  private readonly since = new WeakMap<InputNode, number>();

  note(node: InputNode, error: Error): void {
    const since = this.since.get(node) ?? performance.now();
    const isDue = performance.now() - since >= PERMISSION_PATIENCE_MS;
    this.since.set(node, isDue ? Infinity : since);
    if (isDue) process.emitWarning(error.message, 'RemakiWarning');
  }
}
