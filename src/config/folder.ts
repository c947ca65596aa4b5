// Finding the config folder and reading its files. The only part of the config that touches the disk.
import { closeSync, constants, fstatSync, openSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { packagePath } from '../common/package-path.js';
import { USER_FILE } from '../keys/pads/known-pads.js';
import type { SessionUser } from '../session/user.js';
import { Problem } from './syntax/diagnostics.js';
import { isConfigName } from './syntax/file-name.js';
import type { ConfigEntry } from './loader.js';

const MOST_FILES = 2000;
export const LARGEST_FILE = 1024 * 1024;

/** Used when the user has no folder: a gamepad is a mouse. */
export const DEFAULT_FOLDER = packagePath('configs/default');

export interface FolderChoice {
  /** In order of preference. */
  candidates: string[];
  /** The user named the folder, so nothing stands in for it. */
  isExplicit: boolean;
}

export function chooseFolder(
  flag: string | undefined,
  user: SessionUser,
  env: NodeJS.ProcessEnv = process.env,
): FolderChoice {
  const named = flag || env.REMAKI_CONFIG || env.MAKITA_CONFIG || env.MAKIMA_CONFIG;
  // A unit file or --config=~/x leaves the tilde to us.
  if (named) return { candidates: [resolve(named.replace(/^~(?=\/|$)/, () => user.home))], isExplicit: true };
  const roots = new Set([...(env.XDG_CONFIG_HOME ? [resolve(env.XDG_CONFIG_HOME)] : []), join(user.home, '.config')]);
  return {
    candidates: [...roots].flatMap((root) => ['remaki', 'makita', 'makima'].map((name) => join(root, name))),
    isExplicit: false,
  };
}

export function existingFolder({ candidates }: FolderChoice): string | undefined {
  return candidates.find((path) => {
    try {
      statSync(path);
      return true;
    } catch (error) {
      // A folder that is there but forbidden must be reported, not passed over.
      return !['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
    }
  });
}

export function isFolderEntry(name: string): boolean {
  return isConfigName(name) || name === USER_FILE;
}

/** Throws a Problem if the folder as a whole cannot be used. */
export function readFolder(folder: string): ConfigEntry[] {
  let names: string[];
  try {
    names = readdirSync(folder).filter(isFolderEntry);
  } catch (error) {
    throw accessProblem(error, 'folder');
  }
  if (names.length > MOST_FILES) {
    throw new Problem(
      `the folder has ${names.length} .toml files, and the limit is 2,000`,
      'Move those that you do not use elsewhere.',
    );
  }
  return names.map((name) => readEntry(resolve(folder, name)));
}

export function readEntry(path: string): ConfigEntry {
  let content: ConfigEntry['content'];
  try {
    content = readRegularFile(path, LARGEST_FILE);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    content = error;
  }
  return { name: basename(path), path, content };
}

/** Never blocks on a FIFO, and never opens a device. */
export function readRegularFile(path: string, limit: number): Uint8Array {
  let fd: number | undefined;
  try {
    refuseIrregular(statSync(path), limit);
    fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    refuseIrregular(fstatSync(fd), limit);
    return readFileSync(fd);
  } catch (error) {
    throw error instanceof Problem ? error : accessProblem(error, 'file');
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

function refuseIrregular(
  stats: { isFile(): boolean; isDirectory(): boolean; isFIFO(): boolean; size: number },
  limit: number,
): void {
  if (!stats.isFile()) {
    throw new Problem(
      `this is ${stats.isDirectory() ? 'a folder' : stats.isFIFO() ? 'a FIFO' : 'a device or socket'}, not a regular file`,
      'Name a file instead. If this lies in a config folder, rename it.',
    );
  }
  if (stats.size > limit)
    throw new Problem(
      `the file has ${stats.size} bytes, and the limit is ${limit / 1024 / 1024} MiB`,
      'Check that it is the right file, or split it.',
    );
}

function accessProblem(error: unknown, what: 'file' | 'folder'): Problem {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT')
    return new Problem(
      `the ${what} does not exist`,
      what === 'file'
        ? 'Check the path; if it is a symlink, mend its target.'
        : 'Check the path, or create it with remaki init.',
    );
  if (code === 'ENOTDIR' && what === 'folder')
    return new Problem('this is not a folder', 'Name the folder that holds the .toml files.');
  if (code === 'ELOOP') return new Problem('this symlink leads back to itself', 'Mend its target.');
  return new Problem(`the ${what} cannot be read (${code})`, 'Check its owner and permissions with ls -l.');
}
