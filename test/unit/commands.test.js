// Commands with no user manager. Those with one are in test/service.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { closeFd, openFd } from '../../dist/src/linux/libc.js';
import { spawnAsUser } from '../../dist/src/session/as-user.js';
import { CommandLauncher } from '../../dist/src/session/commands.js';
import { sessionUser } from '../../dist/src/session/user.js';
import { until } from '../desktop/session.js';
import { AWKWARD_TEXT, contentOf, openFolder } from '../service/support.js';
import { skipBecause } from '../support/requirements.js';

const CONTEXT = { device: 'Pad', app: 'foot', layout: 0 };
const NOBODY = 65534;
const asRoot = { skip: skipBecause(process.getuid() !== 0 && 'needs root') };

const eventually = (check) => until(String(check), check);

function setUp(t, env = {}) {
  const home = openFolder((hook) => t.after(hook));
  const user = { ...sessionUser(env), home, runtimeDir: home };
  const world = { user, log: [], desktop: {} };
  const launcher = new CommandLauncher({
    user,
    desktopEnvironment: () => world.desktop,
    log: (line) => world.log.push(line),
  });
  let count = 0;
  world.run = (command) => launcher.run(command, CONTEXT);
  world.output = (command, context = CONTEXT) => {
    const name = `output-${count++}`;
    launcher.run(`{ ${command}\n} > ${name}.new; mv ${name}.new ${name}`, context);
    return eventually(() => contentOf(join(home, name)));
  };
  return world;
}

const children = () => readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8');

test('a command starts at home, and gets its context as text that no shell reads', async (t) => {
  const { output, user } = setUp(t);
  const said = await output('printf "%s|" "$PWD" "$REMAKI_DEVICE" "$REMAKI_APP" "$REMAKI_LAYOUT"', {
    device: 'é',
    app: AWKWARD_TEXT,
    layout: 12,
  });
  assert.equal(said, `${user.home}|é|${AWKWARD_TEXT}|12|`);
});

test('an app name that cannot be a variable does not stop the command', async (t) => {
  const said = await setUp(t).output('printf %s "$REMAKI_APP"', { ...CONTEXT, app: `a\0\ud800${'b'.repeat(1 << 20)}` });
  assert.equal(said, `a\ufffd\ufffd${'b'.repeat(4093)}`);
});

test('each command gets the desktop of its moment', async (t) => {
  const world = setUp(t);
  for (const name of ['wayland-8', 'wayland-9']) {
    world.desktop = { WAYLAND_DISPLAY: name };
    assert.equal(await world.output('echo "$WAYLAND_DISPLAY"'), `${name}\n`);
  }
});

test('on X11 a command does not get the Wayland display of an earlier login', async (t) => {
  const world = setUp(t);
  process.env.WAYLAND_DISPLAY = 'wayland-old';
  t.after(() => delete process.env.WAYLAND_DISPLAY);
  const displays = () => world.output('echo "${WAYLAND_DISPLAY-unset}"');
  assert.equal(await displays(), 'wayland-old\n');
  world.desktop = { XDG_SESSION_TYPE: 'x11', DISPLAY: ':9' };
  assert.equal(await displays(), 'unset\n');
});

test('a failure is logged with its status or signal, and a success is not', async (t) => {
  const { run, log } = setUp(t);
  for (const command of ['true', 'exit 3', 'no-such-program', 'kill -SEGV $$']) run(command);
  await eventually(() => children() === '');
  assert.deepEqual(log.sort(), [
    'the command "exit 3" failed with status 3',
    'the command "kill -SEGV $$" was ended by SIGSEGV',
    'the command "no-such-program" failed with status 127 (not found)',
  ]);
});

test('a command that cannot start is logged, and nothing is thrown', (t) => {
  const { run, log } = setUp(t);
  run('true\0; false');
  run(`: ${'x'.repeat(3 << 20)}`);
  assert.match(log[0], /was not run: a NUL character/);
  assert.match(log[1], /^.{200,300}\(E2BIG\)$/);
  assert.equal(children(), '');
});

test("a burst leaves no zombie, and does not take the status of Node's own children", async (t) => {
  const { run, log, user } = setUp(t);
  const own = once(spawnAsUser(user, ['/bin/sh', '-c', 'exit 5']), 'exit');
  for (let count = 0; count < 100; count++) run('exit 1');
  assert.deepEqual(await own, [5, null]);
  await eventually(() => children() === '');
  assert.equal(log.length, 100);
});

