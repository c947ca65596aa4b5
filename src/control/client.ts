// The commands' end of the control socket.
import { once } from 'node:events';
import { lstatSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { Reply, Request, Status } from './protocol.js';
import { printable } from '../common/printable.js';
import { daemonCures } from '../common/service.js';
import { connectingPaths } from './socket-path.js';
import { sessionUser, type SessionUser } from '../session/user.js';
import { UserError } from '../common/user-error.js';

/** As systemctl has it. */
export const NOT_RUNNING = 3;
export const START_CURE = daemonCures().start;
const PATIENCE_MS = 20_000;

export type Answer = Exclude<Reply, { error: string }>;

export class DaemonConnection {
  private constructor(private readonly socket: Socket) {}

  /** Undefined if no daemon listens. Throws a UserError if one does, but not for this user. */
  static async open(user: SessionUser = sessionUser()): Promise<DaemonConnection | undefined> {
    let forbidden: string | undefined;
    for (const path of connectingPaths(user)) {
      if (isPlanted(path, user)) continue;
      const socket = connect(path);
      try {
        await once(socket, 'connect');
        return new DaemonConnection(socket.on('error', () => socket.destroy()));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'EACCES') forbidden ??= path;
      }
    }
    if (forbidden === undefined) return undefined;
    throw new UserError(
      `${printable(forbidden)} belongs to another user's remaki. Run this as that user, or with sudo.`,
    );
  }

  /** Sends a request, and yields what comes back until either side closes. A refusal, or no first answer, is a UserError. */
  async *answers(request: Request): AsyncGenerator<Answer, void> {
    const { socket } = this;
    const lines = createInterface({ input: socket }).on('error', () => undefined);
    socket.once('close', () => lines.close());
    let isLate = false;
    const patience = setTimeout(() => {
      isLate = true;
      this.close();
    }, PATIENCE_MS);
    try {
      if (socket.destroyed) return;
      socket.write(`${JSON.stringify(request)}\n`);
      for await (const line of lines) {
        clearTimeout(patience);
        const reply = JSON.parse(line) as Reply;
        if ('error' in reply) throw new UserError(`${printable(reply.error)}.`);
        yield reply;
      }
    } catch (error) {
      // A daemon that dies leaves a reset or half a line, which is an end like any other.
      if (error instanceof UserError) throw error;
    } finally {
      clearTimeout(patience);
      this.close();
    }
    if (isLate) throw new UserError(`the daemon does not answer. ${daemonCures().restart}`);
  }

  close(): void {
    this.socket.destroy();
  }
}

/** Anyone can make a folder in /tmp, and so pose as the daemon. */
function isPlanted(path: string, user: SessionUser): boolean {
  if (process.env.REMAKI_SOCKET || !path.startsWith('/tmp/')) return false;
  try {
    return lstatSync(path).uid !== user.uid;
  } catch {
    return true;
  }
}

/** The first answer, or undefined if no daemon runs. */
export async function askIfRunning(request: Request, user?: SessionUser): Promise<Answer | undefined> {
  const connection = await DaemonConnection.open(user);
  if (connection === undefined) return undefined;
  for await (const answer of connection.answers(request)) return answer;
  throw new UserError('the daemon hung up without an answer: it is stopping, or has too many clients. Try again.');
}

export async function statusIfRunning(user?: SessionUser): Promise<Status | undefined> {
  return ((await askIfRunning({ request: 'status' }, user)) as { status: Status } | undefined)?.status;
}

/** Has the daemon do something, and returns its status after that. */
export async function tellDaemon(request: Request): Promise<Status> {
  const answer = await askIfRunning(request);
  if (answer === undefined) throw new UserError(`the daemon is not running. ${START_CURE}`, NOT_RUNNING);
  return (answer as { status: Status }).status;
}
