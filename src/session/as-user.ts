// What a child needs in order to be the user's own, however remaki was started.
import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { withUsualPages } from '../linux/memory.js';
import type { SessionUser } from './user.js';

const SYSTEM_FOLDERS = ['/usr/bin', '/bin', '/usr/local/bin', '/run/current-system/sw/bin'];
/** These describe how remaki itself was started. */
const NOT_INHERITED =
  /^(SUDO_.*|DOAS_USER|PKEXEC_UID|INVOCATION_ID|JOURNAL_STREAM|RUNTIME_DIRECTORY|SYSTEMD_EXEC_PID|MEMORY_PRESSURE_.*)$/;

/** Never from PATH, which `sudo -E` leaves to the user. BusyBox's namesakes lack the options we use. */
export function systemProgram(name: string): string | undefined {
  return SYSTEM_FOLDERS.map((folder) => join(folder, name)).find(
    (path) => existsSync(path) && basename(realpathSync(path)) !== 'busybox',
  );
}

export function userEnvironment(user: SessionUser): Record<string, string> {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
  return {
    ...Object.fromEntries(inherited),
    HOME: user.home,
    USER: user.name,
    LOGNAME: user.name,
    XDG_RUNTIME_DIR: user.runtimeDir,
  };
}

/** The words to put before a program so that it runs as the user, in their own groups. Undefined if setpriv is needed and missing. */
export function becomeUser(user: SessionUser): string[] | undefined {
  if (!user.viaSudo) return [];
  const setpriv = systemProgram('setpriv');
  return setpriv === undefined
    ? undefined
    : [setpriv, `--reuid=${user.uid}`, `--regid=${user.gid}`, '--init-groups', '--'];
}

/**
 * Starts a child as the user, with pipes unless told otherwise. As with Node's `spawn`, a failure is an `error` event.
 * It forks, which stalls the input thread for a moment, so it suits long-lived children.
 */
export function spawnAsUser(
  user: SessionUser,
  argv: string[],
  options: { stdio?: StdioOptions; detached?: boolean } = {},
): ChildProcess {
  const prefix = becomeUser(user);
  const [program, ...words] = [...(prefix ?? []), ...argv];
  // Given ids, Node drops every supplementary group.
  const ids = prefix === undefined ? { uid: user.uid, gid: user.gid } : {};
  return withUsualPages(() => spawn(program, words, { ...options, ...ids, cwd: '/', env: userEnvironment(user) }));
}
