// Runs against whichever KWin is installed: 5.27 on Debian 12, and 6 in `npm run test:desktops`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { findProgram, missingPrograms, skipBecause } from '../support/requirements.js';
import { conformance } from './conformance.js';
import { GTK_PROGRAMS, openGtkWindow } from './gtk-window.js';
import { sessionFor } from './session.js';
import { runRemaki, startRemaki, Watcher } from './watcher.js';
import { revealDisplay } from './x11-session.js';

const scripting = (session, method, ...words) =>
  session.callBus('org.kde.KWin', '/Scripting', `org.kde.kwin.Scripting.${method}`, ...words);
const isLoaded = async (session, name) => (await scripting(session, 'isScriptLoaded', name)).includes('true');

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

async function start(session, extraWords = []) {
  // Away from the usual place, as under dbus-run-session.
  if (!session.env.DBUS_SESSION_BUS_ADDRESS) await session.startBus(`unix:path=${session.user.home}/bus`);
  // The installed file asks for a capability that containers lack. A copy does not.
  const program = join(session.user.home, 'kwin_wayland');
  await session.run('cp', '--remove-destination', findProgram('kwin_wayland'), program);
  delete session.env.WAYLAND_DISPLAY;
  const child = session.spawn(
    [program, '--virtual', '--no-lockscreen', '--width=640', '--height=480', '--socket=wayland-0', ...extraWords],
    { KWIN_COMPOSE: 'Q' },
  );
  await session.until('KWin to start', () => scripting(session, 'isScriptLoaded', 'none'));
  session.env.WAYLAND_DISPLAY = 'wayland-0';
  return {
    child,
    open: (app, title) => ({ ...openGtkWindow(session, app, title), focus: () => activate(session, app) }),
  };
}

const programs = {
  kwin_wayland: 'kwin-wayland',
  Xwayland: 'xwayland',
  ...GTK_PROGRAMS,
  'dbus-daemon': 'dbus-daemon',
  'dbus-send': 'dbus-bin',
};

conformance('KWin', {
  name: 'kwin',
  programs,
  variables: ['WAYLAND_DISPLAY', 'DBUS_SESSION_BUS_ADDRESS'],
  shown: (title) => title.replace('\n', ' '),
  start,
  more: (context) =>
    it('unloads its script, and that of a remaki that was killed', async () => {
      const { session } = context;
      const scripts = () => readdirSync(session.user.runtimeDir).filter((name) => name.startsWith('remaki-kwin'));
      const before = scripts();
      assert.equal(before.length, context.watchers.length);
      const killed = startRemaki(session, 'window', '--watch', '--desktop', 'kwin');
      await session.until('remaki window', () => killed.printed);
      killed.kill('SIGKILL');
      await once(killed, 'exit');
      const orphan = scripts().find((name) => !before.includes(name));
      assert.ok(await isLoaded(session, orphan));

      await runRemaki(session, 'window', '--desktop', 'kwin');
      assert.deepEqual(scripts(), before);
      const number = Number(/\.(\d+)\.js$/.exec(orphan)[1]);
      const later = [0, 1, 2, 3].map((step) => orphan.replace(/\d+\.js$/, `${number + step}.js`));
      await session.until(
        'the scripts to go',
        async () => !(await Promise.all(later.map((name) => isLoaded(session, name)))).includes(true),
      );
    }),
});

it(
  'KWin is followed rather than its Xwayland, whose display is passed on',
  { skip: skipBecause(missingPrograms(programs)) },
  async (t) => {
    const session = sessionFor(t);
    const file = session.file('');
    const { child } = await start(session, ['--xwayland', `sh ${session.file(`printenv DISPLAY > ${file}`)}`]);
    const display = await session.until('Xwayland', () => readFileSync(file, 'utf8').trim());
    revealDisplay(session, display.slice(1));
    const { follower } = new Watcher(session);
    await follower.searched();
    const { DISPLAY, XDG_CURRENT_DESKTOP } = follower.environment();
    assert.deepEqual([follower.desktop, DISPLAY, XDG_CURRENT_DESKTOP], ['kwin', display, 'KDE']);
    await session.kill(child, 'SIGTERM');
  },
);
