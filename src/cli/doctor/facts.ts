// All that the doctor looks at. It changes nothing, and judges nothing.
import { spawnSync } from 'node:child_process';
import { constants, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { FocusFollower } from '../../../integrations/follower.js';
import { checkFolder } from '../commands/check.js';
import { gatherCloneFacts, type CloneFacts } from './clones.js';
import { assign } from '../../config/assignment.js';
import { askIfRunning } from '../../control/client.js';
import { UserError } from '../../common/user-error.js';
import { currentConfig } from '../shared/current-config.js';
import type { Diagnostic } from '../../config/syntax/diagnostics.js';
import { chooseFolder, existingFolder } from '../../config/folder.js';
import { unmatchedFiles } from '../../config/review/unmatched.js';
import { NodeList } from '../../devices/nodes.js';
import { isNodeBusy } from '../../devices/opening.js';
import type { About, Status } from '../../control/protocol.js';
import { isForbidden } from '../../linux/access.js';
import { closeFd, openFd } from '../../linux/libc.js';
import { UINPUT_PATH } from '../../linux/uinput.js';
import { systemdIsInit } from '../../common/service.js';
import { sessionUser, type SessionUser } from '../../session/user.js';

const RIVALS = [
  'makima',
  'makita',
  'keyd',
  'kmonad',
  'kanata',
  'xremap',
  'evremap',
  'evsieve',
  'intercept',
  'input-remapper-service',
  'keymapperd',
];
const HELPER_MS = 10_000;

export interface Unit {
  isActive: boolean;
  isEnabled: boolean;
  /** systemd's word: `success`, `exit-code`, `start-limit-hit`. */
  result: string;
  exitStatus: number;
}

export interface DeviceFacts {
  name: string;
  node: string;
  hasConfig: boolean;
  /** To the daemon if one runs, and else to this user. */
  isForbidden: boolean;
  isOpenToInputGroup: boolean;
  isHeldByAnother: boolean;
}

export interface Facts {
  userName: string;
  /** Under sudo, the rights that were tried are not the user's. */
  isRoot: boolean;
  /** Null if there is no such group. `isListed` can be true before a new login makes it `isEffective`. */
  inputGroup: { isListed: boolean; isEffective: boolean; isInEtc: boolean } | null;
  uinput: { state: 'usable' | 'forbidden' | 'missing'; isOpenToInputGroup: boolean };
  daemon: { status: Status; about: About } | { failure: string } | null;
  hasSystemd: boolean;
  /** Null for one that is not installed. */
  units: { system: Unit | null; user: Unit | null };
  devices: DeviceFacts[];
  clones: CloneFacts;
  rivals: { name: string; pid: number; unit: string | null }[];
  config: {
    folder: string;
    isDefault: boolean;
    shellFolder: string | null;
    files: number;
    hasAppFiles: boolean;
    problems: Diagnostic[];
    /** Notes on files whose devices may only be unplugged. */
    unplugged: Diagnostic[];
  };
  /** As this command finds it, which a service may not. */
  desktop: { name: string | null; complaints: string[]; isWayland: boolean; isGnome: boolean };
}

export async function gatherFacts(flag: string | undefined): Promise<Facts> {
  const user = sessionUser();
  const [{ status, folder, isDefault, catalog }, answer, desktop] = await Promise.all([
    currentConfig(flag, user),
    askAbout(user),
    findDesktop(user),
  ]);
  const daemon = typeof answer === 'string' ? { failure: answer } : answer && status ? { status, about: answer } : null;
  const about = daemon !== null && 'about' in daemon ? daemon.about : undefined;
  const [, , gid, members = ''] = output('getent', 'group', 'input').trim().split(':');
  const isOpenToInputGroup = (path: string): boolean => {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats !== undefined && stats.gid === Number(gid) && (stats.mode & 0o060) === 0o060;
  };
  // With another folder than the daemon's, a device that it has not taken may simply have no config there.
  const isDaemonsConfig = flag === undefined || folder === status?.configFolder;
  const nodes = new NodeList().current();
  const devices = nodes.map((node): DeviceFacts => {
    const hasConfig = catalog.configFor(node.info) !== undefined;
    const forbidden = about?.forbidden.includes(node.path) ?? isForbidden(node.path);
    const isHeld = (): boolean =>
      about === undefined
        ? daemon === null && isNodeBusy(node.path)
        : isDaemonsConfig && !about.taken.includes(node.path);
    return {
      name: node.info.name,
      node: node.path,
      hasConfig,
      isForbidden: forbidden,
      isOpenToInputGroup: isOpenToInputGroup(node.path),
      isHeldByAnother: hasConfig && !forbidden && isHeld(),
    };
  });
  const shellChoice = chooseFolder(flag, user);
  const { files, problems } = isDefault ? { files: [], problems: [] } : checkFolder(folder);
  return {
    userName: user.name,
    isRoot: process.getuid?.() === 0,
    inputGroup:
      gid === undefined
        ? null
        : {
            isListed: members.split(',').includes(user.name),
            isEffective: process.getgroups?.().includes(Number(gid)) ?? false,
            isInEtc: output('grep', '^input:', '/etc/group') !== '',
          },
    uinput: { state: uinputState(), isOpenToInputGroup: isOpenToInputGroup(UINPUT_PATH) },
    daemon,
    hasSystemd: systemdIsInit(),
    units: { system: readUnit('--system'), user: readUnit('--user') },
    devices,
    clones: gatherCloneFacts(
      nodes.filter(({ info }) => assign(catalog, info)?.clone),
      user,
      status?.desktop ?? desktop.name,
    ),
    rivals: findRivals(),
    desktop,
    config: {
      folder,
      isDefault,
      shellFolder: existingFolder(shellChoice) ?? null,
      files: files.length,
      problems,
      unplugged: unmatchedFiles(
        catalog,
        nodes.map(({ info }) => info),
      ).unplugged,
      hasAppFiles: catalog.files.some(({ app }) => app !== null),
    },
  };
}

function output(program: string, ...words: string[]): string {
  return spawnSync(program, words, { encoding: 'utf8', timeout: HELPER_MS }).stdout ?? '';
}

async function askAbout(user: SessionUser): Promise<About | string | undefined> {
  try {
    return ((await askIfRunning({ request: 'about' }, user)) as { about: About } | undefined)?.about;
  } catch (error) {
    if (error instanceof UserError) return error.message;
    throw error;
  }
}

async function findDesktop(user: SessionUser): Promise<Facts['desktop']> {
  const lines: string[] = [];
  const follower = new FocusFollower({
    user,
    patienceMs: 0,
    log: (line) => lines.push(line),
    onFocus: () => undefined,
  });
  follower.start();
  await follower.searched();
  const name = follower.desktop;
  const found = follower.environment();
  follower.stop();
  const complaints = lines.filter((line) => !line.startsWith('following'));
  return {
    name,
    complaints,
    // An Xwayland is not always traced to its compositor, and this shell's variables alone may be left from an earlier login.
    isWayland:
      found.XDG_SESSION_TYPE === 'wayland' || (process.env.XDG_SESSION_TYPE === 'wayland' && complaints.length > 0),
    isGnome: complaints.some((line) => line.includes('the focus on gnome')),
  };
}

function uinputState(): Facts['uinput']['state'] {
  try {
    closeFd(openFd(UINPUT_PATH, constants.O_RDWR));
    return 'usable';
  } catch (error) {
    return ['EACCES', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '') ? 'forbidden' : 'missing';
  }
}

function readUnit(manager: string): Unit | null {
  const lines = output(
    'systemctl',
    manager,
    'show',
    'remaki.service',
    '--property=LoadState,ActiveState,UnitFileState,Result,ExecMainStatus',
  ).split('\n');
  const { LoadState, ActiveState, UnitFileState, Result, ExecMainStatus } = Object.fromEntries(
    lines.map((line) => line.split('=')),
  ) as Record<string, string>;
  if (LoadState !== 'loaded') return null;
  return {
    isActive: ActiveState === 'active',
    isEnabled: UnitFileState === 'enabled',
    result: Result,
    exitStatus: Number(ExecMainStatus),
  };
}

function findRivals(): Facts['rivals'] {
  return readdirSync('/proc')
    .filter((entry) => /^\d+$/.test(entry))
    .flatMap((pid) => {
      try {
        const [program, script = ''] = readFileSync(`/proc/${pid}/cmdline`, 'utf8')
          .split('\0')
          .map((word) => basename(word));
        const name = program.startsWith('python') ? script : program;
        if (!RIVALS.includes(name)) return [];
        // Any other unit is merely where it was started from, such as a terminal's or cron's.
        const unit = /\/system\.slice\/([\w@.-]+\.service)$/m.exec(readFileSync(`/proc/${pid}/cgroup`, 'utf8'))?.[1];
        const isOwn =
          unit !== undefined && (unit.includes(name.replace(/-service$/, '')) || unit.startsWith('udevmon'));
        return [{ name, pid: Number(pid), unit: isOwn ? unit : null }];
      } catch {
        return [];
      }
    });
}
