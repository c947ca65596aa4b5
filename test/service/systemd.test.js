// install.sh and the units under real systemd and udev. Each step starts from the state that the one before it left.
import { CONFIG_FOLDER, INSTALLED, listing, LISTING_BEFORE, PACKAGE, shell, USER } from './machine.js';
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import * as C from '../../dist/src/keys/codes.js';
import { describeDevice } from '../../dist/src/keys/device.js';
import { CommandLauncher } from '../../dist/src/session/commands.js';
import { sessionUser } from '../../dist/src/session/user.js';
import { ask, monitor } from '../support/control.js';
import { plug } from '../support/devices.js';
import { shellWords } from '../support/shell.js';
import { eventually, KEY_A, KEY_B, KEYBOARD, outputs, remapped, tap } from './keyboard.js';
import { logIn, OTHER_USER, prepareSeat } from './seat.js';
import { AWKWARD_TEXT, contentOf, copyNode, nodeHasOwnLibraries } from './support.js';

const [KEY_F1, KEY_F2] = [59, 60];
const PANIC_CHORD = [14, 1, 28];
const SCHED_FIFO = 1;
const CLOCK_NANOSLEEP = 230;
const OWN_GROUPS = [USER.uid, USER.uid + 1];
const AS_USER = `setpriv --reuid=${USER.uid} --regid=${USER.uid} --init-groups env -i PATH=/usr/bin:/bin XDG_RUNTIME_DIR=/run/user/${USER.uid}`;
/** It takes many seconds under emulation, so only the first start has it. */
const NO_WARM_UP = 'set-environment REMAKI_WARM_UP=0';
const OVERRIDE = '/etc/systemd/system/remaki.service.d/override.conf';
const INPUT_GROUP = Number(shell('getent group input').split(':')[2]);

const wasLoadedAtBoot = existsSync('/sys/class/misc/uinput');
const keyboard = plug({ after }, describeDevice(KEYBOARD));

const property = (name) =>
  execFileSync('systemctl', ['show', '--value', '-p', name, 'remaki'], { encoding: 'utf8' }).trim();
const numbersIn = (pid, field) =>
  new RegExp(`^${field}:(.*)`, 'm')
    .exec(contentOf(`/proc/${pid}/status`))[1]
    .match(/\d+/g)
    .map(Number);
const logged = (text) => eventually(`"${text}" in the log`, () => shell('journalctl -t remaki -o cat').includes(text));
const policyOf = (task) => Number(contentOf(`${task}/stat`).split(') ')[1].split(' ')[38]);

let hasFailed = false;

/** After a failure the later steps could only time out, so they are skipped, and the journal is shown instead. */
function step(name, body) {
  test(name, async (t) => {
    // Lets the last result be printed before this step blocks.
    await sleep(10);
    if (hasFailed) return t.skip('an earlier step failed');
    try {
      await body(t);
    } catch (error) {
      hasFailed = true;
      console.log(shell('journalctl --no-pager -n 40 -o short-monotonic'));
      throw error;
    }
  });
}

/** As a user types it. */
function sudo(...words) {
  const { status, stdout, stderr } = spawnSync('sh', ['-c', `${AS_USER} sudo ${shellWords(...words)}`], {
    encoding: 'utf8',
  });
  return { status, output: stdout + stderr };
}

/** Resolves to the process id of the `report` script that `start` sets off. */
async function reportFrom(t, start) {
  rmSync(`${USER.home}/pid`, { force: true });
  start();
  const pid = Number(await eventually('the command', () => contentOf(`${USER.home}/pid`)));
  t.after(() => process.kill(pid));
  // Until it sleeps, it may have a library open.
  await eventually('its sleep', () => contentOf(`/proc/${pid}/syscall`).startsWith(`${CLOCK_NANOSLEEP} `));
  return pid;
}

