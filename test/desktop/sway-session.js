// A real Sway without a screen, on the host or in the guest:
//   const session = new Session();
//   const sway = await startSway(session);   // session.env now has SWAYSOCK and WAYLAND_DISPLAY
//   const window = await sway.open('firefox', 'A title');
//   await window.focus();
//   await session.end();
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { focusedOnce, openFoot } from './terminal.js';

export { Session } from './session.js';

/** For missingPrograms(). */
export const SWAY_PROGRAMS = { sway: 'sway', swaymsg: 'sway', foot: 'foot' };
export const HEADLESS_WLROOTS = { WLR_BACKENDS: 'headless', WLR_RENDERER: 'pixman', WLR_LIBINPUT_NO_DEVICES: '1' };

/** `config` and `env` are added to Sway's. */
export async function startSway(session, { config = '', env = {}, xwayland = false, openWindow = openFoot } = {}) {
  const display = session.file('');
  const file = session.file(
    `xwayland ${xwayland}\nswaybg_command -\noutput * mode 640x480\nexec printenv WAYLAND_DISPLAY > ${display}\n${config}\n`,
  );
  for (const name of ['SWAYSOCK', 'WAYLAND_DISPLAY', 'DISPLAY']) delete session.env[name];
  const child = session.spawn(['sway', '--config', file], { ...HEADLESS_WLROOTS, ...env });
  session.env.WAYLAND_DISPLAY = await session.until('Sway to start', () => readFileSync(display, 'utf8').trim());
  session.env.SWAYSOCK = join(session.user.runtimeDir, `sway-ipc.${session.user.uid}.${child.pid}.sock`);

  const command = (text) => session.run('swaymsg', '--', text);
  return {
    child,
    command,
    focusNothing: () => command('workspace empty'),
    /** Resolves once the window has the focus. It has `focus`, `retitle` and `close`. */
    open: async (app, title = app) =>
      focusedOnce(session, await openWindow(session, app, title), () => command(`[app_id="^${app}$"] focus`)),
  };
}
