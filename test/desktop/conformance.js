// What every integration must do. A driver's `start(session)` adds the desktop's variables to session.env and resolves to:
//   child or crash()  the process to kill for a crash, or a function that does as much
//   open(app, title)  a new, focused window, with focus(), retitle(title) and close()
//   focusNothing()    where the desktop can
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { after, before, describe, it } from 'node:test';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { Session } from './session.js';
import { runRemaki, startRemaki, Watcher } from './watcher.js';

const AWKWARD_TITLE = 'a, "b" \\ \'c\' >>$(d)\nsecond line: é Привет 日本語 🎮';
const LONG_TITLE = `${'é'.repeat(700)}, the end`;

/** The living children of a process, and the page faults of those that have ended. */
const tracesOfChildren = (pid) => [
  readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'),
  readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ')[10],
];

/**
 * @param {string} label
 * @param {object} driver
 * @param {string} driver.name The integration that must be chosen.
 * @param {string[]} driver.variables Those of session.env that environment() must find.
 * @param {boolean} [driver.isForced] The desktop has a better protocol, so this one is chosen by name.
 * @param {(title: string) => string} [driver.shown] What the desktop itself makes of a title.
 * @param {(context: object) => void} [driver.more] Adds tests, which run while the windows alpha and beta are open.
 */
export function conformance(
  label,
  { name, programs, start, variables, isForced = false, shown = (title) => title, more },
) {
  describe(label, { skip: skipBecause(missingPrograms(programs)) }, () => {
    const context = { watchers: [] };
    const forced = isForced ? { desktop: name } : {};
    const allSee = (app, title) => Promise.all(context.watchers.map((watcher) => watcher.sees(app, title)));
    const expectedVariables = () => variables.map((key) => context.session.env[key]);
    const foundVariables = () => variables.map((key) => context.watchers[0].follower.environment()[key]);

    before(() => void (context.session = new Session()));
    after(() => context.session.end());

    it('finds a desktop that starts later, without its environment', async () => {
      const early = new Watcher(context.session, forced);
      context.watchers.push(early);
      await early.follower.searched();
      assert.deepEqual([early.follower.desktop, early.reports, early.lines], [null, [], []]);
      context.desktop = await start(context.session);
      await early.follows(name);
      context.alpha = await context.desktop.open('alpha', 'first');
      await early.sees('alpha', 'first');
    });

    it('knows the focus from the start, by the environment and by polling', async () => {
      const { session } = context;
      await context.watchers[0].sees('alpha');
      for (const options of [
        { ...forced, env: { ...session.env } },
        { desktop: name, pollMs: 100 },
      ]) {
        const late = new Watcher(session, options);
        context.watchers.push(late);
        await late.sees('alpha', 'first');
        assert.equal(late.follower.desktop, name);
        assert.equal(late.reports.length, 1);
      }
    });

    it('gives the variables that programs need', () => {
      assert.ok(expectedVariables().every(Boolean));
      assert.deepEqual(foundVariables(), expectedVariables());
    });

    it('passes on commas, quotes, newlines and non-ASCII text', async () => {
      context.beta = await context.desktop.open('beta', AWKWARD_TITLE);
      await allSee('beta', shown(AWKWARD_TITLE));
    });

    it('follows the focus back and forth', async () => {
      for (const app of ['alpha', 'beta', 'alpha']) {
        await context[app].focus();
        await allSee(app);
      }
    });

    it('follows the title of the focused window, and of no other', async () => {
      const seen = context.watchers[0].reports.length;
      await context.beta.retitle('in the background');
      await context.alpha.retitle(LONG_TITLE);
      await allSee('alpha', shown(LONG_TITLE));
      assert.deepEqual(
        context.watchers[0].reports.slice(seen).filter((window) => window?.app !== 'alpha'),
        [],
      );
      await context.beta.focus();
      await allSee('beta', 'in the background');
    });

    it('serves remaki window, which starts no process for a change', async () => {
      const watching = startRemaki(context.session, 'window', '--watch', '--json', '--desktop', name);
      const latest = () => JSON.parse(watching.printed.trimEnd().split('\n').at(-1));
      await context.session.until('the first line', () => latest().window.app === 'beta');
      const traces = tracesOfChildren(watching.pid);
      await context.alpha.focus();
      await context.session.until('the change', () => latest().window.app === 'alpha');
      await allSee('alpha');
      assert.deepEqual(latest(), { desktop: name, window: context.watchers[0].window });
      assert.deepEqual(tracesOfChildren(watching.pid), traces);
      watching.kill('SIGINT');
      assert.deepEqual(await once(watching, 'exit'), [0, null]);

      const { status, stdout } = await runRemaki(context.session, 'window', '--desktop', name);
      assert.match(stdout, /^app: +alpha\n(instance: .*\n)?title: +é+.*\n$/);
      assert.equal(status, 0);
    });

    more?.(context);

    it('reports no window when none has the focus', async () => {
      await context.desktop.focusNothing?.();
      if (context.desktop.focusNothing) await allSee(null);
      await context.beta.focus();
      await allSee('beta');
      await context.alpha.close();
      await context.beta.close();
      await allSee(null);
    });

    it('reports only changes', () => {
      for (const { reports } of context.watchers)
        reports.forEach((window, index) => assert.notDeepEqual(window, reports[index - 1] ?? null));
    });

    it('forgets a desktop that crashes, and finds the next one among its stale sockets', async () => {
      const { session } = context;
      await context.desktop.open('gamma', 'before');
      await allSee('gamma');
      await (context.desktop.child ? session.kill(context.desktop.child) : context.desktop.crash());
      await Promise.all(context.watchers.map((watcher) => watcher.follows(null)));
      await allSee(null);
      const left = Object.keys(context.watchers[0].follower.environment());
      assert.deepEqual(
        left.filter((key) => key !== 'XDG_RUNTIME_DIR' && key !== 'DBUS_SESSION_BUS_ADDRESS'),
        [],
      );

      context.desktop = await start(session);
      await context.desktop.open('delta', 'after');
      await Promise.all(context.watchers.map((watcher) => watcher.follows(name)));
      await allSee('delta', 'after');
      assert.deepEqual(foundVariables(), expectedVariables());
    });
  });
}
