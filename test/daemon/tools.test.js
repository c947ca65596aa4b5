// The commands on a real kernel: as a user with no rights beside a daemon that has them, and with no daemon.
// Times are by the guest's instruction clock.
import assert from 'node:assert/strict';
import { chownSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { dispatch } from '../../dist/src/cli/dispatch.js';
import { EV_KEY } from '../../dist/src/keys/codes.js';
import { controlName } from '../../dist/src/keys/names.js';
import { isGrabbedByAnother, setGrab } from '../../dist/src/linux/evdev.js';
import { monotonicMs } from '../../dist/src/linux/poll.js';
import { loadScenarios } from '../../dist/src/scenario/load.js';
import { play } from '../../dist/src/scenario/play.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';
import { runRemaki, startRemaki } from '../support/command.js';
import { Daemon, fileFor, NOBODY, openToAllUsers, plugFixture } from '../support/daemon.js';
import { eventually, listen } from '../support/devices.js';
import { folderWith } from '../support/run-remaki.js';

const KEYBOARD = '[remap]\nKEY_A = "KEY_B"\nKEY_CAPSLOCK = { tap = "KEY_ESC", hold = "KEY_LEFTCTRL" }';

/** Replays a recording, and returns the outputs that it expects. */
async function replayed(path) {
  const { scenarios, diagnostics } = loadScenarios(path);
  assert.deepEqual([...diagnostics, ...(await play(scenarios[0], new Simulation(), { path }))], []);
  const text = readFileSync(path, 'utf8');
  assert.doesNotMatch(text, /# Live/);
  return [...text.matchAll(/^expect (.*)/gm)].map(([, outputs]) => outputs).join(' ');
}

async function tapAndHold(keyboard) {
  keyboard.play('+KEY_A | -KEY_A | +KEY_CAPSLOCK | -KEY_CAPSLOCK | +KEY_CAPSLOCK');
  await sleep(300);
  keyboard.play('-KEY_CAPSLOCK');
}

/** Starting Node costs seconds here, so a command that needs no process of its own runs in this one. Resolves to what it printed. */
async function inProcess(t, words, whileRunning = () => {}) {
  const log = t.mock.method(console, 'log', () => {});
  const printed = () => log.mock.calls.map((call) => call.arguments[0]).join('\n');
  try {
    await Promise.all([dispatch(words), whileRunning(printed)]);
    return printed();
  } finally {
    log.mock.restore();
  }
}

async function asNobody(act) {
  process.setegid(NOBODY.gid);
  process.seteuid(NOBODY.uid);
  try {
    return await act();
  } finally {
    process.seteuid(0);
    process.setegid(0);
  }
}

function initByPress(t, words, device, frames) {
  return asNobody(() =>
    inProcess(t, ['init', ...words], async (printed) => {
      await eventually('the prompt', () => printed().includes('Press a key'));
      device.play(frames);
    }),
  );
}

async function withstandsRudeClients(t, daemon, keyboard) {
  const { pid } = daemon.process;
  const residentMiB = () => /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024;
  const descriptors = () => readdirSync(`/proc/${pid}/fd`).length;
  const before = { memory: residentMiB(), descriptors: descriptors() };

  const clients = [];
  const client = () => clients[clients.push(connect(daemon.socket).on('error', () => {})) - 1];
  const flood = (text, socket) => {
    const chunk = Buffer.alloc(256 * 1024, text);
    // 64 MiB are on offer, so a daemon that took all that it is sent would show.
    for (let count = 0; count < 256; count++) socket.write(chunk);
    return socket;
  };
  const deaf = flood('{"request":"status"}\n', client().pause());
  flood('{"request":"status"}\n', client().resume());
  flood('\0\xff{"request":[[[\n', client().resume());
  flood('\n', client().resume());
  const endless = flood('x', client().resume());
  client().pause().write('{"request":"monitor","all":true}\n');
  const dribbler = client().resume();

  daemon.outputs.take();
  let slowest = 0;
  for (let round = 0; round < 6; round++) {
    dribbler.write(' ');
    client().resume().end('{"request":"monitor","all":true}');
    client().resume().end('{"request":"sta');
    await sleep(25);
    const pressedAt = monotonicMs();
    keyboard.play('+KEY_A | -KEY_A');
    const keys = [];
    await daemon.until(
      'the key',
      () => keys.push(...daemon.outputs.take().filter(({ type }) => type === EV_KEY)) === 2,
    );
    slowest = Math.max(slowest, keys[1].time - pressedAt);
  }
  t.diagnostic(`slowest key: ${slowest.toFixed(1)} ms; growth: ${(residentMiB() - before.memory).toFixed(1)} MiB`);
  assert.ok(slowest < 20, `a key took ${slowest} ms`);
  assert.ok(residentMiB() - before.memory < 32, `it grew by ${residentMiB() - before.memory} MiB`);
  assert.ok(deaf.writableLength > 60 * 1024 * 1024);
  await daemon.until('the endless line to be cut off', () => endless.destroyed);
  await daemon.attached(keyboard);

  for (const socket of clients) socket.destroy();
  await daemon.until('its descriptors to be closed', () => descriptors() <= before.descriptors);
}

const findings = (json) => Object.fromEntries(JSON.parse(json).findings.map((finding) => [finding.check, finding]));

test('beside the daemon, a user who may open no device has every tool', async (t) => {
  const [keyboard, mouse, pad] = ['keyboard', 'mouse', 'xbox'].map((fixture) =>
    plugFixture(t, fixture, { repeats: false }),
  );
  const files = { [fileFor('keyboard')]: '', [fileFor('keyboard', '::1')]: KEYBOARD, [fileFor('xbox')]: '' };
  setGrab(listen(t, pad.node), true);
  const daemon = await Daemon.start(t, files);
  await daemon.attached(keyboard);
  openToAllUsers();
  process.env.REMAKI_SOCKET = daemon.socket;

  await t.test('only its owner can open the socket', async () => {
    assert.equal(statSync(daemon.socket).mode & 0o777, 0o600);
    await assert.rejects(
      asNobody(() => dispatch(['pause'])),
      /belongs to another user/,
    );
    assert.equal((await daemon.status()).paused, false);
  });

  await t.test('layout, pause, resume, reload and status', async (t) => {
    for (const [words, said, output] of [
      ['layout next', /::1.toml, layout 1/, 'KEY_B'],
      ['pause', /Paused/, 'KEY_A'],
      ['status', /is paused/, 'KEY_A'],
      ['resume', /Resumed/, 'KEY_B'],
      ['reload', /Reloaded/, 'KEY_B'],
      ['status --waybar', /"text":"1"/, 'KEY_B'],
    ]) {
      assert.match(await inProcess(t, words.split(' ')), said);
      assert.equal(await daemon.answerTo(keyboard, '+KEY_A | -KEY_A'), `+${output} -${output}`);
    }
    await assert.rejects(dispatch(['layout', '7']), /no file for layout 7/);
    await assert.rejects(dispatch(['layout', '0', '--device', 'Other']), /no device called "Other"/);
  });

  for (const path of [daemon.socket, daemon.folder]) chownSync(path, NOBODY.uid, NOBODY.gid);

  await t.test(
    'monitor shows remapped and other devices, and its recording replays to what really came out',
    async () => {
      const path = join(daemon.home, 'bug.scenario');
      const monitor = startRemaki(t, ['monitor', '--record', path], { REMAKI_SOCKET: daemon.socket }, NOBODY);
      await monitor.says(/watching through the daemon/);
      await tapAndHold(keyboard);
      await monitor.says(/-KEY_LEFTCTRL/);
      mouse.play('REL_WHEEL=1');
      await monitor.says(/USB Optical Mouse +REL_WHEEL=1 \(SCROLL_WHEEL_UP\) \[no config\]/);
      assert.equal((await monitor.stop()).status, 0);
      assert.match(monitor.stdout, /USB Keyboard +\+KEY_A +→ \+KEY_B \[USB Keyboard::1.toml:2 KEY_A\]/);
      assert.equal(statSync(path).mode & 0o777, 0o600);
      const real = daemon.outputs.words();
      assert.equal(real, '+KEY_B -KEY_B +KEY_ESC -KEY_ESC +KEY_LEFTCTRL -KEY_LEFTCTRL');
      assert.equal(await replayed(path), real);
    },
  );

  await t.test('init takes a press on a device with no config, which is then remapped', async (t) => {
    await initByPress(t, [], mouse, 'REL_X=5 | +BTN_SIDE | -BTN_SIDE');
    assert.equal((await daemon.attached(mouse)).file, fileFor('mouse'));
  });

  await t.test('init takes a press on a grabbed device', async (t) => {
    await initByPress(t, ['--app', 'firefox'], keyboard, '+KEY_A | -KEY_A');
    assert.match(readFileSync(join(daemon.folder, fileFor('keyboard', '::firefox')), 'utf8'), /INHERIT = true/);
    assert.deepEqual((await daemon.ask('reload')).status.problems, []);
  });

  await t.test('devices lists each once, with its files', async (t) => {
    const { devices } = JSON.parse(await asNobody(() => inProcess(t, ['devices', '--json'])));
    assert.deepEqual(
      devices.filter(({ name }) => name === keyboard.info.name || name.includes('remaki')),
      [
        {
          name: 'USB Keyboard',
          node: keyboard.node,
          kinds: ['keyboard'],
          id: '1209:0001',
          phys: '',
          uniq: '',
          fileName: 'USB Keyboard.toml',
          needsMatch: false,
          files: ['USB Keyboard.toml', 'USB Keyboard::1.toml', 'USB Keyboard::firefox.toml'],
          remapped: true,
        },
      ],
    );
  });

  await t.test("doctor judges the daemon's rights, and finds the grab", async (t) => {
    const { uinput, permissions, grabs, config } = findings(await asNobody(() => inProcess(t, ['doctor', '--json'])));
    assert.deepEqual(
      [uinput, permissions, grabs, config].map(({ result }) => result),
      ['ok', 'ok', 'failure', 'ok'],
    );
    assert.equal(grabs.message, 'another program has grabbed "Microsoft X-Box 360 pad"');
    assert.ok(grabs.cure.includes(`sudo fuser -v ${pad.node}`));
  });

  await t.test("chatter counts the daemon's verdicts, or those of another window", async (t) => {
    daemon.write(fileFor('pedals'), '[settings]\nDEBOUNCE = 30');
    const pedals = plugFixture(t, 'pedals');
    const button = controlName(pedals.info.keys[0]);
    await daemon.attached(pedals);
    const counters = [['--json'], ['-t', '5ms']].map((words) =>
      startRemaki(t, ['chatter', pedals.node, ...words], { REMAKI_SOCKET: daemon.socket }, NOBODY),
    );
    for (const counter of counters) await counter.says(/counting/);
    for (const [sign, pause] of [
      ['+', 100],
      ['-', 12],
      ['+', 12],
      ['-', 200],
    ]) {
      pedals.play(sign + button);
      keyboard.play(`${sign}KEY_D`);
      await sleep(pause);
    }
    const [json, text] = await Promise.all(counters.map((counter) => counter.stop()));
    assert.deepEqual(
      JSON.parse(json.stdout).map((report) => [report.node, report.key_events_passed, report.key_events_dropped]),
      [[pedals.node, 2, 2]],
    );
    assert.match(text.stdout, /4 key events: 4 passed, 0 dropped[^]*Near misses \(/);
  });

  await t.test('slow, flooding, garbled and half-closing clients neither delay keys nor grow the daemon', (t) =>
    withstandsRudeClients(t, daemon, keyboard),
  );
});

test('with no daemon', async (t) => {
  const keyboard = plugFixture(t, 'keyboard', { repeats: false });
  const folder = folderWith(t, { [fileFor('keyboard')]: KEYBOARD });
  const env = { REMAKI_CONFIG: folder, REMAKI_SOCKET: '/run/no-daemon.sock' };
  Object.assign(process.env, env);

  await t.test('monitor runs the engine itself, grabs nothing, and follows hotplug and edits', async () => {
    const path = join(folder, 'bug.scenario');
    const monitor = startRemaki(
      t,
      ['monitor', 'usb key', 'x-box', '--json', '--record', path, '--desktop', 'none'],
      env,
    );
    await monitor.says(/watching with no daemon/);
    assert.equal(isGrabbedByAnother(listen(t, keyboard.node)), false);
    await tapAndHold(keyboard);
    await monitor.says(/"value":0,"name":"KEY_LEFTCTRL"/);
    const [mouse, pad] = [plugFixture(t, 'mouse'), plugFixture(t, 'xbox')];
    await monitor.says(/"kind":"device".*X-Box/);
    writeFileSync(join(folder, fileFor('xbox')), '[remap]\nBTN_SOUTH = "KEY_ENTER"');
    await monitor.says(/"file":"Microsoft X-Box 360 pad.toml"/);
    mouse.play('+BTN_LEFT | -BTN_LEFT');
    pad.play('+BTN_SOUTH');
    await monitor.says(/"value":1,"name":"KEY_ENTER"/);
    pad.unplug();
    await monitor.says(/"value":0,"name":"KEY_ENTER"/);
    assert.equal((await monitor.stop()).status, 0);
    const lines = monitor.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      lines.filter(({ kind }) => kind === 'binding').map(({ trigger, line }) => `${trigger}:${line}`),
      ['KEY_A:2', 'KEY_CAPSLOCK:3', 'KEY_CAPSLOCK:3', 'BTN_SOUTH:2'],
    );
    assert.ok(!lines.some(({ name }) => name === 'BTN_LEFT'));
    assert.equal(
      await replayed(path),
      '+KEY_B -KEY_B +KEY_ESC -KEY_ESC +KEY_LEFTCTRL -KEY_LEFTCTRL +KEY_ENTER -KEY_ENTER',
    );
  });

  await t.test('doctor finds a grab by trying', async (t) => {
    setGrab(listen(t, keyboard.node), true);
    assert.equal(
      findings(await inProcess(t, ['doctor', '--json'])).grabs.message,
      'another program has grabbed "USB Keyboard"',
    );
  });

  await t.test('a user with no rights is told the cure, and can name the device', async (t) => {
    const home = '/run/remaki-nobody';
    mkdirSync(home);
    chownSync(home, NOBODY.uid, NOBODY.gid);
    const init = (...words) => asNobody(() => inProcess(t, ['init', '--config', home, ...words]));
    await assert.rejects(init(), /may not read input devices.*Run this with sudo.*remaki init "NAME"/);
    assert.match(await init('usb key'), /Wrote \/run\/remaki-nobody\/USB Keyboard.toml/);
    const { stdout } = await runRemaki(t, ['doctor'], { HOME: home }, NOBODY);
    assert.match(
      stdout,
      /FAIL +uinput +nobody may not open \/dev\/uinput\n.*install.sh nobody\n.*usermod -aG input nobody\n.*reboot\nFAIL +permissions +nobody may not read any device/,
    );
  });
});
