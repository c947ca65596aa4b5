// The one rule for missing system packages: a visible skip, and a failure when CI=true.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** PATH with the folders that Debian leaves out for ordinary users. */
export const SEARCH_PATH = [process.env.PATH, '/usr/sbin', '/sbin'].join(delimiter);

export function findProgram(name) {
  return SEARCH_PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

/** Takes `{ program: 'debian-package' }`. Says what to install, or returns undefined when all are there. */
export function missingPrograms(packages) {
  const missing = Object.keys(packages).filter((program) => !findProgram(program));
  if (missing.length === 0) return undefined;
  return `needs ${missing.join(', ')} (apt-get install ${[...new Set(missing.map((program) => packages[program]))].join(' ')})`;
}

/** The value for node:test's `skip` option: the reason, or false when there is none. With CI=true a reason throws. */
export function skipBecause(reason) {
  if (reason && process.env.CI === 'true') throw new Error(`CI may skip nothing, and this test ${reason}`);
  return reason || false;
}
