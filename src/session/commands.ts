import { constants } from 'node:os';
import { becomeUser, spawnAsUser, userEnvironment } from './as-user.js';
import { type Ending, spawnDetached } from './spawn.js';
import { systemdIsInit } from '../common/service.js';
import { hasBorrowedGroup, type Launch, throughUserManager } from './user-manager.js';
import type { SessionUser } from './user.js';

const LONGEST_VALUE = 4096;
const LONGEST_QUOTE = 200;
const SHELL_STATUSES: Record<number, string> = { 126: ' (not executable)', 127: ' (not found)' };

interface LauncherOptions {
  user: SessionUser;
  /** Asked at each launch, because the desktop may have changed. */
  desktopEnvironment: () => Record<string, string>;
  log: (line: string) => void;
}

interface CommandContext {
  device: string;
  app: string;
  layout: number;
}

/** Runs the commands of bindings through `sh -c`, as the user. */
export class CommandLauncher {
  private hasBorrowedGroup: boolean | undefined;

  constructor(private readonly options: LauncherOptions) {}

  /** Returns at once. Whatever goes wrong is logged. */
  run(command: string, context: CommandContext): void {
    const quoted = command.length > LONGEST_QUOTE ? `${command.slice(0, LONGEST_QUOTE)}...` : command;
    const report = (what: string): void => this.options.log(`the command "${quoted}" ${what}`);
    try {
      const desktop = this.options.desktopEnvironment();
      const variables = {
        ...desktop,
        REMAKI_DEVICE: asVariable(context.device),
        REMAKI_APP: asVariable(context.app),
        REMAKI_LAYOUT: String(context.layout),
      };
      // An earlier login may have left it in our environment or the manager's, and programs prefer it to DISPLAY.
      const script = desktop.XDG_SESSION_TYPE === 'x11' ? `unset WAYLAND_DISPLAY; ${command}` : command;
      const managed = throughUserManager(this.options.user, script, { ...this.typedPath(), ...variables });
      if (managed !== undefined) return this.start(managed, 'inherit', report);
      this.checkGroups();
      // Its output goes nowhere: a pipe of ours would break when the daemon ends.
      this.start({ argv: ['/bin/sh', '-c', `cd 2>/dev/null || cd /; ${script}`], variables }, 'ignore', report);
    } catch (error) {
      report(`was not run: ${(error as Error).message}`);
    }
  }

  /** The PATH of the user's own shell is better than the manager's. That of sudo or of a service is not. */
  private typedPath(): Record<string, string> {
    const { PATH, RUNTIME_DIRECTORY, SYSTEMD_EXEC_PID } = process.env;
    const isService = RUNTIME_DIRECTORY !== undefined || SYSTEMD_EXEC_PID === String(process.pid);
    return PATH === undefined || isService || this.options.user.viaSudo ? {} : { PATH };
  }

  /** A child of ours would keep `input`, and with it could read every key. */
  private checkGroups(): void {
    const { user, log } = this.options;
    const isFirst = this.hasBorrowedGroup === undefined;
    this.hasBorrowedGroup ??= hasBorrowedGroup(user);
    if (!this.hasBorrowedGroup) return;
    if (systemdIsInit()) {
      throw new Error(
        `${user.name} is not logged in. To run commands without a login: sudo loginctl enable-linger ${user.name}`,
      );
    }
    if (isFirst) log(`commands inherit groups that ${user.name} is not in, because there is no systemd to start them`);
  }

  private start({ argv, variables }: Launch, stderr: 'inherit' | 'ignore', report: (what: string) => void): void {
    const { user } = this.options;
    const onEnd = (ending: Ending): void => {
      if ('signal' in ending) report(`was ended by ${signalName(ending.signal)}`);
      else if (ending.status !== 0) report(`failed with status ${ending.status}${SHELL_STATUSES[ending.status] ?? ''}`);
    };
    if (!user.viaSudo) return spawnDetached(argv, { ...userEnvironment(user), ...variables }, stderr, onEnd);

    // The desktop's variables are the user's to choose, so they are set only once root is given up.
    const withVariables = [
      '/usr/bin/env',
      '--',
      ...Object.entries(variables).map(([name, value]) => `${name}=${value}`),
      ...argv,
    ];
    const prefix = becomeUser(user);
    if (prefix !== undefined) return spawnDetached([...prefix, ...withVariables], userEnvironment(user), stderr, onEnd);
    spawnAsUser(user, withVariables, { stdio: ['ignore', 'ignore', stderr], detached: true })
      .on('error', (error) => report(`was not run: ${error.message}`))
      .on('exit', (status, signal) =>
        onEnd(signal === null ? { status: status ?? 0 } : { signal: constants.signals[signal] }),
      )
      .unref();
  }
}

/** A window chooses its own name, and must not stop a command with one that the kernel or systemd would refuse. */
function asVariable(text: string): string {
  return text.slice(0, LONGEST_VALUE).replace(/[\0\p{Surrogate}\p{Noncharacter_Code_Point}]/gu, '\ufffd');
}

function signalName(signal: number): string {
  return Object.entries(constants.signals).find(([, number]) => number === signal)?.[0] ?? `signal ${signal}`;
}
