// What was released keeps working on a real kernel: the socket's requests, scripts, and the library.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { dispatch } from '../../dist/src/cli/dispatch.js';
import { assertAsReleased, RELEASED } from '../released/compare.js';
import { useDevices } from '../released/program.js';
import { monitor } from '../support/control.js';
import { Daemon, plugFixture } from '../support/daemon.js';

const FILES = {
  'USB Keyboard.toml': `[remap]
KEY_A = "KEY_B"
KEY_Q = "KEY_NOPE"
KEY_F9 = { script = "sample", params = { key = "KEY_Z" } }
[settings]
XKB_LAYOUT = "us"
DEBOUNCE = 5
DEBOUNCE_KEYS = ["KEY_A"]`,
  'USB Keyboard::1.toml': '',
  'scripts/sample.js': readFileSync(join(RELEASED, 'config/scripts/sample.js'), 'utf8'),
};

test('the daemon answers as it did', async (t) => {
  const keyboard = plugFixture(t, 'keyboard');
  const daemon = await Daemon.start(t, FILES);
  await daemon.attached(keyboard);
  const portable = (value) =>
    JSON.parse(JSON.stringify(value).replaceAll(daemon.folder, '').replaceAll(keyboard.node, 'NODE'));

  await t.test('to each request', async () => {
    const replies = [];
    for (const [request, fields] of [
      ['status'],
      ['pause'],
      ['resume'],
      ['layout', { layout: 'next' }],
      ['layout', { layout: 'previous', device: 'USB Keyboard' }],
      ['layout', { layout: 1, device: keyboard.node }],
      ['layout', { layout: 0 }],
      ['layout', { layout: 100 }],
      ['reload'],
      ['about'],
      ['no such'],
    ])
      replies.push(await daemon.ask(request, fields));
    assertAsReleased('requests', portable(replies), ['id']);
  });

  await t.test('to a watcher', async (t) => {
    const socket = connect(daemon.socket);
    t.after(() => socket.destroy());
    const lines = createInterface(socket);
    const seen = [];
    for (const act of [
      () => socket.write('{"request":"watch"}\n'),
      () => daemon.ask('pause'),
      () => daemon.ask('resume'),
    ]) {
      const [[line]] = await Promise.all([once(lines, 'line'), act()]);
      seen.push(JSON.parse(line).status.paused);
    }
    assertAsReleased('watch', seen);
  });

  await t.test('to a monitor', async (t) => {
    const { take } = await monitor(t, daemon.socket);
    await daemon.status();
    await daemon.answerTo(keyboard, '+KEY_A');
    const replies = [];
    const records = () => replies.flatMap((reply) => reply.records ?? []);
    await daemon.until('an output', () => replies.push(...take()) && records().some(({ kind }) => kind === 'output'));
    await daemon.answerTo(keyboard, '-KEY_A');
    const { id, node, info } = replies.find((reply) => reply.device?.node === keyboard.node).device;
    const firstOf = (kind) => records().find((record) => record.kind === kind);
    const seen = { id, node, name: info.name, records: ['input', 'verdict', 'binding', 'output'].map(firstOf) };
    assertAsReleased('monitor', portable(seen), ['id', 'device', 'time']);
  });

  await t.test('to the commands that print JSON', async (t) => {
    process.env.REMAKI_SOCKET = daemon.socket;
    t.after(() => delete process.env.REMAKI_SOCKET);
    const log = t.mock.method(console, 'log', () => undefined);
    for (const words of ['status --json', 'status --waybar', 'devices --json']) await dispatch(words.split(' '));
    const [status, waybar, { configFolder, devices }] = log.mock.calls.map((call) => JSON.parse(call.arguments[0]));
    const device = devices.find(({ node }) => node === keyboard.node);
    assertAsReleased('printed', portable({ status, waybar, configFolder, device }), ['id']);
  });

  await t.test('to a script', async () => {
    const words = [];
    keyboard.play('+KEY_F9');
    await daemon.until('its text', () => words.push(daemon.outputs.words()) && words.join().includes('-KEY_X'));
    keyboard.play('-KEY_F9');
    await daemon.until('its release', () => /release (true|false)/.test(daemon.log));
    // The pointer and the keyboard are read apart, so their order is open.
    const outputs = words.join(' ').match(/\S+/g).sort();
    assertAsReleased('script', { outputs, calls: daemon.log.match(/press \[.*|release (true|false)/g) });
  });
});

test('the library does what it did', async () => assertAsReleased('library', await useDevices()));
