// Most stand-alone lockers tell nobody, and neither Wayland nor X11 has a way to ask. So they are known by their processes.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OpenWatch } from '../../src/linux/inotify.js';
import { onProcessEnd } from '../../src/linux/pidfd.js';
import type { SessionUser } from '../../src/session/user.js';

/** Each runs only while it locks the screen. */
const LOCKERS = [
  'swaylock',
  'swaylock-plugin',
  'hyprlock',
  'gtklock',
  'waylock',
  'i3lock',
  'i3lock-color',
  'slock',
  'xsecurelock',
  'xlock',
  'xtrlock',
  'alock',
  'physlock',
  'xscreensaver-gfx',
];
/** Each runs only while it has taken the keyboard from the windows, as a locker does. */
const LAUNCHERS = [
  'bemenu',
  'bemenu-run',
  'dmenu-wl',
  'fuzzel',
  'kickoff',
  'nwg-bar',
  'rofi',
  'slurp',
  'tofi',
  'tofi-drun',
  'tofi-run',
  'wlogout',
  'wlr-which-key',
  'wmenu',
  'wmenu-run',
  'wofi',
  'yofi',
];
const USUAL_FOLDERS = [
  '/usr/bin',
  '/usr/local/bin',
  '/bin',
  '/run/current-system/sw/bin',
  '/run/wrappers/bin',
  '/usr/libexec/xscreensaver',
  '/usr/lib/xscreensaver',
];
const HOME_FOLDERS = ['.local/bin', 'bin', '.nix-profile/bin'];
/** The kernel tells of a program's file a moment before the process takes its name, or gives it up. */
const LOOK_AFTER_MS = [5, 45, 450];
const LONGEST_NAME = 15;

function procFile(pid: string, name: string): string {
  try {
    // In any other encoding, Node allocates buffers: megabytes for one look.
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** Nix runs `NAME` as `.NAME-wrapped`. */
const asCommands = (names: string[]): Set<string> =>
  new Set(names.flatMap((name) => [name, `.${name}-wrapped`]).map((form) => form.slice(0, LONGEST_NAME)));
const LOCKER_COMMANDS = asCommands(LOCKERS);
const LAUNCHER_COMMANDS = asCommands(LAUNCHERS);

/** slock becomes another user, but keeps the login that started it. A process that is ending has no command line. */
function isRunningFor(pid: string, { uid }: SessionUser): boolean {
  const owners = [/^Uid:\t(\d+)/m.exec(procFile(pid, 'status'))?.[1], procFile(pid, 'loginuid')];
  return owners.includes(String(uid)) && procFile(pid, 'cmdline') !== '';
}

/** Knows whether the user runs a locker. It looks only when the kernel says that a locker's file was used, or a locker ended. */
export class Programs {
  /** The name of one that runs. */
  locker: string | undefined;
  /** As of the last look. */
  hasLauncher = false;
  private readonly files = new OpenWatch(() => this.lookSoon());
  private readonly paths: string[];
  private stopAwaitingEnd: (() => void) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private looksLeft: number[] = [];

  constructor(
    private readonly user: SessionUser,
    searchPath: string,
    private readonly onChange: () => void,
  ) {
    const folders = [...USUAL_FOLDERS, ...HOME_FOLDERS.map((name) => join(user.home, name)), ...searchPath.split(':')];
    this.paths = [...new Set(folders)].flatMap((folder) => LOCKERS.map((name) => `${folder}/${name}`));
  }

  look(): void {
    // Each time, because an upgrade replaces the file.
    for (const path of this.paths) this.files.add(path);
    const hadLocker = this.locker !== undefined;
    this.stopAwaitingEnd?.();
    this.locker = undefined;
    this.hasLauncher = false;
    for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
      const command = procFile(pid, 'comm').trimEnd();
      if (LAUNCHER_COMMANDS.has(command) && isRunningFor(pid, this.user)) this.hasLauncher = true;
      if (this.locker !== undefined || !LOCKER_COMMANDS.has(command) || !isRunningFor(pid, this.user)) continue;
      this.locker = command;
      this.stopAwaitingEnd = onProcessEnd(Number(pid), () => this.lookSoon());
    }
    // It may only have forked, after the list was read.
    if (hadLocker && this.locker === undefined) this.lookSoon();
    this.onChange();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.stopAwaitingEnd?.();
    this.files.close();
  }

  private lookSoon(): void {
    const isLookNear = this.looksLeft.length >= LOOK_AFTER_MS.length - 1;
    this.looksLeft = LOOK_AFTER_MS.slice(1);
    if (!isLookNear) this.lookAfter(LOOK_AFTER_MS[0]);
  }

  private lookAfter(ms: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const next = this.looksLeft.shift();
      if (next !== undefined) this.lookAfter(next);
      this.look();
    }, ms);
  }
}
