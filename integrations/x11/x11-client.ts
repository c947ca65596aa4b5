// A connection to an X server through the x11 package, with the link's limits and the user's cookie.
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { NotReady } from '../shared/desktop.js';
import { authorityFiles, displayOf } from '../shared/environment.js';
import { readAs } from '../shared/files.js';
import type { Link } from '../../src/session/link.js';
import type { Site } from '../shared/places.js';
import { COOKIE_SCHEME, cookiesFor } from './xauthority.js';

export interface XEvent {
  name: string;
  wid: number;
  atom?: number;
}

type Library = EventEmitter & Record<string, (...values: unknown[]) => void>;

const x11 = createRequire(import.meta.url)('x11') as { createClient(options: object): Library };

const MAX_COOKIES = 8;
const SETUP_ACCEPTED = 1;
const REPLY = 1;
const GENERIC_EVENT = 35;

const measureSetup = (bytes: Buffer): number | undefined =>
  bytes.length < 8 ? undefined : 8 + 4 * bytes.readUInt16LE(6);

function measurePacket(bytes: Buffer): number | undefined {
  if (bytes.length < 8) return undefined;
  return 32 + (bytes[0] === REPLY || (bytes[0] & 0x7f) === GENERIC_EVENT ? 4 * bytes.readUInt32LE(4) : 0);
}

export class XClient {
  /** The file whose cookie was accepted. */
  authority: string | undefined;

  private constructor(
    private readonly library: Library,
    readonly root: number,
    private readonly link: Link,
  ) {}

  /** Tries each cookie that the user has for this display, since old ones linger, and then none. */
  static async open(site: Site, link: Link): Promise<XClient> {
    const display = displayOf(site.path);
    const cookies = authorityFiles(site).flatMap((file) =>
      cookiesFor(readAs(site.user, file), display.slice(1)).map((cookie) => ({ file, cookie })),
    );
    for (const { file, cookie } of [...cookies.slice(0, MAX_COOKIES), { file: undefined, cookie: '' }]) {
      const client = await XClient.logIn(site.path, cookie, link);
      if (client !== undefined) return Object.assign(client, { authority: file });
    }
    throw new NotReady(
      `display ${display} does not admit ${site.user.name}. If that is their session, set XAUTHORITY for remaki`,
    );
  }

  private static logIn(path: string, cookie: string, link: Link): Promise<XClient | undefined> {
    return link.answer(
      new Promise((resolve) => {
        let isSetUp = false;
        const socket = link.open(
          path,
          (bytes) => (isSetUp ? measurePacket : measureSetup)(bytes),
          (frame) => {
            if (!isSetUp && frame[0] !== SETUP_ACCEPTED) {
              socket.destroy();
              return resolve(undefined);
            }
            isSetUp = true;
            stream.emit('data', frame);
          },
        );
        // The package writes an absent cookie as no bytes. By then the server may have hung up, and the failed write would hide its reason.
        const write = (bytes: Buffer, done?: () => void): boolean =>
          (bytes.length === 0 && done === undefined) || socket.write(bytes, done);
        const stream = Object.assign(new EventEmitter(), { write });
        socket.on('drain', () => stream.emit('drain'));
        const library = x11.createClient({
          stream,
          display: ':0',
          auth: { name: cookie && COOKIE_SCHEME, data: cookie },
        });
        // Errors without a request that waits are those of windows that have just closed.
        library
          .on('error', () => undefined)
          .on('connect', ({ screen }: { screen: { root: number }[] }) => {
            // The package shares one cache of atoms among all connections, but each server numbers them anew.
            Object.assign(library, { atoms: {}, atom_names: {} });
            resolve(new XClient(library, screen[0].root, link));
          });
      }),
    );
  }

  /** Resolves to undefined if the server answers with an error: any window can close between two requests. */
  ask<Reply>(request: string, ...values: unknown[]): Promise<Reply | undefined> {
    return this.link.answer(
      new Promise((resolve) => {
        this.library[request](...values, (error: unknown, reply: Reply) => resolve(error ? undefined : reply));
      }),
    );
  }

  select(window: number, eventMask: number): void {
    this.library.ChangeWindowAttributes(window, { eventMask });
  }

  onEvent(listener: (event: XEvent) => void): void {
    this.library.on('event', listener);
  }
}
