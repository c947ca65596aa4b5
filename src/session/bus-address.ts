import { join } from 'node:path';
import { unescape } from 'node:querystring';
import type { SessionUser } from './user.js';
import { listenerOf } from './unix-socket.js';

function socketsOf(address: string): string[] {
  return address.split(';').flatMap((entry) => {
    const [, key, value] = /^unix:(?:.*,)?(path|abstract)=([^,]+)/.exec(entry) ?? [];
    return key === undefined ? [] : [`${key === 'abstract' ? '\0' : ''}${unescape(value)}`];
  });
}

/** The socket of the system bus, if one listens. */
export function findSystemBus(
  user: SessionUser,
  address = 'unix:path=/run/dbus/system_bus_socket',
): string | undefined {
  return socketsOf(address).find((path) => listenerOf(path, user) !== undefined);
}

/** The first of these addresses at which a bus listens, or else the bus in the user's runtime folder. */
export function findSessionBus(
  user: SessionUser,
  addresses: (string | undefined)[],
): { address: string; path: string } | undefined {
  const usual = `unix:path=${join(user.runtimeDir, 'bus').split('/').map(encodeURIComponent).join('/')}`;
  for (const address of new Set([...addresses, usual])) {
    const path = socketsOf(address ?? '').find((candidate) => listenerOf(candidate, user) !== undefined);
    if (address !== undefined && path !== undefined) return { address, path };
  }
  return undefined;
}
