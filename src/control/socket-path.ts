import { basename, join } from 'node:path';
import type { SessionUser } from '../session/user.js';

const SOCKET_NAME = 'control.sock';

/** Where the daemon may listen, best first. Before a login there is no runtime folder. */
export function listeningPaths(user: SessionUser, env: NodeJS.ProcessEnv = process.env): string[] {
  if (env.REMAKI_SOCKET) return [env.REMAKI_SOCKET];
  // Another service's folder can be inherited, by a terminal for one.
  const fromUnit = env.RUNTIME_DIRECTORY && basename(env.RUNTIME_DIRECTORY) === 'remaki' ? [env.RUNTIME_DIRECTORY] : [];
  return [...fromUnit, join(user.runtimeDir, 'remaki'), `/tmp/remaki-${user.uid}`].map((folder) =>
    join(folder, SOCKET_NAME),
  );
}

/** Where a client looks. It does not know how the daemon was started. */
export function connectingPaths(user: SessionUser, env: NodeJS.ProcessEnv = process.env): string[] {
  if (env.REMAKI_SOCKET) return [env.REMAKI_SOCKET];
  const others = ['/run/remaki', `/run/user/${user.uid}/remaki`].map((folder) => join(folder, SOCKET_NAME));
  return [...new Set([...others, ...listeningPaths(user, env)])];
}
