// From facts to findings, each failure with the commands that mend it.
import { count } from '../shared/style.js';
import { packagePath } from '../../common/package-path.js';
import { shellWord } from '../../common/printable.js';
import { VERSION } from '../../common/version.js';
import type { Diagnostic } from '../../config/syntax/diagnostics.js';
import type { DeviceFacts, Facts, Unit } from './facts.js';

export interface Finding {
  check: string;
  result: 'ok' | 'note' | 'warning' | 'failure';
  message: string;
  /** Shell commands. A line that starts with # is advice. */
  cure: string[];
}

type Verdict = Omit<Finding, 'check'>;

const ok = (message: string): Verdict => ({ result: 'ok', message, cure: [] });
const note = (message: string, ...cure: string[]): Verdict => ({ result: 'note', message, cure });
const warning = (message: string, ...cure: string[]): Verdict => ({ result: 'warning', message, cure });
const failure = (message: string, ...cure: string[]): Verdict => ({ result: 'failure', message, cure });

const MOST_FILES_NAMED = 20;
const OTHER_INIT =
  '# This machine does not run systemd. To start at boot, have your init system run this, with the input group:';

const names = (devices: DeviceFacts[]): string => [...new Set(devices.map(({ name }) => `"${name}"`))].join(', ');
const install = ({ userName }: Facts): string =>
  `sudo ${shellWord(packagePath('install.sh'))} ${userName === 'root' ? 'YOUR_USER' : shellWord(userName)}`;
const tester = ({ isRoot, userName }: Facts): string => (isRoot ? 'root' : userName);
const running = ({ daemon }: Facts): Extract<Facts['daemon'], { status: unknown }> | undefined =>
  daemon !== null && 'status' in daemon ? daemon : undefined;
/** A daemon is there but does not answer. It may have rights that this user lacks, so theirs prove nothing. */
const isSilent = (facts: Facts): boolean => facts.daemon !== null && !running(facts);
/** The system service has the input group, so its user needs no rights of their own. */
const usesSystemService = ({ units }: Facts): boolean =>
  units.system !== null && !units.user?.isEnabled && !units.user?.isActive;

const CHECKS: Record<string, (facts: Facts) => Verdict[]> = {
  uinput,
  permissions,
  grabs,
  clones,
  service,
  desktop,
  config,
};

export function judge(facts: Facts): Finding[] {
  return Object.entries(CHECKS).flatMap(([check, verdicts]) =>
    verdicts(facts).map((verdict) => ({ check, ...verdict })),
  );
}

function accessCure(facts: Facts): string[] {
  const { hasSystemd, inputGroup, units, userName } = facts;
  const reboot = hasSystemd ? 'systemctl reboot' : 'sudo reboot';
  // On Fedora Atomic the group is in /usr/lib/group, and usermod does nothing without a word.
  const copyGroup = inputGroup?.isInEtc === false ? ['getent group input | sudo tee -a /etc/group'] : [];
  const join = [...copyGroup, `sudo usermod -aG input ${shellWord(userName)}`, reboot];
  // With no service to hold the group, the installer only opens the devices to it.
  const installAndJoin = hasSystemd ? [install(facts)] : [install(facts), ...join];
  if (inputGroup === null) return ['sudo groupadd --system input', ...installAndJoin];
  if (usesSystemService(facts) || inputGroup.isEffective) return [install(facts)];
  if (inputGroup.isListed) return ['# You joined the input group after this session began.', reboot];
  return units.user?.isEnabled ? join : installAndJoin;
}

function uinput(facts: Facts): Verdict[] {
  const { state, isOpenToInputGroup } = facts.uinput;
  if (running(facts)) return [ok('the daemon has /dev/uinput open')];
  if (isSilent(facts)) return [];
  if (state === 'missing') {
    return [
      failure(
        '/dev/uinput is missing, so no virtual device can be made',
        '# After a kernel update, reboot first.',
        'sudo modprobe uinput',
      ),
    ];
  }
  if (!usesSystemService(facts)) {
    return [
      state === 'usable'
        ? ok(`${tester(facts)} may open /dev/uinput`)
        : failure(`${tester(facts)} may not open /dev/uinput`, ...accessCure(facts)),
    ];
  }
  return [
    isOpenToInputGroup
      ? ok('the service may open /dev/uinput')
      : failure('/dev/uinput is not open to the input group', ...accessCure(facts)),
  ];
}

