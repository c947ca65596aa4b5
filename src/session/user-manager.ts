// The user's systemd manager. What it starts has the user's own groups and limits, and is not stopped along with our service.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { declare, type Pointer } from '../linux/libc.js';
import { systemProgram } from './as-user.js';
import type { SessionUser } from './user.js';

const getGroupList = declare<(name: string, gid: number, groups: Pointer, count: Pointer) => number>(
  'int getgrouplist(const char *, unsigned int, void *, void *)',
);
const MOST_GROUPS = 65_536;

export interface Launch {
  argv: string[];
  variables: Record<string, string>;
}

/** How to have the manager run a shell command with these variables, or undefined when no manager runs. */
export function throughUserManager(
  user: SessionUser,
  command: string,
  variables: Record<string, string>,
): Launch | undefined {
  const systemdRun = existsSync(join(user.runtimeDir, 'systemd/private')) ? systemProgram('systemd-run') : undefined;
  if (systemdRun === undefined) return undefined;
  const bus = join(user.runtimeDir, 'bus');
  return {
    argv: [
      systemdRun,
      '--user',
      '--quiet',
      '--collect',
      '--description=Command from remaki',
      // Only a bus can bring the status back. Without one, the manager logs it.
      ...(existsSync(bus) ? ['--wait'] : []),
      // What the command leaves in the background lives on.
      '--property=KillMode=process',
      '--property=IgnoreSIGPIPE=no',
      ...Object.entries(variables).map(([name, value]) => `--setenv=${name}=${value}`),
      // systemd expands variables in arguments, and reads $$ as one dollar sign.
      '--',
      '/bin/sh',
      '-c',
      command.replaceAll('$', () => '$$'),
    ],
    // The desktop may have a bus of its own, which the manager is not on.
    variables: { DBUS_SESSION_BUS_ADDRESS: `unix:path=${bus}` },
  };
}

/** Whether this process has a group that the account lacks, as the service has `input`. Only root could take it from a child. */
export function hasBorrowedGroup(user: SessionUser): boolean {
  if (user.viaSudo || user.uid === 0) return false;
  const groups = new Uint32Array(MOST_GROUPS);
  const count = Int32Array.of(groups.length);
  getGroupList(user.name, user.gid, groups, count);
  const own = groups.subarray(0, count[0]);
  return (process.getgroups?.() ?? []).some((group) => !own.includes(group));
}
