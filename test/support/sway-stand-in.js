// Speaks just enough of Sway's IPC to set the focus at an exact moment. The real Sway is in test/desktop and the end-to-end test.
import { createServer } from 'node:net';

const MAGIC = 'i3-ipc';
const HEADER_BYTES = MAGIC.length + 8;
const [SUBSCRIBE, GET_TREE, WINDOW_EVENT] = [2, 4, 0x80000003];

function message(type, body) {
  const payload = Buffer.from(JSON.stringify(body));
  return Buffer.concat([Buffer.from(MAGIC), Buffer.from(Uint32Array.of(payload.length, type).buffer), payload]);
}

export class SwayStandIn {
  #subscribers = new Set();
  #container = null;

  constructor(path) {
    this.path = path;
    createServer((socket) => this.#serve(socket))
      .listen(path)
      .unref();
  }

  get hasSubscriber() {
    return this.#subscribers.size > 0;
  }

  focus(window) {
    const previous = this.#container;
    const identity = window?.instance
      ? { app_id: null, window: 1, window_properties: { class: window.app, instance: window.instance } }
      : { app_id: window?.app };
    this.#container = window && {
      id: 2,
      type: 'con',
      focused: true,
      name: window.title ?? '',
      pid: 1,
      nodes: [],
      floating_nodes: [],
      ...identity,
    };
    if (!window && !previous) return;
    const event = window ? { change: 'focus', container: this.#container } : { change: 'close', container: previous };
    for (const socket of this.#subscribers) socket.write(message(WINDOW_EVENT, event));
  }

  #serve(socket) {
    let pending = Buffer.alloc(0);
    socket
      .unref()
      .on('error', () => {})
      .on('close', () => this.#subscribers.delete(socket));
    socket.on('data', (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= HEADER_BYTES && pending.length >= HEADER_BYTES + pending.readUInt32LE(MAGIC.length)) {
        const type = pending.readUInt32LE(MAGIC.length + 4);
        pending = pending.subarray(HEADER_BYTES + pending.readUInt32LE(MAGIC.length));
        if (type === SUBSCRIBE) this.#subscribers.add(socket);
        const tree = {
          id: 1,
          type: 'root',
          focused: false,
          nodes: this.#container ? [this.#container] : [],
          floating_nodes: [],
        };
        socket.write(message(type, type === GET_TREE ? tree : { success: true }));
      }
    });
  }
}
