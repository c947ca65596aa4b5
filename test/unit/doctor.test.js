import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gatherCloneFacts } from '../../dist/src/cli/doctor/clones.js';
import { judge } from '../../dist/src/cli/doctor/findings.js';
import { VERSION } from '../../dist/src/common/version.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { runRemaki } from '../support/command.js';
import { IDLE } from '../support/daemon-stand-in.js';
import { folderWith } from '../support/run-remaki.js';

const UNIT = { isActive: true, isEnabled: true, result: 'success', exitStatus: 0 };
const DEVICE = {
  name: 'Pad',
  node: '/dev/input/event3',
  hasConfig: true,
  isForbidden: false,
  isOpenToInputGroup: true,
  isHeldByAnother: false,
};
/** The installed service, and a user with no rights. */
const HEALTHY = {
  userName: 'me',
  isRoot: false,
  hasSystemd: true,
  inputGroup: { isListed: false, isEffective: false, isInEtc: true },
  uinput: { state: 'forbidden', isOpenToInputGroup: true },
  daemon: { status: { ...IDLE, desktop: 'sway' }, about: { version: VERSION, pid: 7 } },
  units: { system: UNIT, user: null },
  devices: [DEVICE],
  clones: { rawPads: [], missedByHyprland: [] },
  rivals: [],
  config: {
    folder: '/c',
    isDefault: false,
    shellFolder: '/c',
    files: 1,
    hasAppFiles: true,
    problems: [],
    unplugged: [],
  },
  desktop: { name: 'sway', complaints: [], isWayland: true, isGnome: false },
};
const stopped = (facts, unit = {}) =>
  Object.assign(facts, { daemon: null, units: { system: { ...UNIT, isActive: false, ...unit }, user: null } });
const asUserUnit = (facts) =>
  Object.assign(facts, {
    daemon: null,
    units: { system: { ...UNIT, isActive: false, isEnabled: false }, user: { ...UNIT, isActive: false } },
  });
const noSystemd = (facts) => Object.assign(facts, { hasSystemd: false, units: { system: null, user: null } });
const noDesktop = (facts) => (facts.daemon.status.desktop = facts.desktop.name = null);

const AILMENTS = [
  ['no module', (facts) => (stopped(facts).uinput.state = 'missing'), 'failure uinput', /sudo modprobe uinput/],
  ['no udev rule', (facts) => (stopped(facts).uinput.isOpenToInputGroup = false), 'failure uinput', /install.sh me$/],
  ['a user unit without the group', asUserUnit, 'failure uinput', /usermod -aG input me/],
  [
    'a group that needs a new login',
    (facts) => (asUserUnit(facts).inputGroup.isListed = true),
    'failure uinput',
    /reboot/,
  ],
  [
    'a group that is not in /etc/group',
    (facts) => (asUserUnit(facts).inputGroup.isInEtc = false),
    'failure uinput',
    /^getent group input \| sudo tee -a \/etc\/group\nsudo usermod/,
  ],
  ['no input group', (facts) => (asUserUnit(facts).inputGroup = null), 'failure uinput', /groupadd/],
  [
    'no rights and no systemd',
    (facts) => (noSystemd(facts).daemon = null),
    'failure uinput',
    /install.sh me\nsudo usermod -aG input me\nsudo reboot$/,
  ],
  [
    'one closed device',
    (facts) => facts.devices.push({ ...DEVICE, isForbidden: true, isOpenToInputGroup: false }),
    'failure permissions',
    /udevadm test .*event3/,
  ],
  [
    'a rival that holds a device',
    (facts) => {
      facts.devices[0].isHeldByAnother = true;
      facts.rivals.push({ name: 'makima', pid: 9, unit: 'makima.service' });
    },
    'failure grabs',
    /sudo systemctl disable --now makima.service/,
  ],
  ['the panic chord', stopped, 'failure service', /^sudo systemctl start remaki$/],
  [
    'a Node that is gone',
    (facts) => stopped(facts, { result: 'exit-code', exitStatus: 127 }),
    'failure service',
    /install.sh me/,
  ],
  [
    'a crash loop',
    (facts) => stopped(facts, { result: 'start-limit-hit', exitStatus: 1 }),
    'failure service',
    /journalctl[^]*reset-failed[^]*start/,
  ],
  [
    'no daemon and no systemd',
    (facts) => (noSystemd(stopped(facts)).uinput.state = 'usable'),
    'failure service',
    /init system.*\nremaki run$/,
  ],
  ['both units', (facts) => (facts.units.user = UNIT), 'failure service', /--user disable --now/],
  [
    'a service that is not enabled',
    (facts) => (facts.units.system.isEnabled = false),
    'warning service',
    /sudo systemctl enable remaki/,
  ],
  [
    'an old daemon',
    (facts) => (facts.daemon.about.version = '0.0.1'),
    'warning service',
    /sudo systemctl restart remaki/,
  ],
  ['a pause', (facts) => (facts.daemon.status.paused = true), 'warning service', /remaki resume/],
  [
    'GNOME without the extension',
    (facts) => noDesktop(facts) ?? (facts.desktop.isGnome = true),
    'failure desktop',
    /remaki setup gnome/,
  ],
  [
    'an extension that went while the daemon followed it',
    (facts) => {
      facts.daemon.status.desktop = 'gnome';
      Object.assign(facts.desktop, { name: 'x11', isGnome: true });
    },
    'failure desktop',
    /remaki setup gnome/,
  ],
  [
    'a daemon on the Xwayland of a desktop that could be followed',
    (facts) => (facts.daemon.status.desktop = 'x11'),
    'failure desktop',
    /--desktop[^]*journalctl/,
  ],
  [
    'no desktop, and no app files',
    (facts) => noDesktop(facts) ?? (facts.config.hasAppFiles = false),
    'warning desktop',
    /remaki window/,
  ],
  [
    'a folder that only the shell knows',
    (facts) => (facts.config.shellFolder = '/d'),
    'warning config',
    /REMAKI_CONFIG=\/d[^]*systemctl edit/,
  ],
  ['files for other devices', (facts) => (facts.devices[0].hasConfig = false), 'warning config', /remaki devices/],
  [
    'one file for no connected device',
    (facts) => facts.config.unplugged.push({ file: 'config-Pad.toml', line: null, message: 'none', cure: 'Compare.' }),
    'note config',
    /^# Compare\.$/,
  ],
  [
    'no desktop under the built-in default',
    (facts) => noDesktop(facts) ?? (facts.config.isDefault = true),
    'warning desktop',
    /remaki window/,
  ],
];

