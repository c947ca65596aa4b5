// Desktops that misbehave. The tests run side by side, because most wait out a deadline.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { sessionFor } from './session.js';
import { i3Message, jsonLine, serve, startHyprland, startNiri } from './stand-ins.js';
import { startSway, SWAY_PROGRAMS } from './sway-session.js';
import { runRemaki, Watcher } from './watcher.js';

const MAX_ACCEPTED_BYTES = 6 << 20;
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const X11_SETUP = Buffer.from([1, 0, 11, 0, 0, 0, 4, 0]);

/** Where each listens, the first part of a message, and the first part of one that never ends. Wayland and X11's greeting cannot be long. */
const PROTOCOLS = {
  sway: {
    socket: 'run/sway-ipc.0.1.sock',
    half: i3Message(2, { success: true }).subarray(0, 20),
    endless: Buffer.concat([Buffer.from('i3-ipc'), words(2 ** 31, 2)]),
  },
  niri: { socket: 'run/niri.wayland-1.1.sock', half: '{"Ok":"Han', endless: '{"Ok":"' },
  hyprland: { socket: 'run/hypr/a_1_1/.socket.sock', half: '{"address":', endless: '{"title":"' },
  wlroots: { socket: 'run/wayland-1', half: words(2, 32 << 16, 1) },
  x11: { socket: 'tmp/.X11-unix/X7', half: X11_SETUP },
};

function flood(client, start) {
  const filler = Buffer.alloc(1 << 16, 'x');
  const pump = () => {
    while (client.writable && client.write(filler));
  };
  client.on('drain', pump).write(start);
  pump();
}

const FAULTS = {
  hangs: { act: () => undefined, reason: /did not answer/ },
  'sends half a message': {
    act: (client, { half }) => client.write(half),
    reason: /did not answer|middle of a message/,
  },
  'sends garbage': {
    act: (client) => client.end(Buffer.concat([X11_SETUP, Buffer.alloc(60, 0xfd), Buffer.from('\n')])),
    reason: /./,
  },
  'sends an endless message': {
    act: (client, { endless }) => flood(client, endless),
    reason: /more than 4 MB/,
    needs: 'endless',
  },
};

