// A real dbus-daemon in a session, and on it a stand-in for the notification server, which records each call.
import { once } from 'node:events';
import { join } from 'node:path';
import { BusMessage, connectSessionBus } from '../../dist/src/session/bus.js';
import { until } from '../desktop/session.js';

/** A bus that starts no service by itself, whatever is installed. */
const BUS_CONFIG = `<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen><auth>EXTERNAL</auth>
  <policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`;

export function notificationBus(session) {
  async function startBus(name = 'bus') {
    const address = `unix:path=${join(session.user.runtimeDir, name)}`;
    const daemon = session.spawn([
      'dbus-daemon',
      `--config-file=${session.file(BUS_CONFIG)}`,
      `--address=${address}`,
      '--print-address',
    ]);
    await once(daemon.stdout, 'data');
    if (name !== 'bus') session.env.DBUS_SESSION_BUS_ADDRESS = address;
    return daemon;
  }

  async function startServer(firstId = 41) {
    const bus = await connectSessionBus(session.user, session.env);
    const server = { calls: [], isHung: false, stop: () => bus.releaseName('org.freedesktop.Notifications') };
    bus.addMethodHandler((call) => {
      const [app, replaces, , summary, body] = call.body;
      server.calls.push({ app, replaces, summary, body });
      if (!server.isHung) bus.send(BusMessage.newMethodReturn(call, 'u', [replaces || firstId++]));
      return true;
    });
    await bus.requestName('org.freedesktop.Notifications', 0);
    server.call = (index) => until(`call ${index}`, () => server.calls[index]);
    return server;
  }
  return { startBus, startServer };
}
