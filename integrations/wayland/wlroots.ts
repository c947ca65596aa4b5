// Any compositor with wlr-foreign-toplevel-management: https://wayland.app/protocols/wlr-foreign-toplevel-management-unstable-v1
import { focusedWindow, type Desktop, type FocusedWindow, type Report } from '../shared/desktop.js';
import type { Link } from '../../src/session/link.js';
import type { Site } from '../shared/places.js';
import { readNative32 } from '../../src/session/unix-socket.js';
import { arrayAt, stringAt, TOPLEVEL_MANAGER, WaylandClient } from './wayland.js';

const MAX_WINDOWS = 2000;
const MANAGER = { toplevel: 0, finished: 1 };
const HANDLE = { title: 0, appId: 1, state: 4, done: 5, closed: 6, destroy: 7 };
const ACTIVATED = 2;

function isActivated(states: Buffer): boolean {
  for (let offset = 0; offset < states.length; offset += 4) if (readNative32(states, offset) === ACTIVATED) return true;
  return false;
}

export async function connect({ path }: Site, link: Link): Promise<Desktop> {
  const client = new WaylandClient(path, link);
  await client.roundTrip();
  if (!client.offers(TOPLEVEL_MANAGER)) throw new Error(`it does not offer ${TOPLEVEL_MANAGER}`);

  /** In the order of their activation: in the middle of a switch there can be two. */
  const active = new Map<number, FocusedWindow>();
  const focused = (): FocusedWindow | null => [...active.values()].at(-1) ?? null;
  let report: Report | undefined;

  function track(id: number): void {
    if (client.listeners.size > MAX_WINDOWS) throw new Error(`it lists more than ${MAX_WINDOWS} windows`);
    let window = focusedWindow('', '', '');
    let isActive = false;
    client.listeners.set(id, (opcode, body) => {
      if (opcode === HANDLE.title) window = focusedWindow(window.app, '', stringAt(body, 0));
      if (opcode === HANDLE.appId) window = focusedWindow(stringAt(body, 0), '', window.title);
      if (opcode === HANDLE.state) isActive = isActivated(arrayAt(body, 0));
      if (opcode === HANDLE.closed) {
        client.listeners.delete(id);
        client.send(id, HANDLE.destroy);
      } else if (opcode !== HANDLE.done) return;
      if (opcode === HANDLE.done && isActive) active.set(id, window);
      else active.delete(id);
      report?.(focused());
    });
  }

  client.bind(TOPLEVEL_MANAGER, (opcode, body) => {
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
