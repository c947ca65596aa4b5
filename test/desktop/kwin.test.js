// Runs against whichever KWin is installed: 5.27 on Debian 12, and 6 in `npm run test:desktops`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { it } from 'node:test';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { conformance } from './conformance.js';
import { isLoaded, KWIN_PROGRAMS as programs, startKwin } from './kwin-session.js';
import { sessionFor } from './session.js';
import { runRemaki, startRemaki, Watcher } from './watcher.js';
import { revealDisplay } from './x11-session.js';

conformance('KWin', {
  name: 'kwin',
  programs,
  variables: ['WAYLAND_DISPLAY', 'DBUS_SESSION_BUS_ADDRESS'],
  shown: (title) => title.replace('\n', ' '),
  start: startKwin,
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
    const { child } = await startKwin(session, [
      '--no-lockscreen',
      '--xwayland',
      `sh ${session.file(`printenv DISPLAY > ${file}`)}`,
    ]);
    const display = await session.until('Xwayland', () => readFileSync(file, 'utf8').trim());
    revealDisplay(session, display.slice(1));
    const { follower } = new Watcher(session);
    await follower.searched();
    const { DISPLAY, XDG_CURRENT_DESKTOP } = follower.environment();
    assert.deepEqual([follower.desktop, DISPLAY, XDG_CURRENT_DESKTOP], ['kwin', display, 'KDE']);
    await session.kill(child, 'SIGTERM');
  },
);
