// The session bus. dbus-next does the messages, but its own connection cannot log in as the user under sudo, needs a compiled
// module for abstract sockets, and lets a malformed message throw where nobody can catch it.
import { EventEmitter, once } from 'node:events';
import { createRequire } from 'node:module';
import type { Message, MessageBus, MessageLike } from 'dbus-next';
import type { SessionUser } from './user.js';
import { findSessionBus } from './bus-address.js';
import { measureLine, type Measure } from './frames.js';
import { Link } from './link.js';

const require = createRequire(import.meta.url);
const Bus = require('dbus-next/lib/bus.js') as new (connection: EventEmitter) => MessageBus;
const { Message: BusMessage } = require('dbus-next/lib/message-type.js') as { Message: typeof Message };
const { unmarshalMessages } = require('dbus-next/lib/message.js') as {
  unmarshalMessages: (stream: object, onMessage: (raw: unknown) => void, options: object) => void;
};
const { marshallMessage, messageToJsFmt } = require('dbus-next/lib/marshall-compat.js') as {
  marshallMessage: (message: Message) => [Buffer];
  messageToJsFmt: (raw: unknown) => MessageLike;
};

const HEADER_BYTES = 16;
const HELLO_SERIAL = 1;

const measureMessage: Measure = (bytes) => {
  if (bytes.length < HEADER_BYTES) return undefined;
  const order = String.fromCharCode(bytes[0]);
  if (order !== 'l' && order !== 'B') throw new Error('the session bus sent a message that is not D-Bus');
  const lengthAt = (offset: number): number =>
    order === 'l' ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset);
  return HEADER_BYTES + Math.ceil(lengthAt(12) / 8) * 8 + lengthAt(4);
};

function decode(frame: Buffer, onMessage: (message: Message) => void): void {
  const parts = [frame.subarray(0, HEADER_BYTES), frame.subarray(HEADER_BYTES)];
  const stream = { on: (_event: string, drain: () => void) => drain(), read: () => parts.shift() };
  unmarshalMessages(stream, (raw: unknown) => onMessage(new BusMessage(messageToJsFmt(raw))), {});
}

/** The bus lives as long as the link, and the link as long as the bus. */
export async function openSessionBus(link: Link, address: string | undefined): Promise<MessageBus> {
  const path = findSessionBus(link.user, [address])?.path;
  if (path === undefined) throw new Error(`no session bus is running for ${link.user.name}`);

  const connection = new EventEmitter();
  let isAdmitted = false;
  const socket = link.open(
    path,
    (bytes, seen) => (isAdmitted ? measureMessage : measureLine)(bytes, seen),
    (frame) => {
      if (isAdmitted) {
        return decode(frame, (message) => {
          // dbus-next turns a refused Hello into an unhandled rejection.
          if (Number(message.replySerial) === HELLO_SERIAL && message.errorName)
            throw new Error(`the session bus refuses: ${message.body[0]}`);
          connection.emit('message', message);
        });
      }
      if (!frame.toString().startsWith('OK ')) throw new Error(`the session bus does not admit ${link.user.name}`);
      isAdmitted = true;
      connection.emit('admitted');
    },
  );
  const uid = link.user.viaSudo ? link.user.uid : process.geteuid?.();
  socket.write(`\0AUTH EXTERNAL ${Buffer.from(String(uid)).toString('hex')}\r\n`);
  await link.answer(once(connection, 'admitted'));
  socket.write('BEGIN\r\n');

  const bus = new Bus(
    Object.assign(connection, {
      stream: { end: () => link.close(), writable: true },
      message: (message: Message) => void socket.write(marshallMessage(message)[0]),
    }),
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

export { BusMessage };
