// The real control socket with a pretend daemon behind it, for commands that are tested without a kernel.
import { ControlSocket } from '../../dist/src/daemon/control-socket.js';
import { sessionUser } from '../../dist/src/session/user.js';

export const IDLE = { paused: false, desktop: null, window: null, configFolder: null, problems: [], devices: [] };

/** `handle` gets each request and its client. Returns the way to stop, which the end of the test `t` does too. */
export function standInDaemon(t, path, handle) {
  process.env.REMAKI_SOCKET = path;
  const { server } = new ControlSocket(
    sessionUser(),
    async (request, client) => handle(request, client),
    (line) => t.diagnostic(line),
  );
  delete process.env.REMAKI_SOCKET;
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket));
  const stop = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  t.after(stop);
  return stop;
}
