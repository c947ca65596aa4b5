// Follows the focus through a list of windows. wlroots and COSMIC have the same one, with different numbers.
import { focusedWindow, type Desktop, type FocusedWindow, type Report } from '../shared/desktop.js';
import type { Link } from '../../src/session/link.js';
import { readNative32 } from '../../src/session/unix-socket.js';
import { arrayAt, stringAt, WaylandClient } from './wayland.js';

const MAX_WINDOWS = 2000;
const MANAGER = { toplevel: 0, finished: 1 };
const ACTIVATED = 2;

export interface ToplevelProtocol {
  manager: string;
  /** The opcodes of a window's events, and of its request `destroy`. */
  handle: Record<'title' | 'appId' | 'state' | 'done' | 'closed' | 'destroy', number>;
}

function isActivated(states: Buffer): boolean {
  for (let offset = 0; offset < states.length; offset += 4) if (readNative32(states, offset) === ACTIVATED) return true;
  return false;
}

export async function followToplevels(
  { manager, handle }: ToplevelProtocol,
  path: string,
  link: Link,
): Promise<Desktop> {
  const client = new WaylandClient(path, link);
  await client.roundTrip();
  if (!client.offers(manager)) throw new Error(`it does not offer ${manager}`);

  /** In the order of their activation: there can be two in the middle of a switch, or one on each monitor. */
  const active = new Map<number, FocusedWindow>();
  const focused = (): FocusedWindow | null => [...active.values()].at(-1) ?? null;
  let report: Report | undefined;

  function track(id: number): void {
    if (client.listeners.size > MAX_WINDOWS) throw new Error(`it lists more than ${MAX_WINDOWS} windows`);
    let window = focusedWindow('', '', '');
    let isActive = false;
    client.listeners.set(id, (opcode, body) => {
      if (opcode === handle.title) window = focusedWindow(window.app, '', stringAt(body, 0));
      if (opcode === handle.appId) window = focusedWindow(stringAt(body, 0), '', window.title);
      if (opcode === handle.state) isActive = isActivated(arrayAt(body, 0));
      if (opcode === handle.closed) {
        client.listeners.delete(id);
        client.send(id, handle.destroy);
      } else if (opcode !== handle.done) return;
      if (opcode === handle.done && isActive) active.set(id, window);
      else active.delete(id);
      report?.(focused());
    });
  }

  client.bind(manager, (opcode, body) => {
    if (opcode === MANAGER.finished) throw new Error('it stopped listing windows');
    if (opcode === MANAGER.toplevel) track(readNative32(body, 0));
  });
  await client.roundTrip();

  return {
    blinks: true,
    // The protocol has no query.
    current: () => Promise.resolve(focused()),
    subscribe(listener) {
      report = listener;
      report(focused());
      return Promise.resolve(true);
    },
  };
}
