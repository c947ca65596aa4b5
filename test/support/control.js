import { once } from 'node:events';
import { connect } from 'node:net';

/** One request on a connection of its own. */
export async function ask(socketPath, request, fields = {}) {
  const socket = connect(socketPath).setEncoding('utf8');
  let reply = '';
  socket.on('data', (text) => (reply += text)).end(`${JSON.stringify({ request, ...fields })}\n`);
  await once(socket, 'close');
  return JSON.parse(reply);
}
