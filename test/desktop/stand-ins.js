// Desktops written from their protocols: Niri because Debian does not package it, Hyprland for refusals and faults.
import { once } from 'node:events';
import { chmodSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';

let started = 0;

/** Serves a socket until the session ends. `crash` leaves its file behind. */
export async function serve(session, path, onClient) {
  const clients = new Set();
  const server = createServer((client) => {
    clients.add(client);
    client.on('error', () => undefined).on('close', () => clients.delete(client));
    onClient(client);
  });
  mkdirSync(dirname(path), { recursive: true });
  // Closing a server removes the path that it was bound to.
  await once(server.listen(`${path}~`), 'listening');
  chmodSync(`${path}~`, 0o777);
  renameSync(`${path}~`, path);
  const crash = () => {
    server.close();
    for (const client of clients) client.destroy();
  };
  session.onEnd(crash);
  return { crash, clients };
}

export const jsonLine = (value) => `${JSON.stringify(value)}\n`;

export function i3Message(type, value) {
  const payload = Buffer.from(JSON.stringify(value));
  return Buffer.concat([Buffer.from('i3-ipc'), Buffer.from(Uint32Array.of(payload.length, type).buffer), payload]);
}

/** The windows of a stand-in. `announce(change, id)` hears of `changed`, `focused` and `closed`. */
export function windowManager(announce) {
  let lastId = 0;
  const manager = { windows: new Map(), focusedId: null, focusNothing: () => focus(null), open };
  const focus = (id) => announce('focused', (manager.focusedId = id));

  function open(app, title) {
    const id = (manager.focusedId = ++lastId);
    function retitle(text) {
      manager.windows.set(id, { app, title: text });
      announce('changed', id);
    }
    function close() {
      manager.windows.delete(id);
      if (manager.focusedId === id) focus([...manager.windows.keys()].at(-1) ?? null);
      announce('closed', id);
    }
    retitle(title);
    return { retitle, close, focus: () => focus(id) };
  }
  return manager;
}

/** With `hasEvents: false` it is a Niri from before 0.1.9. `send` writes anything to its subscribers. */
export async function startNiri(session, { hasEvents = true } = {}) {
  const subscribers = new Set();
  const send = (bytes) => subscribers.forEach((client) => client.write(bytes));
  const manager = windowManager((change, id) =>
    send(
      jsonLine(
        change === 'changed'
          ? { WindowOpenedOrChanged: { window: described(id) } }
          : { [change === 'closed' ? 'WindowClosed' : 'WindowFocusChanged']: { id } },
      ),
    ),
  );

  function described(id) {
    const { app, title } = manager.windows.get(id);
    return {
      id,
      title,
      app_id: app,
      pid: 1,
      workspace_id: 1,
      is_focused: id === manager.focusedId,
      is_floating: false,
    };
  }

  function answer(client, request) {
    if (request === '"FocusedWindow"\n')
      return client.end(jsonLine({ Ok: { FocusedWindow: manager.focusedId && described(manager.focusedId) } }));
    if (request !== '"EventStream"\n' || !hasEvents) return client.end(jsonLine({ Err: 'error parsing request' }));
    subscribers.add(client);
    const state = [
      { WorkspacesChanged: { workspaces: [] } },
      { WindowsChanged: { windows: [...manager.windows.keys()].map(described) } },
    ];
    return client.write(
      [{ Ok: 'Handled' }, ...state, { OverviewOpenedOrClosed: { is_open: false } }].map(jsonLine).join(''),
    );
  }

  session.env.NIRI_SOCKET = join(session.user.runtimeDir, `niri.wayland-1.${++started}.sock`);
  const { crash } = await serve(session, session.env.NIRI_SOCKET, (client) =>
    client.once('data', (request) => answer(client, String(request))),
  );
  return { ...manager, crash, send };
}

/** Until `setLocked` is called, it answers like a Hyprland from before `locked`. With `hasEvents: false` it has no event socket. */
export async function startHyprland(session, { hasEvents = true } = {}) {
  const folder = join(
    session.user.runtimeDir,
    'hypr',
    (session.env.HYPRLAND_INSTANCE_SIGNATURE = `abc_${++started}_1`),
  );
  const events = hasEvents ? await serve(session, join(folder, '.socket2.sock'), () => undefined) : undefined;
  const send = (bytes) => events?.clients.forEach((client) => client.write(bytes));
  const active = () => manager.windows.get(manager.focusedId);
  const manager = windowManager((change, id) => {
    const data = Buffer.from(`${active()?.app ?? ''},${active()?.title.replaceAll('\n', ' ') ?? ''}`).subarray(0, 1024);
    if (id === manager.focusedId)
      send(Buffer.concat([Buffer.from('activewindow>>'), data, Buffer.from(`\nactivewindowv2>>${id ?? ''}\n`)]));
    else send(`${change === 'closed' ? 'closewindow' : 'windowtitle'}>>${id}\n`);
  });
  const reply = () =>
    JSON.stringify(
      active() ? { address: `0x${manager.focusedId}`, class: active().app, title: active().title } : {},
      null,
      2,
    );
  let locked;
  function setLocked(isLocked) {
    locked = JSON.stringify({ locked: isLocked });
    if (isLocked) send('activewindow>>,\n');
  }
  const answers = { 'j/activewindow': reply, 'j/locked': () => locked };
  const requests = await serve(session, join(folder, '.socket.sock'), (client) => {
    client.once('data', (request) => client.end(answers[request]?.() ?? 'unknown request'));
  });
  const lock = (pid) => writeFileSync(join(folder, 'hyprland.lock'), `${pid}\nwayland-1\n`);
  lock(process.pid);
  function crash() {
    lock(2 ** 30);
    for (const server of [events, requests]) server?.crash();
  }
  return { ...manager, crash, send, setLocked };
}