step('the service starts at boot, as the user, and remaps', async () => {
  assert.ok(wasLoadedAtBoot, 'uinput is loaded');
  assert.equal(await remapped(keyboard, KEY_A), KEY_B);
  const pid = property('MainPID');
  assert.deepEqual(numbersIn(pid, 'Uid'), Array(4).fill(USER.uid));
  assert.ok(numbersIn(pid, 'Groups').includes(INPUT_GROUP));
  assert.equal(property('NRestarts'), '0');
  assert.equal(shell(`id -G ${USER.name}`), OWN_GROUPS.join(' '));
  assert.equal(shell('stat -c "%U %a" /run/remaki'), `${USER.name} 700`);
  const tasks = readdirSync(`/proc/${pid}/task`).map((id) => `/proc/${pid}/task/${id}`);
  // Keys are served before the warm-up has ended, and real time comes after it.
  await eventually('one real-time thread', () => tasks.filter((task) => policyOf(task) === SCHED_FIFO).length === 1);
  shell(`systemctl ${NO_WARM_UP}`);
});

step("a mouse's clone gets its hwdb entry", async (t) => {
  shell(`mkdir -p /tmp/hwdb/etc/udev/hwdb.d
    printf 'mouse:usb:v1234p5678:name:Test mouse:*\\n MOUSE_DPI=1234@125\\n' > /tmp/hwdb/etc/udev/hwdb.d/71-test.hwdb
    systemd-hwdb --root=/tmp/hwdb update; cp /tmp/hwdb/etc/udev/hwdb.bin /etc/udev/; udevadm control --reload`);
  t.after(() => rmSync('/etc/udev/hwdb.bin'));
  const mouse = plug(
    t,
    describeDevice({
      name: 'Test mouse',
      bus: 3,
      vendor: 0x1234,
      product: 0x5678,
      keys: [C.BTN_LEFT, C.BTN_LEFT + 1],
      relative: [C.REL_X, C.REL_Y],
    }),
  );
  const clone = await eventually('the clone', () => outputs().find(({ name }) => name === 'Test mouse'));
  const properties = (node) =>
    shell(`udevadm trigger --settle --action=add ${node}; udevadm info --query=property ${node}`);
  assert.match(properties(clone.node), /^MOUSE_DPI=1234@125$/m);
  assert.doesNotMatch(properties(mouse.node), /MOUSE_DPI|ID_BUS/, "other programs' virtual devices are left alone");
});

step('before a login, a command is refused rather than given the input group', async () => {
  tap(keyboard, KEY_F1);
  await logged(`"./report" was not run: ${USER.name} is not logged in`);
  assert.ok(!existsSync(`${USER.home}/pid`));
});

step(
  'after it, a command runs as the user with nothing of the service, and outlives a crash, which restarts the service',
  async (t) => {
    shell(`loginctl enable-linger ${USER.name}; systemctl start user@${USER.uid}`);
    const pid = await reportFrom(t, () => tap(keyboard, KEY_F1));
    assert.deepEqual(numbersIn(pid, 'Uid'), Array(4).fill(USER.uid));
    assert.deepEqual(numbersIn(pid, 'Groups'), OWN_GROUPS);
    assert.deepEqual(readdirSync(`/proc/${pid}/fd`), ['0', '1', '2']);
    assert.equal(policyOf(`/proc/${pid}`), 0);
    assert.match(contentOf(`/proc/${pid}/status`), /^NoNewPrivs:\s0$/m);
    assert.ok(contentOf(`/proc/${pid}/environ`).split('\0').includes('REMAKI_DEVICE=Test keyboard'));

    tap(keyboard, KEY_F2);
    await logged('"exit 7" failed with status 7');

    process.kill(Number(property('MainPID')), 'SIGKILL');
    await eventually('a restart', () => property('NRestarts') === '1');
    assert.equal(await remapped(keyboard, KEY_A), KEY_B);
    assert.match(contentOf(`/proc/${pid}/status`), /^State:\sS/m);
  },
);

