import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { sessionFor } from './session.js';
import { serve, startNiri } from './stand-ins.js';
import { Watcher } from './watcher.js';

const skip = skipBecause(missingPrograms({ 'dbus-daemon': 'dbus-daemon' }));
const isLoaded = (name) =>
  Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes(`/node_modules/${name}/`));
const connect = async (session, env = {}) =>
  (await import('../../dist/src/session/bus.js')).connectSessionBus(session.user, env);

async function userOnBus(bus) {
  const { BusMessage } = await import('../../dist/src/session/bus.js');
  const daemon = {
    destination: 'org.freedesktop.DBus',
    path: '/org/freedesktop/DBus',
    interface: 'org.freedesktop.DBus',
  };
  const reply = await bus.call(
    new BusMessage({ ...daemon, member: 'GetConnectionUnixUser', signature: 's', body: [bus.name] }),
  );
  bus.disconnect();
  return reply.body[0];
}

it('a desktop that needs neither dbus-next nor x11 loads neither, though a bus is running', { skip }, async (t) => {
  const session = sessionFor(t);
  await session.startBus();
  const watcher = new Watcher(session);
  await watcher.follower.searched();
  await startNiri(session);
  await watcher.follows('niri');
  assert.deepEqual(['dbus-next', 'x11'].map(isLoaded), [false, false]);
  await userOnBus(await connect(session));
  assert.deepEqual(['dbus-next', 'usocket'].map(isLoaded), [true, false]);
});

describe('the session bus', { skip, concurrency: true }, () => {
  it('admits us as the user, even under sudo, and we stay who we were', async (t) => {
    const session = sessionFor(t);
    await session.startBus();
    const before = [process.geteuid(), process.getegid()];
    assert.equal(await userOnBus(await connect(session)), session.user.uid);
    assert.deepEqual([process.geteuid(), process.getegid()], before);
  });

  it('is reached at an abstract or escaped address, after a dead one', async (t) => {
    const session = sessionFor(t);
    for (const address of [`unix:abstract=${session.folder}/bus`, `unix:path=${session.user.home}/a%20b%2cc`]) {
      await session.startBus(address);
      const bus = await connect(session, {
        DBUS_SESSION_BUS_ADDRESS: `unix:path=${session.folder}/dead;${address},guid=0`,
      });
      assert.equal(await userOnBus(bus), session.user.uid);
    }
  });

  it('reports its end as an error, to whoever listens', async (t) => {
    const session = sessionFor(t);
    const daemon = await session.startBus();
    const [heard] = await Promise.all([connect(session), connect(session)]);
    const [[error]] = await Promise.all([once(heard, 'error'), session.kill(daemon)]);
    assert.match(error.message, /closed the connection/);
    await assert.rejects(connect(session), /no session bus is running/);
  });

  const FAULTS = {
    hangs: ['', /did not answer/],
    refuses: ['REJECTED EXTERNAL\r\n', /does not admit/],
    'sends garbage': [`OK 0\r\n${'x'.repeat(40)}`, /not D-Bus/],
    'sends half a message': ['OK 0\r\nl\x02', /did not answer|middle of a message/],
    'announces an endless message': [`OK 0\r\nl\x02\0\x01${'\x7f'.repeat(12)}`, /more than 4 MB/],
  };
  for (const [fault, [bytes, reason]] of Object.entries(FAULTS)) {
    it(`is given up when it ${fault}`, async (t) => {
      const session = sessionFor(t);
      await serve(session, join(session.user.runtimeDir, 'bus'), (client) =>
        client.once('data', () => client.write(bytes)),
      );
      await assert.rejects(connect(session), reason);
    });
  }
});
