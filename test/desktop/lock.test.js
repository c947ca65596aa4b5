// Real lockers on real desktops, with no logind. Two sessions under logind are in test/service.
// Lockers are found by their user, so all tests that start one belong in this file, where they run in turn.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { join } from 'node:path';
import { it } from 'node:test';
import { interface as busInterface } from 'dbus-next';
import { SessionWatch } from '../../dist/integrations/lock/session-watch.js';
import { connectSessionBus } from '../../dist/src/session/bus.js';
import { findProgram, missingPrograms, skipBecause } from '../support/requirements.js';
import { KWIN_PROGRAMS, startKwin } from './kwin-session.js';
import { sessionFor } from './session.js';
import { jsonLine, serve, startHyprland, startNiri } from './stand-ins.js';
import { startSway, SWAY_PROGRAMS } from './sway-session.js';
import { openXterm, startWindowManager, startXvfb, X11_PROGRAMS } from './x11-session.js';

const needs = (programs) => ({ skip: skipBecause(missingPrograms(programs)) });

/** Resolves once it has heard from every source. `is` waits for a state, and for the app that has the focus in it. */
async function watch(session, options = {}) {
  const states = [];
  const watcher = new SessionWatch({
    user: session.user,
    env: { PATH: session.env.PATH, DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${session.folder}/system-bus` },
    tmpDir: session.tmpDir,
    log: () => undefined,
    onChange: () => watcher.state !== (states.at(-1) ?? 'open') && states.push(watcher.state),
    ...options,
  });
  session.onEnd(() => watcher.stop());
  await watcher.start();
  const is = (state, app = null) =>
    session.until(
      () => `${state} with ${app}, not ${watcher.state} with ${watcher.window?.app}`,
      () => watcher.state === state && (watcher.window?.app ?? null) === app,
    );
  return { watcher, states, is };
}

it('swaylock on Sway', needs({ ...SWAY_PROGRAMS, swaylock: 'swaylock', fuzzel: 'fuzzel' }), async (t) => {
  const session = sessionFor(t);
  const sway = await startSway(session);
  const window = await sway.open('alpha');
  const { states, is } = await watch(session);
  const generic = await watch(session, { desktop: 'wlroots' });

  await t.test('is seen by a remaki that runs, and by one that starts under it', async () => {
    const locker = session.spawn(['swaylock']);
    await Promise.all([is('locked'), generic.is('locked')]);
    await session.until(
      'its screen',
      async () => !/"focused": true/.test(await session.run('swaymsg', '-t', 'get_tree')),
    );
    assert.equal((await watch(session)).watcher.state, 'locked');
    assert.deepEqual(states, ['locked']);
    await session.kill(locker);
    await Promise.all([is('open', 'alpha'), generic.is('open', 'alpha')]);
  });

  await t.test('is seen under a name that remaki does not know', async () => {
    const program = join(session.user.home, 'guard');
    await session.run('cp', findProgram('swaylock'), program);
    const locker = session.spawn([program]);
    await is('locked');
    await session.kill(locker);
    await is('open', 'alpha');
  });

  await t.test('a launcher, a focused container and an empty workspace are no lock', async () => {
    states.length = 0;
    const launcher = session.spawn(['fuzzel']);
    await is('open');
    await session.kill(launcher);
    await is('open', 'alpha');
    await sway.command('focus parent');
    await is('open');
    await window.focus();
    await is('open', 'alpha');
    await sway.focusNothing();
    await is('open');
    assert.deepEqual(states, []);
  });

  await t.test('is seen over an empty workspace, and after it has forked', async () => {
    await once(session.spawn(['swaylock', '--daemonize']), 'exit');
    await is('locked');
    await session.kill(sway.child);
    await is('open');
    assert.deepEqual(states, ['locked', 'open']);
  });
});

it("KWin's own locker", needs(KWIN_PROGRAMS), async (t) => {
  const session = sessionFor(t);
  const kwin = await startKwin(session, []);
  kwin.open('alpha', 'one');
  const { is } = await watch(session);
  await is('open', 'alpha');
  // It answers only once its greeter has drawn.
  session.spawn([
    'dbus-send',
    '--type=method_call',
    '--dest=org.freedesktop.ScreenSaver',
    '/ScreenSaver',
    'org.freedesktop.ScreenSaver.Lock',
  ]);
  await is('locked');
  await (await watch(session)).is('locked');
  await session.kill(kwin.child);
  await is('open');
});

it('X11', needs({ ...X11_PROGRAMS, openbox: 'openbox', i3lock: 'i3lock', xscreensaver: 'xscreensaver' }), async (t) => {
  const session = sessionFor(t);
  const server = await startXvfb(session);
  await startWindowManager(session, ['openbox']);
  await openXterm(session, 'alpha', 'one');
  const { is } = await watch(session);

  await t.test('i3lock', async () => {
    const locker = session.spawn(['i3lock', '--nofork']);
    await is('locked');
    await session.kill(locker);
    await is('open', 'alpha');
  });

  await t.test('the end of an i3lock whose file is not watched', async () => {
    const program = join(session.user.home, 'i3lock');
    await session.run('cp', findProgram('i3lock'), program);
    const locker = session.spawn([program, '--nofork']);
    await session.until('i3lock', () => session.run('xdotool', 'search', '--class', 'i3lock'));
    const late = await watch(session);
    await late.is('locked');
    await session.kill(locker);
    await late.is('open', 'alpha');
  });

  await t.test('XScreenSaver, which runs before it locks', async () => {
    session.spawn(['xscreensaver', '--no-splash']);
    await session.until('XScreenSaver', () => session.run('xscreensaver-command', '--version'));
    await is('open', 'alpha');
    await session.run('xscreensaver-command', '--lock');
    await is('locked');
    await session.kill(server, 'SIGTERM');
    await is('open');
  });
});

it('a stand-in for Hyprland', async (t) => {
  const session = sessionFor(t);
  const hyprland = await startHyprland(session);
  hyprland.open('alpha', 'one');
  const { is } = await watch(session);
  hyprland.setLocked(true);
  await is('locked');
  hyprland.setLocked(false);
  await is('open', 'alpha');
});

it('a flood of titles is not matched one by one', async (t) => {
  const session = sessionFor(t);
  const niri = await startNiri(session);
  niri.open('alpha', 'one');
  let changes = 0;
  const { watcher } = await watch(session, { onChange: () => changes++ });
  const retitled = (_, index) => ({
    WindowOpenedOrChanged: { window: { id: 1, app_id: 'alpha', title: String(index), is_focused: true } },
  });
  niri.send(Array.from({ length: 500 }, retitled).map(jsonLine).join(''));
  await session.until('the last title', () => watcher.window.title === '499');
  assert.ok(changes < 10, `${changes} changes`);
});

it('a system bus that talks nonsense locks nothing, and is logged once', async (t) => {
  const session = sessionFor(t);
  let tries = 0;
  await serve(session, join(session.folder, 'system-bus'), (client) =>
    client.once('data', () => ++tries && client.write(`OK 0\r\n${'nonsense'.repeat(4)}`)),
  );
  const lines = [];
  const { watcher } = await watch(session, { desktop: 'none', log: (line) => lines.push(line) });
  await session.until('a third try', () => tries >= 3);
  assert.equal(watcher.state, 'open');
  assert.deepEqual(lines, ['cannot learn of locks from logind: the bus sent a message that is not D-Bus']);
});

it("stand-ins for the other desktops' screensavers", needs({ 'dbus-daemon': 'dbus-daemon' }), async (t) => {
  const session = sessionFor(t);
  await session.startBus();
  const { is } = await watch(session, { desktop: 'none' });
  for (const name of ['gnome', 'cinnamon', 'mate', 'xfce'].map((owner) => `org.${owner}.ScreenSaver`)) {
    class Saver extends busInterface.Interface {
      GetActive() {
        return true;
      }
      ActiveChanged(isActive) {
        return isActive;
      }
    }
    Saver.configureMembers({
      methods: { GetActive: { outSignature: 'b' } },
      signals: { ActiveChanged: { signature: 'b' } },
    });
    const saver = new Saver(name);
    const bus = await connectSessionBus(session.user, session.env);
    bus.export(`/${name.replaceAll('.', '/')}`, saver);
    await bus.requestName(name, 0);
    await is('locked');
    saver.ActiveChanged(false);
    await is('open');
    saver.ActiveChanged(true);
    await is('locked');
    bus.disconnect();
    await is('open');
  }
});
