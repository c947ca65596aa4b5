// Wayland compositors written from their protocols. Debian does not package COSMIC.
import { join } from 'node:path';
import { serve, windowManager } from './stand-ins.js';

const DISPLAY = { id: 1, sync: 0, getRegistry: 1, error: 0, deleteId: 1 };
const FIRST_SERVER_ID = 0xff000000;

let started = 10;

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const array = (bytes) => Buffer.concat([words(bytes.length), bytes], 4 + ((bytes.length + 3) & ~3));
const encoded = (value) => {
  if (typeof value === 'string') return array(Buffer.from(`${value}\0`));
  return Array.isArray(value) ? array(words(...value)) : words(value);
};

/**
 * Offers `globals`, as `{ name: version }`. `onBind({ name, version, id, send, requests })` hears of each binding, and puts what
 * takes an object's requests in the map `requests`. A request to any other object is a protocol error.
 */
export async function startCompositor(session, globals, onBind) {
  const names = Object.keys(globals);
  session.env.WAYLAND_DISPLAY = `wayland-${++started}`;
  return serve(session, join(session.user.runtimeDir, session.env.WAYLAND_DISPLAY), (client) => {
    function send(id, opcode, ...values) {
      const body = Buffer.concat(values.map(encoded));
      client.write(Buffer.concat([words(id, ((8 + body.length) << 16) | opcode), body]));
    }
    const bind = (_opcode, body) =>
      onBind({ name: names[body[0] - 1], version: body.at(-2), id: body.at(-1), send, requests });
    function display(opcode, [id]) {
      if (opcode === DISPLAY.getRegistry) {
        requests.set(id, bind);
        names.forEach((name, index) => send(id, 0, index + 1, name, globals[name]));
      } else {
        send(id, 0, 0);
        send(DISPLAY.id, DISPLAY.deleteId, id);
      }
    }
    const requests = new Map([[DISPLAY.id, display]]);
    let unread = Buffer.alloc(0);
    client.on('data', (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      for (
        let length;
        unread.length >= 8 && unread.length >= (length = unread.readUInt16LE(6));
        unread = unread.subarray(length)
      ) {
        const [id, header, ...body] = new Uint32Array(Uint8Array.from(unread.subarray(0, length)).buffer);
        const opcode = header & 0xffff;
        if (!requests.has(id) || requests.get(id)(opcode, body) === false)
          send(DISPLAY.id, DISPLAY.error, id, 1, `invalid request ${opcode}`);
      }
    });
  });
}

const COSMIC_GLOBALS = { wl_compositor: 6, ext_foreign_toplevel_list_v1: 1, zcosmic_toplevel_info_v1: 3 };
// In the order of cosmic-toplevel-info-unstable-v1.xml.
const EVENTS = 'closed done title app_id output_enter output_leave workspace_enter workspace_leave state'.split(' ');
const [MAXIMIZED, ACTIVATED] = [0, 2];

/** It lists windows only to version 1, as the protocol says. A window's `activateToo` leaves the other one activated. */
export async function startCosmic(session) {
  const listeners = new Set();
  const activated = new Set();
  const refresh = () => listeners.forEach((listener) => listener());
  const manager = windowManager((change) => {
    if (change !== 'changed' || !activated.has(manager.focusedId)) activated.clear();
    activated.add(manager.focusedId);
    refresh();
  });

  function list({ name, version, id, send, requests }) {
    if (name !== 'zcosmic_toplevel_info_v1' || version !== 1) return;
    const told = new Map();
    const tell = (key, event, ...values) => send(FIRST_SERVER_ID + key, EVENTS.indexOf(event), ...values);
    function sendChanges() {
      for (const [key, { app, title }] of manager.windows) {
        if (!told.has(key)) {
          send(id, 0, FIRST_SERVER_ID + key);
          requests.set(FIRST_SERVER_ID + key, (opcode) => opcode === 0);
          tell(key, 'output_enter', 9);
        }
        const now = { title, app_id: app, state: activated.has(key) ? [MAXIMIZED, ACTIVATED] : [MAXIMIZED] };
        const changed = Object.keys(now).filter((event) => String(now[event]) !== String(told.get(key)?.[event]));
        for (const event of changed) tell(key, event, now[event]);
        if (changed.length > 0) tell(key, 'done');
        told.set(key, now);
      }
      for (const key of told.keys()) if (!manager.windows.has(key) && told.delete(key)) tell(key, 'closed');
    }
    listeners.add(sendChanges);
    sendChanges();
  }

  function open(app, title) {
    const window = manager.open(app, title);
    const key = manager.focusedId;
    return { ...window, activateToo: () => activated.add(key) && refresh() };
  }

  session.env.XDG_CURRENT_DESKTOP = 'COSMIC';
  const { crash } = await startCompositor(session, COSMIC_GLOBALS, list);
  return { ...manager, open, crash };
}
