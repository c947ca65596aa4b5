// As much of Wayland's wire format as it takes to list a compositor's globals and bind one.
import type { Socket } from 'node:net';
import type { Measure } from '../../src/session/frames.js';
import type { Link } from '../../src/session/link.js';
import type { DesktopName } from '../shared/names.js';
import { native32, readNative32 } from '../../src/session/unix-socket.js';

export const WLR_TOPLEVELS = 'zwlr_foreign_toplevel_manager_v1';
export const COSMIC_TOPLEVELS = 'zcosmic_toplevel_info_v1';

const HEADER_BYTES = 8;
const MAX_GLOBALS = 1000;
const DISPLAY = { id: 1, sync: 0, getRegistry: 1, error: 0 };
const REGISTRY = { bind: 0, global: 0 };

type Listener = (opcode: number, body: Buffer) => void;

const measure: Measure = (bytes) => {
  if (bytes.length < HEADER_BYTES) return undefined;
  const length = readNative32(bytes, 4) >>> 16;
  if (length < HEADER_BYTES || length % 4 !== 0) throw new Error('it sent a message that is not Wayland');
  return length;
};

/** An array or a string: its length in bytes, then the bytes. */
export function arrayAt(body: Buffer, offset: number): Buffer {
  const end = offset + 4 + readNative32(body, offset);
  if (end > body.length) throw new Error('it sent a message that is not Wayland');
  return body.subarray(offset + 4, end);
}

export const stringAt = (body: Buffer, offset: number): string => arrayAt(body, offset).subarray(0, -1).toString();

export class WaylandClient {
  readonly listeners = new Map<number, Listener>();
  private readonly globals = new Map<string, number>();
  private readonly socket: Socket;
  private readonly registry: number;
  private lastId = DISPLAY.id;

  constructor(
    path: string,
    private readonly link: Link,
  ) {
    this.socket = link.open(path, measure, (frame) => {
      this.listeners.get(readNative32(frame, 0))?.(readNative32(frame, 4) & 0xffff, frame.subarray(HEADER_BYTES));
    });
    this.listeners.set(DISPLAY.id, (opcode, body) => {
      if (opcode === DISPLAY.error) throw new Error(`it reports a protocol error: ${stringAt(body, 8)}`);
    });
    this.registry = this.newObject((opcode, body) => {
      if (opcode === REGISTRY.global && this.globals.size < MAX_GLOBALS)
        this.globals.set(stringAt(body, 4), readNative32(body, 0));
    });
    this.send(DISPLAY.id, DISPLAY.getRegistry, native32(this.registry));
  }

  /** Known after the first round trip. */
  offers(name: string): boolean {
    return this.globals.has(name);
  }

  /** Binds version 1, and returns the new object. */
  bind(name: string, listener: Listener): number {
    const id = this.newObject(listener);
    const padded = Buffer.concat([Buffer.from(name)], (name.length + 4) & ~3);
    this.send(
      this.registry,
      REGISTRY.bind,
      native32(this.globals.get(name) ?? 0, name.length + 1),
      padded,
      native32(1, id),
    );
    return id;
  }

  send(id: number, opcode: number, ...parts: Buffer[]): void {
    const body = Buffer.concat(parts);
    if (this.socket.writableNeedDrain) throw new Error('it has stopped reading');
    this.socket.write(Buffer.concat([native32(id, ((HEADER_BYTES + body.length) << 16) | opcode), body]));
  }

  /** Resolves when the compositor has answered everything sent so far. */
  roundTrip(): Promise<void> {
    return this.link.answer(
      new Promise((resolve) => {
        const callback = this.newObject(() => {
          this.listeners.delete(callback);
          resolve();
        });
        this.send(DISPLAY.id, DISPLAY.sync, native32(callback));
      }),
    );
  }

  close(): void {
    this.socket.destroy();
  }

  newObject(listener: Listener): number {
    this.listeners.set(++this.lastId, listener);
    return this.lastId;
  }
}

/** Tells a compositor by what it offers, so that D-Bus is loaded only for those that need it. */
export async function identify(path: string, link: Link): Promise<DesktopName> {
  const client = new WaylandClient(path, link);
  await client.roundTrip();
  client.close();
  if (client.offers(COSMIC_TOPLEVELS)) return 'cosmic';
  if (client.offers(WLR_TOPLEVELS)) return 'wlroots';
  if (client.offers('org_kde_plasma_shell')) return 'kwin';
  if (client.offers('gtk_shell1')) return 'gnome';
  throw new Error('this compositor has no protocol for it that remaki knows');
}
