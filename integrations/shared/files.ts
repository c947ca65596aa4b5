// Looks at files that may vanish, belong to someone else or not be files at all. Nothing here throws or blocks.
import { closeSync, constants, existsSync, openSync, readdirSync, readSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import type { SessionUser } from '../../src/session/user.js';
import { asUser } from '../../src/session/effective-user.js';

const MAX_FILE_BYTES = 128 << 10;

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The paths in `folder` whose names match, newest first. */
export function pathsIn(folder: string, pattern: RegExp): string[] {
  try {
    if (!existsSync(folder)) return [];
    return readdirSync(folder)
      .filter((name) => pattern.test(name))
      .map((name) => ({ path: join(folder, name), changedAt: statOf(join(folder, name))?.mtimeMs ?? 0 }))
      .sort((one, other) => other.changedAt - one.changedAt)
      .map(({ path }) => path);
  } catch {
    return [];
  }
}

/** The start of a file, or nothing if the user may not read it. */
export function readAs(user: SessionUser, path: string): Buffer {
  let fd: number | undefined;
  try {
    fd = asUser(user, () => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
    const bytes = Buffer.allocUnsafe(MAX_FILE_BYTES);
    return bytes.subarray(0, readSync(fd, bytes));
  } catch {
    return Buffer.alloc(0);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}