describe('a desktop that', { concurrency: true }, () => {
  for (const [name, protocol] of Object.entries(PROTOCOLS)) {
    for (const [fault, { act, reason, needs }] of Object.entries(FAULTS)) {
      if (needs && !protocol[needs]) continue;
      it(`${fault} costs one log line and a retry: ${name}`, async (t) => {
        const session = sessionFor(t);
        const asked = [];
        if (name === 'hyprland')
          await serve(session, join(session.folder, protocol.socket, '../.socket2.sock'), () => undefined);
        await serve(session, join(session.folder, protocol.socket), (client) =>
          client
            .on('data', () => undefined)
            .once('data', (request) => {
              if (String(request) !== 'j/locked') asked.push(client);
              act(client, protocol);
            }),
        );
        const watcher = new Watcher(session, { desktop: name });
        await watcher.until('a third attempt', () => asked.length >= 3);
        await watcher.until('the first two connections to close', () => asked[0].destroyed && asked[1].destroyed);
        assert.equal(watcher.lines.length, 1);
        assert.match(watcher.lines[0], new RegExp(`^cannot follow the focus on ${name}: `));
        assert.match(watcher.lines[0], reason);
        assert.ok(asked.every((client) => client.bytesWritten < MAX_ACCEPTED_BYTES));
        assert.deepEqual([watcher.follower.desktop, watcher.reports], [null, []]);
      });
    }
  }

  const MIDSTREAM = {
    garbage: '\x1b[2J garbage\n',
    'half an event': 'activewin',
    'an endless line': 'x'.repeat(MAX_ACCEPTED_BYTES),
  };
  for (const [name, start] of Object.entries({ niri: startNiri, hyprland: startHyprland })) {
    for (const [fault, bytes] of Object.entries(MIDSTREAM)) {
      it(`sends ${fault} among its events is unknown until it is reached again: ${name}`, async (t) => {
        const session = sessionFor(t);
        const desktop = await start(session);
        desktop.open('alpha', 'one');
        const watcher = new Watcher(session);
        for (const reportsSoFar of [1, 3]) {
          await watcher.until('the window', () => watcher.reports.length === reportsSoFar);
          desktop.send(bytes);
        }
        await watcher.until('the second recovery', () => watcher.reports.length === 5);
        assert.deepEqual(
          watcher.reports.map((window) => window?.app ?? null),
          ['alpha', null, 'alpha', null, 'alpha'],
        );
        assert.match(watcher.lines.join('\n'), new RegExp(`^following the focus on ${name}\nlost ${name}: it [ -~]+$`));
      });
    }
  }

  it('keeps failing is tried ever more rarely', async (t) => {
    const session = sessionFor(t);
    const times = [];
    await serve(session, join(session.folder, PROTOCOLS.niri.socket), (client) =>
      client.once('data', () => {
        times.push(performance.now());
        client.end('garbage\n');
      }),
    );
    await new Watcher(session).until('six attempts', () => times.length >= 6);
    times.slice(1, 6).forEach((time, index) => assert.ok(time - times[index] >= 100 * 2 ** index, `gap ${index}`));
  });

  it('has recovered is announced again, and so is its next failure', async (t) => {
    const session = sessionFor(t);
    const niri = await startNiri(session);
    const watcher = new Watcher(session);
    for (const linesSoFar of [1, 3]) {
      await watcher.until('the announcement', () => watcher.lines.length === linesSoFar);
      niri.send('garbage\n');
    }
    await watcher.until('the second failure', () => watcher.lines.length === 4);
    assert.deepEqual(
      watcher.lines.map((line) => line.split(' ')[0]),
      ['following', 'lost', 'following', 'lost'],
    );
  });

  it('lists windows without end is dropped', async (t) => {
    const session = sessionFor(t);
    const niri = await startNiri(session);
    const watcher = new Watcher(session);
    await watcher.follows('niri');
    for (let id = 0; id < 3000; id++) niri.send(jsonLine({ WindowOpenedOrChanged: { window: { id } } }));
    await watcher.until('the loss', () => watcher.lines.includes('lost niri: it lists more than 2000 windows'));
  });

  it('refuses a subscription is polled: sway', async (t) => {
    const session = sessionFor(t);
    let app = 'alpha';
    await serve(session, join(session.folder, PROTOCOLS.sway.socket), (client) =>
      client.on('data', (request) => {
        const tree = { nodes: [{ floating_nodes: [{ focused: true, pid: 1, app_id: app, name: null }] }] };
        client.write(request.includes('window') ? i3Message(2, { success: false }) : i3Message(4, tree));
      }),
    );
    const watcher = new Watcher(session);
    await watcher.sees('alpha', '');
    app = 'beta';
    await watcher.sees('beta');
    assert.deepEqual(watcher.lines, [
      'following the focus on sway, asking every 100 ms because it refuses to send events',
    ]);
  });

  it(
    'is frozen and then thawed is followed again: the real Sway',
    { skip: skipBecause(missingPrograms(SWAY_PROGRAMS)) },
    async (t) => {
      const session = sessionFor(t);
      const sway = await startSway(session);
      await sway.open('alpha');
      const watcher = new Watcher(session, { desktop: 'sway', pollMs: 50 });
      await watcher.sees('alpha');
      sway.child.kill('SIGSTOP');
      await watcher.sees(null);
      sway.child.kill('SIGCONT');
      await watcher.sees('alpha');
      assert.deepEqual(watcher.lines.slice(1), ['lost sway: it did not answer within 5 s']);
    },
  );

  it('has left only stale sockets is passed over in silence', async (t) => {
    const session = sessionFor(t);
    for (const { socket } of Object.values(PROTOCOLS))
      (await serve(session, join(session.folder, socket), () => undefined)).crash();
    const watcher = new Watcher(session, {
      env: { SWAYSOCK: join(session.folder, PROTOCOLS.sway.socket), NIRI_SOCKET: '/no/such/socket' },
    });
    await watcher.follower.searched();
    assert.deepEqual(watcher.follower.environment(), { XDG_RUNTIME_DIR: session.user.runtimeDir });
    await startNiri(session);
    await watcher.follows('niri');
    assert.deepEqual(watcher.lines, ['following the focus on niri']);
  });

  it('has a title that would steer a terminal is printed harmlessly', async (t) => {
    const session = sessionFor(t);
    const title = '\x1b[2J\x9b\u202e\nend';
    (await startNiri(session)).open('alpha', title);
    assert.equal(
      (await runRemaki(session, 'window', '--desktop=niri')).stdout,
      'app:      alpha\ntitle:    \\u001b[2J\\u009b\\u202e\\u000aend\n',
    );
    const { stdout } = await runRemaki(session, 'window', '--desktop=niri', '--json', '--focus-poll=50');
    assert.match(stdout, /^[ -~]+\n$/);
    assert.deepEqual(JSON.parse(stdout), { desktop: 'niri', window: { app: 'alpha', instance: '', title } });
  });

  it('is not there makes remaki window fail', async (t) => {
    const { status, stdout, stderr } = await runRemaki(sessionFor(t), 'window', '--desktop=sway');
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /found no desktop "sway"/);
  });
});
