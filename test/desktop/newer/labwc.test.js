import { readFileSync } from 'node:fs';
import { conformance } from '../conformance.js';
import { GTK_PROGRAMS, openGtkWindow } from '../gtk-window.js';
import { HEADLESS_WLROOTS } from '../sway-session.js';
import { focusedOnce } from '../terminal.js';

conformance('labwc', {
  name: 'wlroots',
  programs: { labwc: 'labwc', wlrctl: 'wlrctl', ...GTK_PROGRAMS },
  variables: ['WAYLAND_DISPLAY'],
  async start(session) {
    const display = session.file('');
    delete session.env.WAYLAND_DISPLAY;
    const child = session.spawn(
      ['labwc', '--startup', `sh -c "printenv WAYLAND_DISPLAY > ${display}"`],
      HEADLESS_WLROOTS,
    );
    session.env.WAYLAND_DISPLAY = await session.until('labwc to start', () => readFileSync(display, 'utf8').trim());
    const focus = (app) => session.run('wlrctl', 'toplevel', 'focus', `app_id:${app}`);
    return { child, open: (app, title) => focusedOnce(session, openGtkWindow(session, app, title), () => focus(app)) };
  },
});
