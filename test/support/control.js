import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';

/** One request on a connection of its own. */
export async function ask(socketPath, request, fields = {}) {
  const socket = connect(socketPath).setEncoding('utf8');
  let reply = '';
  socket.on('data', (text) => (reply += text)).end(`${JSON.stringify({ request, ...fields })}\n`);
  await once(socket, 'close');
  return JSON.parse(reply);
}

/** Stays as a monitor until the test `t` ends. `take` returns what has come since the last call. */
export async function monitor(t, socketPath) {
  const socket = connect(socketPath).on('error', () => undefined);
  t.after(() => socket.destroy());
  const replies = [];
  const lines = createInterface(socket).on('line', (line) => replies.push(JSON.parse(line)));
  socket.write('{"request":"monitor","all":true}\n');
  await once(lines, 'line');
  return { take: () => replies.splice(0) };
}
