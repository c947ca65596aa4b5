// Sway and i3, which share a protocol: https://i3wm.org/docs/ipc.html
import { focusedWindow, type Cover, type Desktop, type FocusedWindow, type Report } from './shared/desktop.js';
import type { Measure } from '../src/session/frames.js';
import { fieldsOf, itemsOf, parseFields, type Fields } from './shared/json.js';
import type { Link } from '../src/session/link.js';
import type { Site } from './shared/places.js';
import { native32, readNative32 } from '../src/session/unix-socket.js';
import { onFocusGone } from './wayland/hints.js';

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

const childrenOf = (node: Fields): Fields[] => [...itemsOf(node.nodes), ...itemsOf(node.floating_nodes)];

function focusedNode(tree: Fields): Fields | undefined {
  const nodes = [tree];
  for (const node of nodes) {
    if (node.focused === true) return node;
    for (const child of childrenOf(node)) nodes.push(child);
  }
  return undefined;
}

const focusIn = (tree: Fields): FocusedWindow | null => windowOf(focusedNode(tree) ?? {});

/** Counts only over a window. Over an empty workspace, no event would tell of its end. */
function coverIn(tree: Fields): Cover {
  if (focusedNode(tree) !== undefined) return null;
  for (let node: Fields | undefined = tree; node !== undefined;) {
    if (windowOf(node) !== null) return 'lockOrLauncher';
    const latest: unknown = Array.isArray(node.focus) ? node.focus[0] : null;
    node = childrenOf(node).find(({ id }) => id === latest);
  }
  return null;
}

export function connect(site: Site, link: Link): Desktop {
  let cover: Cover = null;
  let report: Report | undefined;
  let onReply: ((reply: Fields) => void) | undefined;
  const socket = link.open(site.path, measure, (frame) => {
    const type = readNative32(frame, MAGIC.length + 4);
    const message = parseFields(frame.subarray(HEADER_BYTES));
    if (type === GET_TREE) cover = coverIn(message);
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
    // Only the tree shows whether the cover is gone.
    if (cover !== null) void refresh();
    else if (change === 'focus' || (change === 'title' && container.focused === true)) report?.(windowOf(container));
    else if (change === 'close' || change === 'move') void refresh();
  }

  const refresh = link.coalesced(() => ask(GET_TREE));

  return {
    cover: () => cover,
    current: async () => focusIn(await ask(GET_TREE)),
    async subscribe(listener) {
      if ((await ask(SUBSCRIBE, '["window","workspace"]')).success !== true) return false;
      report = listener;
      // Sway's own socket is silent when a locker takes the keyboard.
      void onFocusGone(site, link, () => void refresh());
      await refresh();
      return true;
    },
  };
}
