// Corrupts what real servers send, on its way to each integration. Whatever comes, nothing may throw past the link.
import assert from 'node:assert/strict';
import { basename, dirname, join } from 'node:path';
import { it } from 'node:test';
import fc from 'fast-check';
import { openSessionBus } from '../../dist/src/session/bus.js';
import { Link } from '../../dist/src/session/link.js';
import { connectUnix } from '../../dist/src/session/unix-socket.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { sessionFor } from './session.js';
import { serve, startHyprland, startNiri } from './stand-ins.js';
import { startSway, SWAY_PROGRAMS } from './sway-session.js';
import { openXterm, startXvfb, X11_PROGRAMS } from './x11-session.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 150);
const QUIET_MS = 30;
const skip = skipBecause(missingPrograms({ ...SWAY_PROGRAMS, ...X11_PROGRAMS, 'dbus-daemon': 'dbus-daemon' }));

/** Each flip is a place in the exchange and the byte to put there. */
const flipsArbitrary = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { minLength: 1, maxLength: 4 });

async function fuzz(session, target, proxy, follow) {
  let run;
  await serve(session, proxy, (client) => {
    const { link, flips } = run;
    const server = connectUnix(target, session.user).on('error', () => client.destroy());
    client.on('close', () => server.destroy()).pipe(server);
    server
      .on('end', () => client.end())
      .on('data', (chunk) => {
        if (link !== run.link) return;
        for (const [offset, byte] of flips)
          if (offset >= run.passed && offset < run.passed + chunk.length) chunk[offset - run.passed] = byte;
        run.passed += chunk.length;
        run.timer?.refresh();
        client.write(chunk);
      });
  });

  async function exchange(flips) {
    const link = new Link(session.user);
    const windows = [];
    // A corrupt length leaves the client waiting, which other tests cover.
    run = { link, flips, passed: 0, timer: flips.length > 0 ? setTimeout(link.close, QUIET_MS) : undefined };
    const failure = await follow(link, (window) => windows.push(window)).then(
      () => undefined,
      (error) => error,
    );
    link.close();
    for (const window of windows.filter(Boolean))
      assert.deepEqual(
        Object.values(window).map((text) => typeof text),
        ['string', 'string', 'string'],
      );
    return { failure, outcome: JSON.stringify([failure?.message, windows.at(-1)]) };
  }

  const clean = await exchange([]);
  assert.ifError(clean.failure);
  const length = run.passed;
  const outcomes = new Set();
  for (const flips of fc.sample(flipsArbitrary, { seed: 1, numRuns: RUNS })) {
    outcomes.add((await exchange(flips.map(([place, byte]) => [place % length, byte]))).outcome);
  }
  assert.ok(outcomes.size > 2, 'the corruption reaches the parser');
  assert.equal((await exchange([])).outcome, clean.outcome);
}

const FOLDERS = { wlroots: 'wayland', x11: 'x11', kwin: 'kwin' };
const through = (name, session, path) => async (link, report) => {
  const { connect } = await import(`../../dist/integrations/${FOLDERS[name] ?? '.'}/${name}.js`);
  await (
    await connect({ user: session.user, env: session.env, tmpDir: session.tmpDir, path, variables: {} }, link)
  ).subscribe(report);
};

const SUBJECTS = {
  sway: [startSway, ({ env }) => env.SWAYSOCK],
  wlroots: [startSway, ({ env }) => join(env.XDG_RUNTIME_DIR, env.WAYLAND_DISPLAY)],
  niri: [startNiri, ({ env }) => env.NIRI_SOCKET],
  hyprland: [
    startHyprland,
    ({ env }) => join(env.XDG_RUNTIME_DIR, 'hypr', env.HYPRLAND_INSTANCE_SIGNATURE, '.socket.sock'),
  ],
  x11: [
    async (session) => (
      await startXvfb(session),
      { open: (app, title) => openXterm(session, app, title, 'windowfocus') }
    ),
    ({ env }) => `/tmp/.X11-unix/X${env.DISPLAY.slice(1)}`,
  ],
};

for (const [name, [start, socketOf]] of Object.entries(SUBJECTS)) {
  it(`${name} survives corrupt bytes`, { skip }, async (t) => {
    const session = sessionFor(t);
    await (await start(session)).open('alpha', 'é Привет');
    const target = socketOf(session);
    // X11 takes the display's number from the name, and Hyprland looks for its other socket beside it.
    const proxy = name === 'x11' ? join(session.folder, basename(target)) : join(dirname(target), 'proxy');
    await fuzz(session, target, proxy, through(name, session, proxy));
  });
}

it('the session bus connection survives corrupt bytes', { skip }, async (t) => {
  const session = sessionFor(t);
  await session.startBus();
  const proxy = join(session.folder, 'proxy');
  await fuzz(session, join(session.user.runtimeDir, 'bus'), proxy, (link) =>
    openSessionBus(link, `unix:path=${proxy}`),
  );
});
