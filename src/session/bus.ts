// The session bus, as dbus-next's bus object.
import { EventEmitter, once } from 'node:events';
import { createRequire } from 'node:module';
import type { MessageBus } from 'dbus-next';
import type { SessionUser } from './user.js';
import { findSessionBus } from './bus-address.js';
import { logInToBus } from './bus-wire.js';
import { Link } from './link.js';

const Bus = createRequire(import.meta.url)('dbus-next/lib/bus.js') as new (connection: EventEmitter) => MessageBus;

/** The bus lives as long as the link, and the link as long as the bus. */
export async function openSessionBus(link: Link, address: string | undefined): Promise<MessageBus> {
  const path = findSessionBus(link.user, [address])?.path;
  if (path === undefined) throw new Error(`no session bus is running for ${link.user.name}`);

  const connection = new EventEmitter();
  const send = await logInToBus(link, path, 'the session bus', (message) => connection.emit('message', message));
  const bus = new Bus(
    Object.assign(connection, { stream: { end: () => link.close(), writable: true }, message: send }),
  );
  await link.answer(once(bus, 'connect'));
  return bus;
}

/**
 * Connects as the user, to the bus that `env` names or else the one in their runtime folder. When the connection is lost the bus
 * emits `error`, if anyone listens; calls then stay unanswered.
 */
export async function connectSessionBus(user: SessionUser, env: NodeJS.ProcessEnv): Promise<MessageBus> {
  const link = new Link(user);
  try {
    const bus = await openSessionBus(link, env.DBUS_SESSION_BUS_ADDRESS);
    const withdraw = link.onClose((reason) => bus.listenerCount('error') > 0 && bus.emit('error', reason));
    bus.disconnect = () => {
      withdraw();
      link.close();
    };
    return bus;
  } catch (error) {
    link.close(error);
    throw error;
  }
}

export { BusMessage } from './bus-wire.js';
