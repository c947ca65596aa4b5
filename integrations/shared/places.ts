// Where a desktop may be listening.
import { dirname, join, resolve } from 'node:path';
import type { SessionUser } from '../../src/session/user.js';
import { pathsIn, readAs, statOf } from './files.js';
import type { DesktopName } from './names.js';
import { listenerOf } from '../../src/session/unix-socket.js';

export interface Surroundings {
  user: SessionUser;
  env: NodeJS.ProcessEnv;
  /** Where X servers keep their sockets and locks. */
  tmpDir: string;
}

export interface Place {
  /** `wayland` is a compositor that has yet to be identified. */
  kind: 'hyprland' | 'sway' | 'i3' | 'niri' | 'wayland' | 'x11';
  path: string;
  /** Differs for a new socket at the same path. */
  identity: string;
  createdAt: number;
  /** The environment names it. */
  isInherited: boolean;
}

/** What an integration's `connect` is given. */
export interface Site extends Surroundings {
  path: string;
  /** The desktop's own variables, as far as they are known. */
  variables: Record<string, string>;
}

type Kind = Place['kind'];

const KINDS: Kind[] = ['hyprland', 'sway', 'i3', 'niri', 'wayland', 'x11'];
const HYPRLAND_SOCKET = '.socket.sock';

export const hyprlandEvents = (path: string): string => join(dirname(path), '.socket2.sock');

/** Its process id and its Wayland display. */
export const hyprlandLock = (path: string, user: SessionUser): string[] =>
  readAs(user, join(dirname(path), 'hyprland.lock'))
    .toString()
    .split('\n');

function named(kind: Kind, { user, env, tmpDir }: Surroundings): (string | undefined)[] {
  switch (kind) {
    case 'hyprland': {
      const signature = env.HYPRLAND_INSTANCE_SIGNATURE;
      return signature
        ? [user.runtimeDir, tmpDir].map((folder) => join(folder, 'hypr', signature, HYPRLAND_SOCKET))
        : [];
    }
    case 'sway':
      return [env.SWAYSOCK];
    case 'i3':
      return [env.I3SOCK];
    case 'niri':
      return [env.NIRI_SOCKET];
    case 'wayland':
      return [env.WAYLAND_DISPLAY && resolve(user.runtimeDir, env.WAYLAND_DISPLAY)];
    case 'x11': {
      const number = /^(?:unix)?:(\d+)/.exec(env.DISPLAY ?? '')?.[1];
      return [number && join(tmpDir, '.X11-unix', `X${number}`)];
    }
  }
}

function scanned(kind: Kind, { user, tmpDir }: Surroundings): string[] {
  // Anyone can put a socket in /tmp. A display manager's X server is root's.
  const ownedBy =
    (...uids: number[]) =>
    (path: string) =>
      uids.includes(statOf(path)?.uid ?? -1);
  switch (kind) {
    case 'hyprland':
      return [
        ...pathsIn(join(user.runtimeDir, 'hypr'), /_/),
        ...pathsIn(join(tmpDir, 'hypr'), /_/).filter(ownedBy(user.uid)),
      ].map((folder) => join(folder, HYPRLAND_SOCKET));
    case 'sway':
      return pathsIn(user.runtimeDir, /^sway-ipc\..*\.sock$/);
    case 'i3':
      return pathsIn(join(user.runtimeDir, 'i3'), /^ipc-socket\./);
    case 'niri':
      return pathsIn(user.runtimeDir, /^niri\..*\.sock$/);
    case 'wayland':
      return pathsIn(user.runtimeDir, /^wayland-\d+$/);
    case 'x11':
      return pathsIn(join(tmpDir, '.X11-unix'), /^X\d+$/).filter(ownedBy(user.uid, 0));
  }
}

/** The kinds of socket that lead to the desktop chosen with `--desktop`. */
export function kindsFor(name: DesktopName | undefined): Kind[] {
  if (name === 'kwin' || name === 'gnome') return ['wayland', 'x11'];
  if (name === 'cosmic' || name === 'wlroots') return ['wayland'];
  return name === undefined ? KINDS : [name];
}

/** The sockets of these kinds, live or stale: those that the environment names, then the others, newest first. */
export function findPlaces(kinds: Kind[], surroundings: Surroundings): Place[] {
  const places = new Map<string, Place>();
  for (const isInherited of [true, false]) {
    for (const kind of kinds) {
      for (const path of (isInherited ? named : scanned)(kind, surroundings)) {
        const stats = path && !places.has(path) ? statOf(path) : undefined;
        if (path && stats?.isSocket())
          places.set(path, {
            kind,
            path,
            identity: `${path} ${stats.ino} ${stats.mtimeMs}`,
            createdAt: stats.mtimeMs,
            isInherited,
          });
      }
    }
  }
  return [...places.values()];
}

/** A desktop's own protocol comes before Wayland's, the session that we were started in before any other, and X11 last, since it may be Xwayland. */
export function bestFirst(places: Place[], user: SessionUser): Place[] {
  const display = places.find(({ kind, isInherited }) => kind === 'wayland' && isInherited);
  const isOurCompositor = (place: Place): boolean =>
    display !== undefined && ownerOf(place, user) === ownerOf(display, user);
  const rankOf = (place: Place): number => {
    if (place.kind === 'x11') return 4;
    if (place.kind === 'wayland') return place.isInherited ? 1 : 3;
    return place.isInherited || isOurCompositor(place) ? 0 : 2;
  };
  return places
    .map((place) => ({ place, rank: rankOf(place) }))
    .sort((one, other) => one.rank - other.rank)
    .map(({ place }) => place);
}

/** The process that serves a place, or undefined if the socket is stale. */
export function ownerOf({ kind, path }: Place, user: SessionUser): number | undefined {
  if (kind !== 'hyprland') return listenerOf(path, user);
  // Hyprland stands still while it waits for a request, so that socket is never opened just to look.
  const owner = listenerOf(hyprlandEvents(path), user);
  if (owner !== undefined) return owner;
  const pid = Number.parseInt(hyprlandLock(path, user)[0], 10);
  return statOf(`/proc/${pid}`) === undefined ? undefined : pid;
}