test('a user with no rights beside the service is healthy, and only its being stopped is wrong when it is', () => {
  const ills = (facts) =>
    judge(facts)
      .filter(({ result }) => result !== 'ok')
      .map(({ check }) => check);
  assert.deepEqual(ills(HEALTHY), []);
  assert.deepEqual(ills(noSystemd({ ...HEALTHY })), []);
  assert.deepEqual(ills(stopped({ ...HEALTHY, devices: [{ ...DEVICE, isForbidden: true }] })), ['service']);
});

for (const [name, cause, verdict, cure] of AILMENTS) {
  test(`${name} is a ${verdict.replace(' ', ' of ')}, with its cure`, () => {
    const facts = structuredClone(HEALTHY);
    cause(facts);
    const first = judge(facts).find(({ result }) => result !== 'ok');
    assert.equal(`${first.result} ${first.check}`, verdict);
    assert.match(first.cure.join('\n'), cure);
  });
}

test('a Hyprland device block is reported until the clone has one too', (t) => {
  const missed = (text) => {
    const home = folderWith(t, {});
    mkdirSync(join(home, '.config/hypr/conf.d'), { recursive: true });
    writeFileSync(join(home, '.config/hypr/conf.d/input.conf'), text);
    const clones = gatherCloneFacts([{ info: FIXTURES.keyboard }], { home, viaSudo: true }, 'hyprland');
    return judge({ ...HEALTHY, clones }).flatMap(({ check, message }) => (check === 'clones' ? message : []));
  };
  const block = (name) => `device {\n  name = ${name}\n}\n`;
  assert.match(missed(`${block('usb-keyboard')}# name = usb-keyboard-1`)[0], /calls usb-keyboard-1$/);
  assert.deepEqual(missed(block('usb-keyboard') + block('usb-keyboard-1')), []);
  assert.deepEqual(missed(block('usb-mouse')), []);
});

test("a daemon that does not answer is the only failure, whatever its user's rights", () => {
  const facts = noSystemd(structuredClone(HEALTHY));
  facts.daemon = { failure: 'the daemon does not answer' };
  facts.devices[0].isForbidden = true;
  const failures = judge(facts).filter(({ result }) => result === 'failure');
  assert.deepEqual(
    failures.map(({ check }) => check),
    ['service'],
  );
});

test('the command finds a broken config and a running rival, and reads a stand-in systemctl', async (t) => {
  const unit = 'LoadState=loaded\nActiveState=failed\nUnitFileState=enabled\nResult=exit-code\nExecMainStatus=203';
  const folder = folderWith(t, {
    'Pad.toml': '[remap]\nKEY_A = "KEY_NOPE"',
    systemctl: `#!/bin/sh\n[ "$1" = --system ] && echo "${unit}"`,
  });
  chmodSync(join(folder, 'systemctl'), 0o755);
  const rival = spawn('cat', { argv0: '/usr/bin/kmonad' });
  t.after(() => rival.kill());
  const { status, stdout } = await runRemaki(t, ['doctor', '-c', folder], {
    PATH: `${folder}:${process.env.PATH}`,
    REMAKI_SOCKET: join(folder, 'none'),
  });
  assert.match(stdout, /FAIL +config +1 problem; .*Pad.toml:2: there is no key called KEY_NOPE\n.*\n +remaki check \//);
  assert.match(stdout, /FAIL +service +the service cannot be started \(status 203\)\n +sudo .*install.sh/);
  assert.match(stdout, new RegExp(`warn +grabs .*kmonad[^]*sudo kill ${rival.pid}\n`));
  assert.equal(status, 1);
});