step('under sudo the manager gets commands and variables unaltered, and keeps what they leave behind', async (t) => {
  const log = [];
  const launcher = new CommandLauncher({
    user: sessionUser({ SUDO_UID: String(USER.uid) }),
    desktopEnvironment: () => ({ WAYLAND_DISPLAY: 'wayland-7' }),
    log: (line) => log.push(line),
  });
  const command = `printf '%s|' ${shellWords(AWKWARD_TEXT)} "$REMAKI_APP" "\${WAYLAND_DISPLAY}" $REMAKI_LAYOUT > said; ./report & exit 9`;
  const pid = await reportFrom(t, () =>
    launcher.run(command, { device: '\uffff\0\x1b', app: AWKWARD_TEXT, layout: 2 }),
  );
  assert.match(await eventually('the status', () => log[0]), /failed with status 9$/);
  assert.equal(contentOf(`${USER.home}/said`), `${AWKWARD_TEXT}|${AWKWARD_TEXT}|wayland-7|2|`);
  assert.deepEqual(numbersIn(pid, 'Groups'), OWN_GROUPS);
  assert.match(contentOf(`/proc/${pid}/cgroup`), new RegExp(`user@${USER.uid}`));
});

step("under logind, a lock holds back commands, and another user's keys pass unchanged and unseen", async (t) => {
  const socket = '/run/remaki/control.sock';
  const becomes = (locked, away) =>
    eventually(`locked=${locked} away=${away}`, async () => {
      const { status } = await ask(socket, 'status');
      return (status.locked === locked && status.away === away) || sleep(300);
    });
  const commandsRun = () => shell('journalctl -t remaki -o cat').match(/"exit 7" failed/g).length;
  prepareSeat();
  const own = await logIn(t, USER, 2);
  const other = await logIn(t, OTHER_USER, 3);
  const greeter = await logIn(t, OTHER_USER, 4, 'greeter');
  const before = commandsRun();
  const watcher = await monitor(t, socket);
  const recorded = () => watcher.take().flatMap(({ records = [] }) => records);

  other.activate();
  await becomes(false, true);
  assert.equal(await remapped(keyboard, KEY_A), KEY_A);
  assert.equal(await remapped(keyboard, KEY_F2), KEY_F2);
  own.setLocked(true);
  greeter.activate();
  await becomes(true, false);
  own.activate();
  tap(keyboard, KEY_F2);
  assert.equal(await remapped(keyboard, KEY_A), KEY_B);
  await becomes(true, false);
  assert.deepEqual(recorded(), []);

  own.setLocked(false);
  await becomes(false, false);
  shell('systemctl restart systemd-logind');
  other.activate();
  await becomes(false, true);
  greeter.activate();
  await becomes(false, false);
  assert.equal(await remapped(keyboard, KEY_A), KEY_B);
  await eventually('a record', () => recorded().length > 0);
  assert.equal(commandsRun(), before);
});

step('a reload keeps the process', async () => {
  const pid = property('MainPID');
  const reloads = () => shell(`journalctl -o cat _PID=${pid}`).split('\n').length;
  const before = reloads();
  shell('systemctl reload remaki');
  await eventually('a log line about the reload', () => reloads() > before);
  assert.equal(property('MainPID'), pid);
});

step('the panic chord is not followed by a restart', async () => {
  for (const code of PANIC_CHORD) keyboard.send([C.EV_KEY, code, 1]);
  // A service that is to be restarted goes to "auto-restart" and never shows as "dead".
  await eventually('the end of the service', () => property('SubState') === 'dead');
  for (const code of PANIC_CHORD) keyboard.send([C.EV_KEY, code, 0]);
  await logged('stopped by Backspace+Escape+Enter');
  assert.deepEqual([property('ActiveState'), property('Result'), outputs()], ['inactive', 'success', []]);
});