test('a command has its own session, no descriptor of ours and no ignored signal', async (t) => {
  const device = openFd('/dev/zero', 0);
  t.after(() => closeFd(device));
  const { run, user } = setUp(t);
  run('echo $$ > pid; exec sleep 60');
  const pid = Number(await eventually(() => contentOf(join(user.home, 'pid'))));
  t.after(() => process.kill(pid));
  await eventually(
    () => /\(sleep\) S/.test(contentOf(`/proc/${pid}/stat`)) && readdirSync(`/proc/${pid}/fd`).length <= 3,
  );
  assert.deepEqual(
    readdirSync(`/proc/${pid}/fd`).map((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`)),
    Array(3).fill('/dev/null'),
  );
  assert.equal(contentOf(`/proc/${pid}/stat`).split(' ')[5], String(pid));
  for (const field of ['SigIgn', 'SigBlk'])
    assert.match(contentOf(`/proc/${pid}/status`), new RegExp(`^${field}:\\s0+$`, 'm'));
});

test('starting a command does not write-protect our pages', (t) => {
  const { run } = setUp(t);
  const memory = Buffer.alloc(64 << 20);
  const faultsAfter = (action) => {
    memory.fill(1);
    action();
    const before = process.resourceUsage().minorPageFault;
    memory.fill(2);
    return process.resourceUsage().minorPageFault - before;
  };
  run('true');
  const [forked, launched] = [faultsAfter(() => execFileSync('true')), faultsAfter(() => run('true'))];
  assert.ok(launched * 4 < forked, `${launched} page faults after a command, and ${forked} after a fork`);
});

/** Runs a command from another process, after `prelude`, and returns that one's log once it has ended. */
function runElsewhere(user, command, prelude = '') {
  const script = `import { CommandLauncher } from '${new URL('../../dist/src/session/commands.js', import.meta.url)}';
    ${prelude}
    const launcher = new CommandLauncher({ user: ${JSON.stringify(user)}, desktopEnvironment: () => ({}), log: console.log });
    launcher.run(${JSON.stringify(command)}, ${JSON.stringify(CONTEXT)});`;
  return spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8', timeout: 60_000 })
    .stdout;
}

test('a command outlives the process that started it', async (t) => {
  const { user } = setUp(t);
  runElsewhere(user, 'mkfifo gate; timeout 60 cat gate; echo to nobody; echo alive > done');
  await eventually(() => readdirSync(user.home).includes('gate'));
  execFileSync('sh', ['-c', 'echo > gate'], { cwd: user.home, timeout: 60_000 });
  assert.equal(await eventually(() => contentOf(join(user.home, 'done'))), 'alive\n');
});

test('a group that the user lacks is never passed on in silence', asRoot, (t) => {
  const user = { ...setUp(t, { SUDO_UID: String(NOBODY) }).user, viaSudo: false };
  const logWith = (groups) =>
    runElsewhere(user, 'true', `process.setgroups([${groups}]); process.setgid(${NOBODY}); process.setuid(${NOBODY});`);
  assert.equal(logWith([NOBODY]), '');
  assert.match(logWith([NOBODY, 4321]), /inherit groups that nobody is not in|nobody is not logged in/);
});

test("under sudo, commands and long-lived children are the user's, with no group of root's", asRoot, async (t) => {
  const groups = process.getgroups();
  process.setgroups([0, 4321]);
  process.env.SUDO_COMMAND = 'remaki';
  t.after(() => process.setgroups(groups));
  const world = setUp(t, { SUDO_UID: String(NOBODY) });
  const script = 'echo $(id -ru) $(id -u) $(id -G) $USER $HOME $SUDO_COMMAND';
  const expected = `${NOBODY} ${NOBODY} ${NOBODY} nobody ${world.user.home}\n`;
  assert.equal(await world.output(script), expected);

  const child = spawnAsUser(world.user, ['/bin/sh']);
  child.stdin.end(script);
  assert.equal(await text(child.stdout), expected);
});

test("under sudo, the desktop's variables reach no program that runs as root", asRoot, async (t) => {
  const world = setUp(t, { SUDO_UID: String(NOBODY) });
  // The loader of each program that gets these writes a file, which shows whose it was.
  world.desktop = { LD_DEBUG: 'libs', LD_DEBUG_OUTPUT: join(world.user.home, 'loader') };
  assert.equal(await world.output('stat -c %u loader.* | sort -u'), `${NOBODY}\n`);
});
