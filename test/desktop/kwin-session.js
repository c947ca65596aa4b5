// A real KWin without a screen.
import { join } from 'node:path';
import { findProgram } from '../support/requirements.js';
import { GTK_PROGRAMS, openGtkWindow } from './gtk-window.js';

const scripting = (session, method, ...words) =>
  session.callBus('org.kde.KWin', '/Scripting', `org.kde.kwin.Scripting.${method}`, ...words);
export const isLoaded = async (session, name) => (await scripting(session, 'isScriptLoaded', name)).includes('true');

/** The script unloads itself, to show that it has run. */
async function activate(session, app) {
  const file = session.file(`
    const windows = workspace.windowList ? workspace.windowList() : workspace.clientList();
    const wanted = windows.find((window) => window.resourceClass == '${app}');
    workspace[workspace.windowList ? 'activeWindow' : 'activeClient'] = wanted;
    callDBus('org.kde.KWin', '/Scripting', 'org.kde.kwin.Scripting', 'unloadScript', 'activate');`);
  await scripting(session, 'loadScript', file, 'activate');
  await scripting(session, 'start');
  await session.until('the script to run', async () => !(await isLoaded(session, 'activate')));
}

export async function startKwin(session, extraWords = ['--no-lockscreen']) {
  // Away from the usual place, as under dbus-run-session.
  if (!session.env.DBUS_SESSION_BUS_ADDRESS) await session.startBus(`unix:path=${session.user.home}/bus`);
  // The installed file asks for a capability that containers lack. A copy does not.
  const program = join(session.user.home, 'kwin_wayland');
  await session.run('cp', '--remove-destination', findProgram('kwin_wayland'), program);
  delete session.env.WAYLAND_DISPLAY;
  const child = session.spawn(
    [program, '--virtual', '--width=640', '--height=480', '--socket=wayland-0', ...extraWords],
    { KWIN_COMPOSE: 'Q' },
  );
  await session.until('KWin to start', () => scripting(session, 'isScriptLoaded', 'none'));
  session.env.WAYLAND_DISPLAY = 'wayland-0';
  return {
    child,
    open: (app, title) => ({ ...openGtkWindow(session, app, title), focus: () => activate(session, app) }),
  };
}

export const KWIN_PROGRAMS = {
  kwin_wayland: 'kwin-wayland',
  Xwayland: 'xwayland',
  ...GTK_PROGRAMS,
  'dbus-daemon': 'dbus-daemon',
  'dbus-send': 'dbus-bin',
};
