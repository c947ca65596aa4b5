// Against a real dbus-daemon. The server on it is dunst in one test, and elsewhere a stand-in that records each call.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { describe, test } from 'node:test';
import { LayoutNotifier } from '../../dist/src/session/notify.js';
import { Session, until } from '../desktop/session.js';
import { notificationBus } from '../support/notifications.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';

function setUp(t) {
  const session = new Session();
  const log = [];
  const notifier = new LayoutNotifier(
    session.user,
    (line) => log.push(line),
    () => session.env,
  );
  t.after(() => {
    notifier.stop();
    return session.end();
  });

  return { session, log, notifier, ...notificationBus(session) };
}

describe('layout notifications', { skip: skipBecause(missingPrograms({ 'dbus-daemon': 'dbus-daemon' })) }, () => {
  test('each replaces the last, with markup escaped, and a burst shows its newest', async (t) => {
    const { notifier, startBus, startServer, log } = setUp(t);
    await startBus();
    const server = await startServer();
    for (let layout = 0; layout < 100; layout++) notifier.show('<b>Q&A</b>\0é', layout);
    await server.call(1);
    const common = { app: 'remaki', body: '&lt;b&gt;Q&amp;A&lt;/b&gt; é' };
    assert.deepEqual(server.calls, [
      { ...common, replaces: 0, summary: 'Layout 0' },
      { ...common, replaces: 41, summary: 'Layout 99' },
    ]);
    assert.deepEqual(log, []);
  });

  test("a new server is not given the old one's id", async (t) => {
    const { notifier, startBus, startServer } = setUp(t);
    await startBus();
    const first = await startServer();
    notifier.show('Pad', 1);
    await first.call(0);
    await first.stop();
    const second = await startServer();
    notifier.show('Pad', 2);
    assert.equal((await second.call(0)).replaces, 0);
  });

  test('with no bus there is one log line, and a bus that comes later is used', async (t) => {
    const { notifier, startBus, startServer, log } = setUp(t);
    notifier.show('Pad', 1);
    notifier.show('Pad', 2);
    await until('a log line', () => log[0]);
    await startBus();
    const server = await startServer();
    notifier.show('Pad', 3);
    assert.equal((await server.call(0)).summary, 'Layout 3');
    assert.equal(log.length, 1);
    assert.match(log[0], /^cannot show the layout notification: no session bus/);
  });

  test('a bus with no server is logged', async (t) => {
    const { notifier, startBus, log } = setUp(t);
    await startBus();
    notifier.show('Pad', 1);
    assert.match(await until('a log line', () => log[0]), /org\.freedesktop\.Notifications/);
  });

  test("a bus that dies during a call, and a new desktop's own bus, are both got over", async (t) => {
    const { notifier, session, startBus, startServer, log } = setUp(t);
    const daemon = await startBus();
    const doomed = Object.assign(await startServer(), { isHung: true });
    notifier.show('Pad', 1);
    await doomed.call(0);
    await session.kill(daemon);
    assert.match(await until('a log line', () => log[0]), /closed the connection/);
    for (const name of ['bus', 'own-bus']) {
      await startBus(name);
      const server = await startServer();
      notifier.show(name, 2);
      assert.equal((await server.call(0)).body, name);
    }
  });

  test('a server that hangs is given up, and the newest change is sent next', async (t) => {
    const { notifier, startBus, startServer, log } = setUp(t);
    await startBus();
    const server = Object.assign(await startServer(), { isHung: true });
    t.mock.timers.enable({ apis: ['setTimeout'] });
    notifier.show('Pad', 1);
    while (server.calls.length + log.length === 0) await new Promise(setImmediate);
    notifier.show('Pad', 2);
    server.isHung = false;
    t.mock.timers.tick(10_000);
    t.mock.timers.reset();
    assert.equal((await server.call(1)).summary, 'Layout 2');
    assert.deepEqual(log, ['cannot show the layout notification: no answer within 10 s']);
  });

  test(
    'dunst shows one notification for three changes',
    { skip: skipBecause(missingPrograms({ dunst: 'dunst', Xvfb: 'xvfb' })) },
    async (t) => {
      const { notifier, session, startBus, log } = setUp(t);
      await startBus('own-bus');
      const screen = Object.assign(session.spawn(['Xvfb', '-displayfd', '1', '-nolisten', 'tcp']), {
        endSignal: 'SIGTERM',
      });
      const DISPLAY = `:${String((await once(screen.stdout, 'data'))[0]).trim()}`;
      session.spawn(['stdbuf', '-oL', 'dunst', '-print', '-config', session.file('')], { DISPLAY });
      await session.until('dunst', () => session.run('dunstctl', 'count'));
      for (const layout of [1, 2, 3]) {
        // Paused, it lets none expire.
        await session.run('dunstctl', 'set-paused', 'true');
        notifier.show('Pad', layout);
        await session.until(`layout ${layout}`, () => session.output.includes(`summary: 'Layout ${layout}'`));
      }
      assert.equal(await session.run('dunstctl', 'count', 'waiting'), '1\n');
      assert.deepEqual(log, []);
    },
  );
});

test('dbus-next is not loaded before the first notification', () => {
  const script = `import { createRequire } from 'node:module';
    import { LayoutNotifier } from '${new URL('../../dist/src/session/notify.js', import.meta.url)}';
    const isLoaded = () => Object.keys(createRequire('/').cache).some((path) => path.includes('dbus-next'));
    const notifier = new LayoutNotifier({ runtimeDir: '/nonexistent' }, () => console.log(isLoaded()), () => ({}));
    console.log(isLoaded());
    notifier.show('Pad', 1);`;
  assert.equal(
    execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }),
    'false\ntrue\n',
  );
});
