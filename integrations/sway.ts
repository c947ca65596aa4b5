// Sway and i3, which share a protocol: https://i3wm.org/docs/ipc.html
import { focusedWindow, type Desktop, type FocusedWindow, type Report } from './shared/desktop.js';
import type { Measure } from '../src/session/frames.js';
import { fieldsOf, itemsOf, parseFields, type Fields } from './shared/json.js';
import type { Link } from '../src/session/link.js';
import type { Site } from './shared/places.js';
import { native32, readNative32 } from '../src/session/unix-socket.js';

const MAGIC = 'i3-ipc';
const HEADER_BYTES = 14;
const SUBSCRIBE = 2;
const GET_TREE = 4;
const WORKSPACE_EVENT = 0x80000000;
const WINDOW_EVENT = 0x80000003;

const measure: Measure = (bytes) => {
  if (bytes.length < HEADER_BYTES) return undefined;
  if (bytes.toString('latin1', 0, MAGIC.length) !== MAGIC) throw new Error('it sent a message that is not i3 IPC');
  return HEADER_BYTES + readNative32(bytes, MAGIC.length);
};

/** A workspace or a split container can have the focus too. Only a window has a process or an X11 id. */
function windowOf(node: Fields): FocusedWindow | null {
  if (typeof node.pid !== 'number' && typeof node.window !== 'number') return null;
  const x11 = fieldsOf(node.window_properties);
  return focusedWindow(node.app_id ?? x11.class, x11.instance, node.name);
}

function focusIn(tree: Fields): FocusedWindow | null {
  const nodes = [tree];
  for (const node of nodes) {
    if (node.focused === true) return windowOf(node);
    for (const child of [...itemsOf(node.nodes), ...itemsOf(node.floating_nodes)]) nodes.push(child);
  }
  return null;
}

export function connect({ path }: Site, link: Link): Desktop {
  let report: Report | undefined;
  let onReply: ((reply: Fields) => void) | undefined;
  const socket = link.open(path, measure, (frame) => {
    const type = readNative32(frame, MAGIC.length + 4);
    const message = parseFields(frame.subarray(HEADER_BYTES));
    if (type === WINDOW_EVENT) windowChanged(message.change, fieldsOf(message.container));
    else if (type === WORKSPACE_EVENT) void refresh();
    // Reported here and not after an await, or it could overtake a newer event in the same chunk.
    else if (type === GET_TREE) report?.(focusIn(message));
    if (type === GET_TREE || type === SUBSCRIBE) onReply?.(message);
  });

  function ask(type: number, payload = ''): Promise<Fields> {
    socket.write(Buffer.concat([Buffer.from(MAGIC), native32(payload.length, type), Buffer.from(payload)]));
    return link.answer(new Promise((resolve) => (onReply = resolve)));
  }

  function windowChanged(change: unknown, container: Fields): void {
    // After a lock screen, Sway's focus event has `focused: false`.
    if (change === 'focus' || (change === 'title' && container.focused === true)) report?.(windowOf(container));
    else if (change === 'close' || change === 'move') void refresh();
  }

  const refresh = link.coalesced(() => ask(GET_TREE));

  return {
    current: async () => focusIn(await ask(GET_TREE)),
    async subscribe(listener) {
      if ((await ask(SUBSCRIBE, '["window","workspace"]')).success !== true) return false;
      report = listener;
      await refresh();
      return true;
    },
  };
}
