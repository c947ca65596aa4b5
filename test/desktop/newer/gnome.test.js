import assert from 'node:assert/strict';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { conformance } from '../conformance.js';
import { GTK_PROGRAMS, openGtkWindow } from '../gtk-window.js';
import { sessionFor } from '../session.js';
import { desktopFinding, runRemaki, Watcher } from '../watcher.js';
import { revealDisplay } from '../x11-session.js';

const UUID = 'focus@remaki';

async function evaluate(session, code) {
  const reply = await session.callBus('org.gnome.Shell', '/org/gnome/Shell', 'org.gnome.Shell.Eval', code);
  assert.match(reply, /^\s*boolean true/);
  return reply;
}

async function startShell(session, extraWords = ['--no-x11']) {
  await session.run('gsettings', 'set', 'org.gnome.shell', 'welcome-dialog-last-shown-version', '999');
  delete session.env.WAYLAND_DISPLAY;
  // Unsafe mode lets the test move the focus. remaki does not use it.
  const words = ['gnome-shell', '--headless', '--wayland', '--virtual-monitor=800x600', '--unsafe-mode', ...extraWords];
  const child = session.spawn(words, { DBUS_SYSTEM_BUS_ADDRESS: session.env.DBUS_SESSION_BUS_ADDRESS });
  await session.until('GNOME Shell to start', async () =>
    (await evaluate(session, 'Main.layoutManager._startingUp')).includes('false'),
  );
  await evaluate(session, 'Main.overview.hide()');
  session.env.WAYLAND_DISPLAY = 'wayland-0';
  return child;
}

async function start(session) {
  if (!session.env.DBUS_SESSION_BUS_ADDRESS) await session.startBus();
  const { status, stderr } = await runRemaki(session, 'setup', 'gnome');
  assert.equal(status, 0, stderr);
  // After a crash in its first minute, the shell starts without extensions.
  await session.run('rm', '-f', join(session.user.runtimeDir, 'gnome-shell-disable-extensions'));
  const child = await startShell(session);
  const activate = (app) =>
    evaluate(
      session,
      `Main.activateWindow(global.display.list_all_windows().find((window) => window.get_wm_class() === '${app}'))`,
    );
  return {
    child,
    focusNothing: () =>
      evaluate(session, 'global.workspace_manager.get_workspace_by_index(1).activate(global.get_current_time())'),
    async open(app, title) {
      const window = openGtkWindow(session, app, title);
      await session.until('a new window', () => activate(app));
      return { ...window, focus: () => activate(app) };
    },
  };
}

conformance('GNOME', {
  name: 'gnome',
  programs: { 'gnome-shell': 'gnome-shell', ...GTK_PROGRAMS },
  variables: ['WAYLAND_DISPLAY', 'DBUS_SESSION_BUS_ADDRESS'],
  start,
  more: (context) =>
    it("reports no window in the lock screen's mode, which turns extensions off", async () => {
      await evaluate(context.session, "Main.sessionMode.pushMode('unlock-dialog')");
      await Promise.all(context.watchers.map((watcher) => watcher.sees(null)));
      await evaluate(context.session, "Main.sessionMode.popMode('unlock-dialog')");
      await Promise.all(context.watchers.map((watcher) => watcher.sees('alpha')));
      assert.deepEqual(context.watchers[0].lines, ['following the focus on gnome']);
    }),
});

it('without the extension, says how to get it and falls back on Xwayland', async (t) => {
  const session = sessionFor(t);
  await session.startBus();
  const child = await startShell(session, []);
  const variable = async (name) => /"(.*)"/.exec(await evaluate(session, `imports.gi.GLib.getenv('${name}')`))[1];
  const [DISPLAY, XAUTHORITY, setupDisplay] = await Promise.all(
    ['DISPLAY', 'XAUTHORITY', 'GNOME_SETUP_DISPLAY'].map(variable),
  );
  for (const display of [DISPLAY, setupDisplay]) revealDisplay(session, display.slice(1));
  const watcher = new Watcher(session, { patienceMs: 0 });
  await watcher.follows('x11');
  assert.deepEqual(watcher.lines, [
    'cannot follow the focus on gnome: the remaki extension is not running. Run "remaki setup gnome", then log out and in',
    'following the focus on x11, where no Wayland program shows',
  ]);
  // With no word on the session's type, as under sudo.
  Object.assign(session.env, { DISPLAY, XAUTHORITY });
  const { result, message, cure } = await desktopFinding(session);
  assert.deepEqual([result, cure[0]], ['failure', 'remaki setup gnome']);
  assert.match(message, /^only Xwayland tells the focus/);
  const variables = watcher.follower.environment();
  assert.deepEqual(variables, {
    ...variables,
    DISPLAY,
    XAUTHORITY,
    WAYLAND_DISPLAY: 'wayland-0',
    XDG_SESSION_TYPE: 'wayland',
  });
  await session.kill(child, 'SIGTERM');
});

it('notices an extension that an upgrade has turned off, and the cure works', async (t) => {
  const session = sessionFor(t);
  await session.startBus();
  await runRemaki(session, 'setup', 'gnome');
  const path = join(session.user.home, '.local/share/gnome-shell/extensions', UUID, 'metadata.json');
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path)), 'shell-version': ['45'] }));
  const child = await startShell(session);
  const watcher = new Watcher(session);
  await watcher.until('a complaint', () => watcher.lines.length > 0);
  assert.match(watcher.lines[0], /an upgrade of GNOME has turned the remaki extension off/);
  await session.kill(child, 'SIGTERM');
  await start(session);
  await watcher.follows('gnome');
});

it('remaki setup gnome keeps other extensions, can run twice, and leaves the files to the user', async (t) => {
  const session = sessionFor(t);
  await session.startBus();
  const setting = (...words) => session.run('gsettings', words.length > 1 ? 'set' : 'get', 'org.gnome.shell', ...words);
  await setting('enabled-extensions', "['one@example.org', \"it's@example.org\"]");
  await setting('disabled-extensions', `['${UUID}', 'two@example.org']`);
  await setting('disable-user-extensions', 'true');
  await runRemaki(session, 'setup', 'gnome');
  const { status, stdout } = await runRemaki(session, 'setup', 'gnome');
  assert.equal(status, 0);
  assert.match(stdout, /All extensions are switched off/);
  assert.equal(await setting('enabled-extensions'), `['one@example.org', "it's@example.org", '${UUID}']\n`);
  assert.equal(await setting('disabled-extensions'), "['two@example.org']\n");
  const { uid, gid } = statSync(join(session.user.home, '.local/share/gnome-shell/extensions', UUID, 'extension.js'));
  assert.deepEqual([uid, gid], [session.user.uid, session.user.gid]);
});
