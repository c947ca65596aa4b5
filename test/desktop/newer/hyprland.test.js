// Hyprland needs a graphics card, so this runs in the guest.
import assert from 'node:assert/strict';
import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { cloneOf } from '../../../dist/src/engine/emit/clone.js';
import { FIXTURES } from '../../../dist/src/scenario/fixtures.js';
import { eventually, plug } from '../../support/devices.js';
import { conformance } from '../conformance.js';
import { GTK_PROGRAMS, openGtkWindow } from '../gtk-window.js';
import { focusedOnce } from '../terminal.js';

const deviceBlock = (name) => `device {\n  name = ${name}\n  kb_layout = de\n}\n`;

const CONFIG = `
monitor = , 640x480, auto, 1
animations:enabled = false
xwayland:enabled = false
decoration:blur:enabled = false
decoration:shadow:enabled = false
ecosystem:no_update_news = true
ecosystem:no_donation_nag = true
misc:disable_hyprland_logo = true
${deviceBlock('usb-keyboard')}`;

async function start(session) {
  for (const name of ['HYPRLAND_INSTANCE_SIGNATURE', 'WAYLAND_DISPLAY']) delete session.env[name];
  const child = session.spawn(['Hyprland', '--config', session.file(CONFIG, join(session.user.home, 'hyprland.conf'))]);
  const instances = join(session.user.runtimeDir, 'hypr');
  await session.until('Hyprland to start', () =>
    readdirSync(instances).some((signature) => {
      if (!existsSync(join(instances, signature, '.socket.sock'))) return false;
      const [pid, display] = readFileSync(join(instances, signature, 'hyprland.lock'), 'utf8').split('\n');
      return (
        Number(pid) === child.pid &&
        Object.assign(session.env, { HYPRLAND_INSTANCE_SIGNATURE: signature, WAYLAND_DISPLAY: display })
      );
    }),
  );
  const dispatch = async (...words) => assert.match(await session.run('hyprctl', 'dispatch', ...words), /^ok/);
  return {
    child,
    focusNothing: () => dispatch('workspace', '2'),
    open: (app, title) =>
      focusedOnce(session, openGtkWindow(session, app, title), () => dispatch('focuswindow', `class:${app}`)),
  };
}

conformance('Hyprland', {
  name: 'hyprland',
  programs: { Hyprland: 'hyprland', ...GTK_PROGRAMS, swaylock: 'swaylock' },
  variables: ['HYPRLAND_INSTANCE_SIGNATURE', 'WAYLAND_DISPLAY'],
  start,
  more(context) {
    it('calls a clone NAME-1, and gives it the settings of that name alone', async (t) => {
      const { session } = context;
      const layouts = async () =>
        Object.fromEntries(
          JSON.parse(await session.run('hyprctl', 'devices', '-j')).keyboards.map(({ name, layout }) => [name, layout]),
        );
      plug(t, FIXTURES.keyboard);
      await eventually('the keyboard', async () => (await layouts())['usb-keyboard'] === 'de');
      plug(t, cloneOf(FIXTURES.keyboard, []));
      assert.equal(await eventually('its clone', async () => (await layouts())['usb-keyboard-1']), 'us');

      appendFileSync(join(session.user.home, 'hyprland.conf'), deviceBlock('usb-keyboard-1'));
      await session.run('hyprctl', 'reload');
      await eventually('the second block to apply', async () => (await layouts())['usb-keyboard-1'] === 'de');
    });

    it('reports no window while the screen is locked', async () => {
      const locker = context.session.spawn(['swaylock']);
      await Promise.all(context.watchers.map((watcher) => watcher.sees(null)));
      // SIGUSR1 unlocks, but kills a locker that is not ready for it.
      await context.session.until(
        'the locker',
        () =>
          Number.parseInt(/SigCgt:.*(.{4})/.exec(readFileSync(`/proc/${locker.pid}/status`, 'utf8'))[1], 16) & 0x200,
      );
      locker.kill('SIGUSR1');
      await Promise.all(context.watchers.map((watcher) => watcher.sees('alpha')));
    });
  },
});
