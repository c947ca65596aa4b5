// Who may talk to the editor. Any local user and any web page can reach a TCP port, and a config runs commands.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { endianness } from 'node:os';
import { Refusal, TOKEN_HEADER } from '../model/protocol.js';

export const LOOPBACK = '127.0.0.1';
export const CODE_LIFE_MS = 5 * 60_000;

export const secret = (): string => randomBytes(32).toString('base64url');

function isEqual(given: unknown, wanted: string | undefined): boolean {
  if (typeof given !== 'string' || wanted === undefined) return false;
  const [a, b] = [Buffer.from(given), Buffer.from(wanted)];
  return a.length === b.length && timingSafeEqual(a, b);
}

export class Guard {
  readonly origin: string;
  /** It shows in the browser's command line, so it works once and not for long. */
  readonly code = secret();
  private readonly codeEndsAt = Date.now() + CODE_LIFE_MS;
  private token: string | undefined;
  private readonly host: string;
  private readonly ownSockets = new WeakSet<Socket>();

  constructor(port: number) {
    ({ origin: this.origin, host: this.host } = new URL(`http://${LOOPBACK}:${port}`));
  }

  /** For every request. A name that was made to point here, as in DNS rebinding, still shows in Host. */
  admit({ headers, socket }: IncomingMessage): void {
    if (headers.host !== this.host) throw new Refusal(403, `The editor answers only at ${this.origin}.`);
    if (headers.origin !== undefined && headers.origin !== this.origin)
      throw new Refusal(403, 'The editor answers no other site.');
    if (this.ownSockets.has(socket)) return;
    if (ownerOfPeer(socket) !== process.getuid?.())
      throw new Refusal(403, 'The editor answers only the user who started it.');
    this.ownSockets.add(socket);
  }

  authorise({ headers }: IncomingMessage): void {
    if (!isEqual(headers[TOKEN_HEADER], this.token))
      throw new Refusal(401, 'This tab has no access. Run "remaki edit" to open one that has.');
  }

  redeem(code: string): string {
    if (this.token !== undefined || Date.now() > this.codeEndsAt || !isEqual(code, this.code))
      throw new Refusal(401, 'This address works once, and for five minutes. Run "remaki edit" for a new one.');
    return (this.token = secret());
  }
}

/** The uid that holds the other end of a loopback connection. */
function ownerOfPeer({ remoteAddress, remotePort, localPort }: Socket): number | undefined {
  if (remoteAddress === undefined || remotePort === undefined || localPort === undefined) return undefined;
  // The kernel prints an address as 32-bit words in its own byte order.
  const hex = (bytes: number[]): string =>
    (endianness() === 'LE' ? Buffer.from(bytes).swap32() : Buffer.from(bytes)).toString('hex');
  const mappedPrefix = [...Array<number>(10).fill(0), 255, 255];
  for (const [table, prefix] of [
    ['tcp', []],
    ['tcp6', mappedPrefix],
  ] as const) {
    const end = (address: string, port: number): string =>
      `${hex([...prefix, ...address.split('.').map(Number)])}:${port.toString(16).padStart(4, '0')}`.toUpperCase();
    const [from, to] = [end(remoteAddress, remotePort), end(LOOPBACK, localPort)];
    for (const line of linesOf(`/proc/net/${table}`)) {
      const [, local, remote, , , , , uid, , inode] = line.trim().split(/\s+/);
      // A socket that has been closed is listed with no inode, and as root's.
      if (local === from && remote === to && inode !== '0') return Number(uid);
    }
  }
  return undefined;
}

function linesOf(path: string): string[] {
  try {
    return readFileSync(path, 'latin1').split('\n');
  } catch {
    return [];
  }
}