function permissions(facts: Facts): Verdict[] {
  const { devices } = facts;
  if (devices.length === 0)
    return [
      failure('there are no devices in /dev/input', '# A container needs /dev/input passed in.', 'sudo modprobe evdev'),
    ];
  if (isSilent(facts)) return [];
  const isForService = !running(facts) && usesSystemService(facts);
  const who = running(facts) ? 'the daemon' : isForService ? 'the service' : tester(facts);
  const closed = devices.filter(({ isForbidden, isOpenToInputGroup }) =>
    isForService ? !isOpenToInputGroup : isForbidden,
  );
  if (closed.length === 0) return [ok(`${who} may read every device`)];
  const needed = closed.filter(({ hasConfig }) => hasConfig);
  const isAll = closed.length === devices.length;
  const message = `${who} may not read ${isAll ? 'any device' : names(needed.length > 0 ? needed : closed)}`;
  const odd = closed.find(({ isOpenToInputGroup }) => !isOpenToInputGroup);
  const cure =
    odd === undefined || isAll
      ? accessCure(facts)
      : [
          '# A udev rule keeps it from the input group. This shows which:',
          `sudo udevadm test /sys/class/input/${odd.node.split('/').at(-1)}`,
        ];
  return [(isAll || needed.length > 0 ? failure : warning)(message, ...cure)];
}

function grabs(facts: Facts): Verdict[] {
  const { devices, rivals } = facts;
  const held = devices.filter(({ isHeldByAnother }) => isHeldByAnother);
  const stop = [
    ...new Set(
      rivals.map(({ pid, unit }) => (unit === null ? `sudo kill ${pid}` : `sudo systemctl disable --now ${unit}`)),
    ),
  ];
  const others = [...new Set(rivals.map(({ name }) => name))].join(', ');
  if (held.length > 0) {
    const find = [
      '# This names the programs that have it open:',
      `sudo fuser -v ${held.map(({ node }) => node).join(' ')}`,
    ];
    return [
      failure(
        `another program has grabbed ${names(held)}${others && `; ${others} is running`}`,
        ...(rivals.length > 0 ? stop : find),
      ),
    ];
  }
  if (rivals.length > 0) return [warning(`${others} is running too, and only one program can grab a device`, ...stop)];
  const isUntested = devices.some(({ hasConfig, isForbidden }) => hasConfig && isForbidden) || isSilent(facts);
  return [
    ok(
      isUntested
        ? 'no known remapper is running; the devices themselves could not be tried'
        : 'no other program holds a device that has a config',
    ),
  ];
}

/** Says nothing while all is well. */
function clones({ clones: { rawPads, missedByHyprland } }: Facts): Verdict[] {
  return [
    ...rawPads.map(({ name, id, hidraw, readers }) => {
      const who = readers.length > 0 ? `${readers.join(', ')} reads` : 'games can read';
      const rule = `SUBSYSTEM=="hidraw", KERNELS=="*:${id.toUpperCase()}.*", MODE:="0600", TAG-="uaccess"`;
      return warning(
        `${who} "${name}" through ${hidraw}, where its bindings do not apply`,
        '# Start the game with SDL_JOYSTICK_HIDAPI=0. Or close that way for all programs, Steam too, and reconnect the pad:',
        `echo '${rule}' | sudo tee -a /etc/udev/rules.d/72-remaki-hidraw.rules`,
      );
    }),
    ...missedByHyprland.map((name) =>
      warning(
        `Hyprland's settings for ${name} miss its clone, which Hyprland calls ${name}-1`,
        '# Repeat that device block under the numbered name that this lists:',
        'hyprctl devices',
      ),
    ),
  ];
}

function service(facts: Facts): Verdict[] {
  const { daemon, hasSystemd, units } = facts;
  const isSystem = usesSystemService(facts);
  const unit = isSystem ? units.system : units.user;
  const systemctl = (verb: string): string =>
    isSystem ? `sudo systemctl ${verb} remaki` : `systemctl --user ${verb} remaki`;
  const journal = `journalctl ${isSystem ? '' : '--user '}-u remaki -b`;
  if (units.system?.isEnabled && units.user?.isEnabled) {
    return [
      failure(
        'both the system service and the user unit are enabled, and only one can run',
        'systemctl --user disable --now remaki',
      ),
    ];
  }
  if (daemon === null) {
    if (unit !== null) return [stopped(unit, systemctl, journal, facts)];
    return [
      hasSystemd
        ? failure('remaki is not running, and no service is installed', install(facts))
        : failure('remaki is not running', OTHER_INIT, 'remaki run'),
    ];
  }
  if ('failure' in daemon)
    return [failure(daemon.failure, hasSystemd ? journal : "# The daemon's output may say why.")];

  const { about, status } = daemon;
  const restart = unit?.isActive ? systemctl('restart') : `kill ${about.pid} && remaki`;
  const asProcess = `running as process ${about.pid}`;
  const atBoot = unit === null ? install(facts) : systemctl('enable');
  const notEnabled = hasSystemd ? warning(`${asProcess}, but it will not start at boot`, atBoot) : ok(asProcess);
  return [
    unit?.isEnabled ? ok(`${asProcess}, and enabled`) : notEnabled,
    ...(about.version === VERSION
      ? []
      : [warning(`the daemon is version ${about.version}, and this command is ${VERSION}`, restart)]),
    ...(status.paused ? [warning('it is paused', 'remaki resume')] : []),
  ];
}

