import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { conformance } from './conformance.js';
import { sessionFor } from './session.js';
import { Watcher } from './watcher.js';
import { openXterm, startWindowManager, startXvfb, X11_PROGRAMS } from './x11-session.js';

const programs = { ...X11_PROGRAMS, openbox: 'openbox' };
const skip = skipBecause(missingPrograms(programs));
const variables = ['DISPLAY', 'XAUTHORITY'];

const hasInstance = (context) =>
  it('gives the instance beside the class', () => {
    assert.equal(context.watchers[0].window.instance, 'alpha-instance');
  });

conformance('X11 with Openbox', {
  name: 'x11',
  programs,
  variables,
  more: hasInstance,
  async start(session) {
    const child = await startXvfb(session);
    await startWindowManager(session, ['openbox']);
    return {
      child,
      open: (app, title) => openXterm(session, app, title),
      focusNothing: () => session.run('xdotool', 'set_desktop', '1'),
    };
  },
});

conformance('X11 without a window manager', {
  name: 'x11',
  programs: X11_PROGRAMS,
  variables,
  more: hasInstance,
  start: async (session) => ({
    child: await startXvfb(session),
    open: (app, title) => openXterm(session, app, title, 'windowfocus'),
  }),
});

conformance('i3', {
  name: 'i3',
  programs: { ...X11_PROGRAMS, i3: 'i3-wm' },
  variables: [...variables, 'I3SOCK'],
  shown: (title) => Buffer.from(title).toString('utf8', 0, 512),
  async start(session) {
    const child = await startXvfb(session);
    delete session.env.I3SOCK;
    const i3 = await startWindowManager(session, [
      'i3',
      '-c',
      session.file('# i3 config file (v4)\nfont pango:monospace 8\n'),
    ]);
    session.env.I3SOCK = join(session.user.runtimeDir, `i3/ipc-socket.${i3.pid}`);
    await session.until('the socket of i3', () =>
      readdirSync(join(session.user.runtimeDir, 'i3')).includes(`ipc-socket.${i3.pid}`),
    );
    // i3 does not decode the Compound Text of xterm's own title.
    async function open(app, title) {
      const window = await openXterm(session, app, title);
      await window.retitle(title);
      return window;
    }
    return { child, open, focusNothing: () => session.run('i3-msg', 'workspace', 'empty') };
  },
  more(context) {
    hasInstance(context);
    it('comes back after a restart in place', async () => {
      const [watcher] = context.watchers;
      await context.session.run('i3-msg', 'restart');
      await watcher.until('the loss', () => watcher.lines.some((line) => line.startsWith('lost i3')));
      await Promise.all(context.watchers.map((each) => each.follows('i3')));
      await context.beta.focus();
      await watcher.sees('beta');
    });
  },
});

it('X11 goes by the input focus once the window manager has died', { skip }, async (t) => {
  const session = sessionFor(t);
  await startXvfb(session);
  const manager = await startWindowManager(session, ['openbox']);
  const watcher = new Watcher(session);
  await openXterm(session, 'managed', 'one');
  await watcher.sees('managed');
  await session.kill(manager);
  await openXterm(session, 'unmanaged', 'two', 'windowfocus');
  await watcher.sees('unmanaged');
});

it(
  'X11 says once that a display refuses, and gets in when the cookie appears beside a wrong one',
  { skip },
  async (t) => {
    const session = sessionFor(t);
    await startXvfb(session, join(session.user.home, 'hidden'));
    await session.run(
      'xauth',
      '-f',
      join(session.user.runtimeDir, 'xauth_old'),
      'add',
      session.env.DISPLAY,
      '.',
      '00'.repeat(16),
    );
    await openXterm(session, 'alpha', 'one', 'windowfocus');
    const watcher = new Watcher(session, { patienceMs: 0 });
    await watcher.follower.searched();
    assert.match(
      watcher.lines.join('\n'),
      /^cannot follow the focus on x11: display :\d+ does not admit .*XAUTHORITY.*$/,
    );
    await session.run('cp', 'hidden', '.Xauthority');
    await watcher.sees('alpha');
    assert.equal(watcher.follower.environment().XAUTHORITY, join(session.user.home, '.Xauthority'));
    assert.equal(watcher.lines.filter((line) => line.startsWith('cannot')).length, 1);
  },
);