step('the installer refuses root, an unknown user and a run without sudo', () => {
  assert.match(sudo(`${PACKAGE}/install.sh`, 'root').output, /not root/);
  assert.match(sudo(`${PACKAGE}/install.sh`, 'no-such-person').output, /there is no user "no-such-person"/);
  assert.match(shell(`! ${AS_USER} '${PACKAGE}/install.sh' --uninstall 2>&1`), /this needs root/);
});

step(
  "a second install finds a Node from nvm, notices makima, keeps the config and the user's changes, and starts the service",
  async (t) => {
    mkdirSync(`${USER.home}/other`);
    writeFileSync(`${USER.home}/other/Test keyboard.toml`, '[remap]\nKEY_A = ["KEY_F2"]\n');
    writeFileSync(OVERRIDE, `[Service]\nEnvironment=REMAKI_CONFIG=${USER.home}/other\n`);
    const state = () => [listing(), shell(`stat -c '%n %z' ${CONFIG_FOLDER}/*`)];
    const before = state();

    writeFileSync('/run/systemd/system/makima.service', '[Service]\nExecStart=/bin/sleep 600\n');
    shell('systemctl -q disable --no-reload remaki; systemctl start makima');
    t.after(() => shell('systemctl stop makima'));
    const node = copyNode(`${USER.home}/.nvm/versions/node/${process.version}`);
    shell('rm -f /usr/bin/node /usr/bin/nodejs');

    const { status, output } = sudo(`${PACKAGE}/install.sh`, USER.name);
    assert.equal(status, 0, output);
    assert.match(output.match(/^install\.sh:.*/gm).join('\n'), /^.*sudo systemctl disable --now makima$/);
    if (!nodeHasOwnLibraries) rmSync(`${USER.home}/.nvm`, { recursive: true });
    assert.deepEqual(state(), before);
    assert.equal(readlinkSync(`/proc/${property('MainPID')}/exe`), nodeHasOwnLibraries ? node : `${INSTALLED}/node`);
    assert.equal(property('UnitFileState'), 'enabled');
    assert.equal(await remapped(keyboard, KEY_A), KEY_F2);
  },
);

// The user's manager stays up: in this guest, starting a new unit after it has been stopped can hang.
step('the user unit remaps for a user in the input group, and the service does not fight it', async (t) => {
  shell(`systemctl stop remaki; cp /etc/group /tmp/group; gpasswd -a ${USER.name} input; systemctl restart user@${USER.uid}
    ${AS_USER} systemctl --user ${NO_WARM_UP}; ${AS_USER} systemctl --user start remaki`);
  t.after(() => shell(`cp /tmp/group /etc/group; ${AS_USER} systemctl --user stop remaki`));
  assert.equal(await remapped(keyboard, KEY_A), KEY_B);
  assert.ok(statSync(`/run/user/${USER.uid}/remaki/control.sock`).isSocket());

  shell('systemctl start remaki');
  await eventually('the service to give up', () => property('SubState') === 'failed');
  assert.equal(property('ExecMainStatus'), '75');
});

step('an uninstall leaves nothing but the config', () => {
  shell('systemctl start remaki');
  assert.equal(property('SubState'), 'running');
  rmSync(OVERRIDE);
  const { status, output } = sudo(`${INSTALLED}/install.sh`, '--uninstall');
  assert.equal(status, 0, output);
  const [before, now] = [readFileSync(LISTING_BEFORE, 'utf8'), listing()].map((text) => text.split('\n'));
  const onlyIn = (one, other) => one.filter((line) => !other.includes(line));
  assert.deepEqual({ left: onlyIn(now, before), lost: onlyIn(before, now) }, { left: [], lost: [] });
  assert.equal(property('LoadState'), 'not-found');
  assert.equal(shell('stat -c "%U %G %a" /dev/uinput'), 'root root 600');
  assert.deepEqual([outputs(), existsSync('/run/remaki')], [[], false]);
  assert.deepEqual(readdirSync(CONFIG_FOLDER), ['Test keyboard.toml', 'Test mouse.toml']);
});