function stopped(
  { isActive, isEnabled, result, exitStatus }: Unit,
  systemctl: (verb: string) => string,
  journal: string,
  facts: Facts,
): Verdict {
  const start = systemctl(isEnabled ? 'start' : 'enable --now');
  if (isActive)
    return failure('the service is running, but its control socket cannot be found', journal, systemctl('restart'));
  if (result === 'success')
    return failure(
      `the service is stopped${isEnabled ? ', perhaps by Backspace+Escape+Enter' : ' and not enabled'}`,
      start,
    );
  if ([127, 203, 217].includes(exitStatus))
    return failure(`the service cannot be started (status ${exitStatus})`, install(facts));
  return failure(`the service failed (${result}, status ${exitStatus})`, journal, systemctl('reset-failed'), start);
}

const GNOME_CURE = ['remaki setup gnome', '# Then log out and in.'];

function desktop(facts: Facts): Verdict[] {
  const { name, complaints, isWayland, isGnome } = facts.desktop;
  const daemon = running(facts);
  const followed = daemon === undefined ? name : daemon.status.desktop;
  const reasons = complaints.map((line) => `; ${line}`).join('');
  const showLog = [
    '# Unless it has --desktop, its log says why.',
    ...(facts.hasSystemd ? ['journalctl -t remaki -b'] : []),
  ];
  const isCompositorSilent = isWayland && (name === null || name === 'x11');
  if (followed === 'x11' && isWayland) {
    const message = 'only Xwayland tells the focus, so no Wayland app can match an app file';
    if (!isCompositorSilent) return [failure(`${message}; the daemon does not follow ${name}`, ...showLog)];
    const otherCure = [
      `# ${packagePath('docs/desktops.md')} lists what a compositor must offer.`,
      '# To do without app files, start remaki with --desktop none.',
    ];
    return [failure(message + reasons, ...(isGnome ? GNOME_CURE : otherCure))];
  }
  // The daemon stays with GNOME when the extension goes, because it also goes at each lock.
  const hasLostExtension = followed === 'gnome' && isGnome && isCompositorSilent;
  if (followed !== null && !hasLostExtension)
    return [ok(`${daemon === undefined ? 'can follow' : 'following'} the focus on ${followed}`)];
  // The built-in default has app files too, but nobody asked for them.
  const verdict = facts.config.hasAppFiles && !facts.config.isDefault ? failure : warning;
  if (name !== null && !isCompositorSilent)
    return [verdict(`${name} is there, but the daemon does not follow it`, ...showLog)];
  const message = `no desktop tells the focus, so app files do not apply${reasons}`;
  return [
    isGnome
      ? failure(message, ...GNOME_CURE)
      : verdict(message, '# In your desktop session, as its user, try:', 'remaki window'),
  ];
}

function config(facts: Facts): Verdict[] {
  const { folder, isDefault, shellFolder, unplugged } = facts.config;
  const verdicts: Verdict[] = [];
  if (running(facts) && shellFolder !== null && shellFolder !== folder) {
    verdicts.push(
      warning(
        `this shell's config folder is ${shellFolder}, which the daemon does not use`,
        `# Under [Service], add: Environment="REMAKI_CONFIG=${shellFolder}"`,
        `${usesSystemService(facts) ? 'sudo systemctl' : 'systemctl --user'} edit remaki`,
      ),
    );
  }
  if (isDefault)
    return [...verdicts, warning('there is no config folder, so only gamepads are remapped, as mice', 'remaki init')];
  const away = unplugged.slice(0, MOST_FILES_NAMED).map((file) => note(located(file), `# ${file.cure}`));
  return [...verdicts, ...configFiles(facts), ...away];
}

function located({ file, line, message }: Diagnostic): string {
  return `${file}${line === null ? '' : `:${line}`}: ${message}`;
}

function configFiles(facts: Facts): Verdict[] {
  const { folder, files, problems } = facts.config;
  const errors = problems.filter(({ severity }) => severity === 'error');
  const [first] = [...errors, ...problems];
  if (first !== undefined) {
    const message = `${count(problems.length, 'problem')}; ${located(first)}`;
    // A file that is ignored or misnamed is the likeliest reason for asking, so each is named.
    const unused = problems.filter(
      (problem) => problem !== first && problem.line === null && problem.severity !== 'error',
    );
    return [
      (errors.length > 0 ? failure : warning)(message, `# ${first.cure}`, `remaki check ${shellWord(folder)}`),
      ...unused.slice(0, MOST_FILES_NAMED).map((problem) => warning(located(problem), `# ${problem.cure}`)),
    ];
  }
  if (files === 0) return [warning(`${folder} has no .toml files`, 'remaki init')];
  if (!facts.devices.some(({ hasConfig }) => hasConfig))
    return [warning(`no file in ${folder} is for a connected device`, 'remaki devices')];
  return [ok(`${count(files, 'file')} in ${folder}, with no problems`)];
}
