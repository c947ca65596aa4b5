import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { it } from 'node:test';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { conformance } from './conformance.js';
import { GTK_PROGRAMS, openGtkWindow } from './gtk-window.js';
import { sessionFor } from './session.js';
import { startNiri } from './stand-ins.js';
import { startSway, SWAY_PROGRAMS } from './sway-session.js';
import { Watcher } from './watcher.js';
import { openXterm, revealDisplay, startXvfb, X11_PROGRAMS } from './x11-session.js';

const skip = skipBecause(missingPrograms({ ...SWAY_PROGRAMS, ...X11_PROGRAMS, Xwayland: 'xwayland' }));

const driver = {
  programs: { ...SWAY_PROGRAMS, ...GTK_PROGRAMS },
  start: (session) => startSway(session, { openWindow: openGtkWindow }),
};

conformance('Sway', { ...driver, name: 'sway', variables: ['SWAYSOCK', 'WAYLAND_DISPLAY'] });
conformance('wlr-foreign-toplevel on Sway', {
  ...driver,
  name: 'wlroots',
  isForced: true,
  variables: ['WAYLAND_DISPLAY'],
});

it('Xwayland does not hide the desktop, even when it is found first', { skip }, async (t) => {
  const session = sessionFor(t);
  const display = session.file('');
  const sway = await startSway(session, { xwayland: true, config: `exec printenv DISPLAY > ${display}` });
  session.env.DISPLAY = await session.until('Xwayland', () => readFileSync(display, 'utf8').trim());
  revealDisplay(session, session.env.DISPLAY.slice(1));
  await openXterm(session, 'Legacy', 'an X11 program');

  const runtimeDir = join(session.folder, 'later');
  mkdirSync(runtimeDir);
  const reveal = (name) => symlinkSync(join(session.user.runtimeDir, name), join(runtimeDir, name));
  const watcher = new Watcher(session, {
    user: { ...session.user, runtimeDir },
    env: { DISPLAY: session.env.DISPLAY },
  });
  await watcher.follows('x11');
  reveal(session.env.WAYLAND_DISPLAY);
  await watcher.follows('wlroots');
  reveal(basename(session.env.SWAYSOCK));
  await watcher.follows('sway');
  await watcher.sees('Legacy');
  assert.deepEqual(watcher.window, { app: 'Legacy', instance: 'Legacy-instance', title: 'an X11 program' });
  assert.ok(!watcher.reports.includes(null));

  const fromBoot = new Watcher(session);
  await fromBoot.follower.searched();
  assert.deepEqual(fromBoot.lines, ['following the focus on sway']);
  assert.equal(fromBoot.follower.environment().DISPLAY, session.env.DISPLAY);

  const throughX11 = new Watcher(session, { desktop: 'x11' });
  await throughX11.follows('x11');
  const { XDG_SESSION_TYPE, WAYLAND_DISPLAY, DISPLAY } = throughX11.follower.environment();
  assert.deepEqual(
    [XDG_SESSION_TYPE, WAYLAND_DISPLAY, DISPLAY],
    ['wayland', session.env.WAYLAND_DISPLAY, session.env.DISPLAY],
  );
  await session.kill(sway.child, 'SIGTERM');
});

it('a new login with another desktop leaves none of the old variables', { skip }, async (t) => {
  const session = sessionFor(t);
  const sway = await startSway(session);
  const watcher = new Watcher(session, { env: { ...session.env, XDG_CURRENT_DESKTOP: 'sway:mine' } });
  await watcher.follows('sway');
  assert.equal(watcher.follower.environment().XDG_CURRENT_DESKTOP, 'sway:mine');

  await session.kill(sway.child);
  await startXvfb(session);
  await openXterm(session, 'alpha', 'one', 'windowfocus');
  await watcher.sees('alpha');
  const { DISPLAY, XAUTHORITY, XDG_RUNTIME_DIR } = session.env;
  assert.deepEqual(watcher.follower.environment(), { DISPLAY, XAUTHORITY, XDG_RUNTIME_DIR, XDG_SESSION_TYPE: 'x11' });
});

it('with two desktops, the environment or --desktop decides', { skip }, async (t) => {
  const session = sessionFor(t);
  await startSway(session);
  await startNiri(session);
  const { SWAYSOCK, NIRI_SOCKET, WAYLAND_DISPLAY } = session.env;
  const cases = [
    [{ env: { SWAYSOCK } }, 'sway'],
    [{ env: { NIRI_SOCKET } }, 'niri'],
    [{ env: { WAYLAND_DISPLAY } }, 'sway'],
    [{ env: { SWAYSOCK }, desktop: 'niri' }, 'niri'],
    [{ env: { SWAYSOCK }, desktop: 'none' }, null],
    [{ desktop: 'hyprland' }, null],
  ];
  for (const [options, expected] of cases) {
    const { follower } = new Watcher(session, options);
    await follower.searched();
    assert.equal(follower.desktop, expected, JSON.stringify(options));
  }
});
