// The variables that a program needs to show on a desktop. Every socket is checked, because the names recur from login to login.
import { basename, dirname, join } from 'node:path';
import { findSessionBus } from '../../src/session/bus-address.js';
import { pathsIn, readAs, statOf } from './files.js';
import { findPlaces, ownerOf, type Place, type Surroundings } from './places.js';

export interface LivePlace extends Place {
  owner: number;
}

type Variables = Record<string, string | undefined>;

const DESCRIPTIVE = [
  'XDG_CURRENT_DESKTOP',
  'XDG_SESSION_DESKTOP',
  'DESKTOP_SESSION',
  'KDE_FULL_SESSION',
  'KDE_SESSION_VERSION',
];
const USUAL_NAMES: Variables = {
  hyprland: 'Hyprland',
  sway: 'sway',
  i3: 'i3',
  niri: 'niri',
  kwin: 'KDE',
  gnome: 'GNOME',
  cosmic: 'COSMIC',
};

function environmentOf(pid: number, { user }: Surroundings): Variables {
  const entries = readAs(user, `/proc/${pid}/environ`).toString().split('\0');
  return Object.fromEntries(entries.map((entry) => entry.split(/=(.*)/s, 2) as [string, string]));
}

function ipcVariables({ kind, path }: Place): Variables {
  switch (kind) {
    case 'hyprland':
      return { HYPRLAND_INSTANCE_SIGNATURE: basename(dirname(path)) };
    case 'sway':
      return { SWAYSOCK: path, I3SOCK: path };
    case 'i3':
      return { I3SOCK: path };
    case 'niri':
      return { NIRI_SOCKET: path };
    default:
      return {};
  }
}

export const displayOf = (socketPath: string): string => `:${basename(socketPath).slice(1)}`;

/** Where sessions keep their X cookies, likeliest first. */
export function authorityFiles({ user, env, tmpDir }: Surroundings): string[] {
  return [
    env.XAUTHORITY ?? '',
    ...pathsIn(user.runtimeDir, /^(\.mutter-Xwaylandauth\.|xauth_|lyxauth$)/),
    join(user.runtimeDir, 'gdm/Xauthority'),
    join(user.home, '.Xauthority'),
    ...pathsIn(tmpDir, /^(xauth_|serverauth\.)/).filter((path) => statOf(path)?.uid === user.uid),
  ].filter((path) => statOf(path)?.isFile());
}

function firstLive(
  places: Place[],
  { user }: Surroundings,
  isWanted: (place: LivePlace) => boolean = () => true,
): LivePlace | undefined {
  for (const place of places) {
    const owner = ownerOf(place, user);
    if (owner !== undefined && isWanted({ ...place, owner })) return { ...place, owner };
  }
  return undefined;
}

function waylandVariables(desktop: LivePlace, inherited: Variables, surroundings: Surroundings): Variables {
  const { user, tmpDir } = surroundings;
  const displays = findPlaces(['wayland'], surroundings);
  const display =
    desktop.kind === 'wayland'
      ? desktop
      : (firstLive(displays, surroundings, ({ owner }) => owner === desktop.owner) ??
        firstLive(
          displays.filter(({ isInherited }) => isInherited && inherited.WAYLAND_DISPLAY),
          surroundings,
        ));
  // Connecting would start an Xwayland that waits for its first client. Its lock file names the compositor.
  const lockHolder = ({ path }: Place): number =>
    Number.parseInt(readAs(user, join(tmpDir, `.${basename(path)}-lock`)).toString(), 10);
  const servers = findPlaces(['x11'], surroundings).sort((one, other) =>
    one.path.localeCompare(other.path, 'en', { numeric: true }),
  );
  const xwayland =
    servers.find((place) => lockHolder(place) === display?.owner) ??
    servers.find(({ isInherited }) => isInherited && inherited.DISPLAY);
  const cookies = pathsIn(user.runtimeDir, /^(\.mutter-Xwaylandauth\.|xauth_)/);
  return {
    XDG_SESSION_TYPE: 'wayland',
    WAYLAND_DISPLAY: display && (dirname(display.path) === user.runtimeDir ? basename(display.path) : display.path),
    DISPLAY: xwayland && displayOf(xwayland.path),
    XAUTHORITY: xwayland && (inherited.XAUTHORITY ?? (desktop.kind === 'wayland' ? cookies[0] : undefined)),
  };
}

/** The server may be the Xwayland of a compositor that remaki cannot follow. The compositor then made both sockets. */
function xVariables(server: LivePlace, inherited: Variables, surroundings: Surroundings): Variables {
  const compositor = firstLive(
    findPlaces(['wayland'], surroundings),
    surroundings,
    ({ owner }) => owner !== 0 && owner === server.owner,
  );
  const session =
    compositor === undefined ? { XDG_SESSION_TYPE: 'x11' } : waylandVariables(compositor, inherited, surroundings);
  return { ...session, DISPLAY: displayOf(server.path), XAUTHORITY: authorityFiles(surroundings)[0] };
}

function displayVariables(
  desktop: LivePlace,
  own: Variables,
  inherited: Variables,
  surroundings: Surroundings,
): Variables {
  if (desktop.kind === 'x11') return xVariables(desktop, inherited, surroundings);
  if (desktop.kind !== 'i3') return waylandVariables(desktop, inherited, surroundings);
  const { DISPLAY, XAUTHORITY } = own.DISPLAY ? own : inherited;
  if (DISPLAY) return { XDG_SESSION_TYPE: 'x11', DISPLAY, XAUTHORITY };
  const server = firstLive(findPlaces(['x11'], surroundings), surroundings);
  return server === undefined ? {} : displayVariables(server, own, inherited, surroundings);
}

/** With no desktop followed, the display of a compositor that remaki cannot follow is still of use. */
function unfollowedDesktop(surroundings: Surroundings): LivePlace | undefined {
  return firstLive(
    findPlaces(['wayland', 'x11'], surroundings).filter(({ kind, isInherited }) => kind === 'wayland' || isInherited),
    surroundings,
  );
}

/** `inheritedAt` is when `env` was taken: it says nothing of a desktop that began later. */
export function desktopEnvironment(
  surroundings: Surroundings,
  inheritedAt: number,
  place?: LivePlace,
  name?: string,
): Record<string, string> {
  const { user, env } = surroundings;
  const desktop = place ?? unfollowedDesktop(surroundings);
  const variables: Variables = { XDG_RUNTIME_DIR: statOf(user.runtimeDir) && user.runtimeDir };
  const own = desktop === undefined ? {} : environmentOf(desktop.owner, surroundings);
  if (desktop !== undefined) {
    const isOurSession =
      desktop.createdAt <= inheritedAt &&
      (desktop.isInherited || (desktop.kind === 'i3' && own.DISPLAY === env.DISPLAY));
    const inherited = isOurSession ? env : {};
    for (const key of DESCRIPTIVE) variables[key] = inherited[key] ?? own[key];
    variables.XDG_CURRENT_DESKTOP ??= USUAL_NAMES[name ?? ''];
    Object.assign(variables, ipcVariables(desktop), displayVariables(desktop, own, inherited, surroundings));
  }
  variables.DBUS_SESSION_BUS_ADDRESS = findSessionBus(user, [
    own.DBUS_SESSION_BUS_ADDRESS,
    env.DBUS_SESSION_BUS_ADDRESS,
  ])?.address;
  return Object.fromEntries(Object.entries(variables).filter((entry): entry is [string, string] => Boolean(entry[1])));
}
