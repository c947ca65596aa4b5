// A connection to a message bus. dbus-next does the messages, but its own connection cannot log in as the user under sudo,
// needs a compiled module for abstract sockets, and lets a malformed message throw where nobody can catch it.
import { createRequire } from 'node:module';
import type { Message, MessageLike } from 'dbus-next';
import { measureLine, type Measure } from './frames.js';
import type { Link } from './link.js';

const require = createRequire(import.meta.url);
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
  if (order !== 'l' && order !== 'B') throw new Error('the bus sent a message that is not D-Bus');
  const lengthAt = (offset: number): number =>
    order === 'l' ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset);
  return HEADER_BYTES + Math.ceil(lengthAt(12) / 8) * 8 + lengthAt(4);
};

function decode(frame: Buffer, onMessage: (message: Message) => void): void {
  const parts = [frame.subarray(0, HEADER_BYTES), frame.subarray(HEADER_BYTES)];
  const stream = { on: (_event: string, drain: () => void) => drain(), read: () => parts.shift() };
  unmarshalMessages(stream, (raw: unknown) => onMessage(new BusMessage(messageToJsFmt(raw))), {});
}

/** Resolves to the way to send a message, of which the first must be Hello. `name` is the bus, for errors. */
export async function logInToBus(
  link: Link,
  path: string,
  name: string,
  onMessage: (message: Message) => void,
): Promise<(message: Message) => void> {
  let onAdmitted: (() => void) | undefined;
  const socket = link.open(
    path,
    (bytes, seen) => (onAdmitted === undefined ? measureMessage : measureLine)(bytes, seen),
    (frame) => {
      if (onAdmitted === undefined) {
        return decode(frame, (message) => {
          // dbus-next turns a refused Hello into an unhandled rejection.
          if (Number(message.replySerial) === HELLO_SERIAL && message.errorName)
            throw new Error(`${name} refuses: ${message.body[0]}`);
          onMessage(message);
        });
      }
      if (!frame.toString().startsWith('OK ')) throw new Error(`${name} does not admit ${link.user.name}`);
      onAdmitted();
      onAdmitted = undefined;
    },
  );
  const uid = link.user.viaSudo ? link.user.uid : process.geteuid?.();
  socket.write(`\0AUTH EXTERNAL ${Buffer.from(String(uid)).toString('hex')}\r\n`);
  await link.answer(new Promise<void>((resolve) => (onAdmitted = resolve)));
  socket.write('BEGIN\r\n');
  return (message) => void socket.write(marshallMessage(message)[0]);
}

export { BusMessage };
