// Opening a node, and what can stand in the way.
import { fstatSync } from 'node:fs';
import { hasRadioSwitch } from '../keys/physical.js';
import { isGrabbedByAnother, openNode, readInfo, readState } from '../linux/evdev.js';
import { closeFd, type SystemError } from '../linux/libc.js';
import type { InputNode } from './node-list.js';

/** udev sets a node's permissions a moment after it appears, so the first refusals are not worth a word. */
export const PERMISSION_PATIENCE_MS = 2000;

export const isGone = (error: unknown): boolean => ['ENOENT', 'ENODEV', 'ENXIO'].includes((error as SystemError).code);
export const isForbidden = (error: unknown): boolean => ['EACCES', 'EPERM'].includes((error as SystemError).code);

/** Runs `use` on a new descriptor, which stays open only if that returns something. Undefined if the device has gone. */
export function openWith<T>(
  node: InputNode,
  use: (fd: number) => T | undefined,
  close: (fd: number) => unknown = closeFd,
): T | undefined {
  let fd: number | undefined;
  let result: T | undefined;
  try {
    fd = openNode(node.path);
    if (fstatSync(fd).ino === node.inode) result = use(fd);
  } catch (error) {
    if (!isGone(error)) throw error;
  } finally {
    if (fd !== undefined && result === undefined) close(fd);
  }
  return result;
}

/**
 * The only test is a grab for an instant. That could swallow the release of a key that is down, or set off a radio switch, so such
 * a device counts as free.
 */
export function isBusy(fd: number): boolean {
  const info = readInfo(fd);
  return !hasRadioSwitch(info) && readState(fd, info).keys.length === 0 && isGrabbedByAnother(fd);
}

/** The same for a node that is not open. One that cannot be opened counts as free. */
export function isNodeBusy(path: string, test = isBusy): boolean {
  let fd: number | undefined;
  try {
    return test((fd = openNode(path)));
  } catch {
    return false;
  } finally {
    if (fd !== undefined) closeFd(fd);
  }
}
