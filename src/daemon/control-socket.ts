import { chmodSync, lchownSync, lstatSync, mkdirSync, rmSync } from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { listeningPaths } from '../control/socket-path.js';
import type { SessionUser } from '../session/user.js';
import type { Reply } from '../control/protocol.js';

const LONGEST_REQUEST = 4096;
/** Of those that have not asked to stay. */
const MOST_CALLERS = 32;
/** A client that has left this much unread is dropped. */
const LARGEST_BACKLOG = 4 * 1024 * 1024;
/** Each request costs the input thread a wake-up, so a flood of them is slowed down. */
const REQUEST_GAP_MS = 5;

export interface Client {
  send(reply: Reply): void;
  /** Keeps the connection however quiet it is, and calls back when it closes. */
  stay(onClose: () => void): void;
}

type Handler = (request: unknown, client: Client) => Promise<void>;

/** A Unix socket that only its owner can open. */
export class ControlSocket {
  private readonly server: Server;
  /** The one that was heard from longest ago comes first. */
  private readonly callers = new Set<Socket>();
  private path: string | undefined;

  constructor(
    private readonly user: SessionUser,
    handle: Handler,
    private readonly log: (line: string) => void,
  ) {
    this.server = createServer({ allowHalfOpen: true }, (socket) => {
      this.admit(socket);
      serve(socket, handle, () => this.callers.delete(socket));
    });
    this.server.on('error', (error) =>
      log(`the control socket failed, so "remaki status" will not work: ${error.message}`),
    );
    this.listen();
  }

  close(): void {
    if (this.path !== undefined) rmSync(this.path, { force: true });
  }

  /** A newcomer is never turned away, or idle clients could keep `remaki pause` out. The quietest one makes room. */
  private admit(socket: Socket): void {
    const { callers } = this;
    const [quietest] = callers;
    if (callers.size >= MOST_CALLERS && callers.delete(quietest)) quietest.destroy();
    callers.add(socket);
    socket.on('data', () => callers.delete(socket) && callers.add(socket));
    socket.on('close', () => callers.delete(socket));
  }

  private listen(): void {
    const paths = listeningPaths(this.user);
    const path = paths.find((candidate) => this.prepare(candidate));
    if (path === undefined)
      return this.log(
        `no private place for the control socket, so "remaki status" will not work; tried ${paths.join(', ')}`,
      );
    // The socket is born private, not made so afterwards.
    const mask = process.umask(0o177);
    this.server.listen(path, () => {
      this.path = path;
      if (this.user.viaSudo) lchownSync(path, this.user.uid, this.user.gid);
    });
    process.umask(mask);
  }

  /** Only one daemon runs at a time, so a socket that is there already is stale. */
  private prepare(path: string): boolean {
    const folder = dirname(path);
    try {
      if (lstatSync(folder, { throwIfNoEntry: false }) === undefined) {
        mkdirSync(folder, 0o700);
        if (this.user.viaSudo) lchownSync(folder, this.user.uid, this.user.gid);
      }
      if (!process.env.REMAKI_SOCKET) {
        const stats = lstatSync(folder);
        if (!stats.isDirectory() || stats.uid !== this.user.uid) return false;
        if ((stats.mode & 0o077) !== 0) chmodSync(folder, 0o700);
      }
      if (lstatSync(path, { throwIfNoEntry: false })?.isSocket()) rmSync(path);
      return true;
    } catch {
      return false;
    }
  }
}

/** Reads no further while a request is being answered, so a client can queue work only in its own socket buffer. */
function serve(socket: Socket, handle: Handler, onStay: () => void): void {
  const client: Client = {
    send(reply) {
      if (socket.writableLength > LARGEST_BACKLOG) socket.destroy();
      else if (socket.writable) socket.write(`${JSON.stringify(reply)}\n`);
    },
    stay(onClose) {
      onStay();
      if (socket.destroyed) onClose();
      else socket.once('close', onClose);
    },
  };
  const refuseLength = (): void => client.send({ error: `a request may have ${LONGEST_REQUEST} characters at most` });
  const answer = async (line: string): Promise<void> => {
    if (line.trim() === '' || socket.destroyed) return;
    await (line.length > LONGEST_REQUEST ? refuseLength() : handle(parseJson(line), client));
    await Promise.all([sleep(REQUEST_GAP_MS), drained(socket)]);
  };

  let partial = '';
  let work = Promise.resolve();
  socket.setEncoding('utf8').on('error', () => socket.destroy());
  socket.on('data', (chunk: string) => {
    const lines = (partial + chunk).split('\n');
    partial = lines.pop() as string;
    socket.pause();
    work = work.then(async () => {
      for (const line of lines) await answer(line);
      // Blank lines are a flood too.
      if (lines.every((line) => line.trim() === '')) await sleep(REQUEST_GAP_MS);
      if (partial.length <= LONGEST_REQUEST) return void socket.resume();
      refuseLength();
      socket.destroySoon();
    });
  });
  // A hang-up cannot be told from a half-close, and a watcher that is gone must not keep keystrokes flowing.
  socket.on('end', () => {
    work = work.then(() => answer(partial)).then(() => socket.destroySoon());
  });
}

/** A client that does not read its answers gets no more of them. */
async function drained(socket: Socket): Promise<void> {
  if (!socket.writableNeedDrain) return;
  await new Promise<void>((resolve) => {
    const done = (): void => {
      socket.off('drain', done).off('close', done);
      resolve();
    };
    socket.on('drain', done).on('close', done);
  });
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
