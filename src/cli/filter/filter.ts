import { isatty } from 'node:tty';
import { Log } from '../../common/log.js';
import type { Settings } from '../../engine/core/profile.js';
import { filterOptions } from './options.js';
import { Pipe } from './pipe.js';
import { loadProfile } from './profile.js';
import { deviceKinds } from '../../keys/device.js';
import { controlName } from '../../keys/names.js';
import { listNodes, readInfoFromSysfs } from '../../linux/sysfs.js';
import { printable } from '../../common/printable.js';
import { type CommandRunner } from '../shared/command.js';
import { UserError } from '../../common/user-error.js';

export const run: CommandRunner = async ({ options: flags }) => {
  const options = filterOptions(flags);
  if (flags['list-devices']) return listDevices();
  if (isatty(0) || isatty(1)) {
    throw new UserError(
      'filter reads and writes raw events, so it needs a pipe or a file on both sides: intercept -g NODE | remaki filter | uinput -d NODE',
      2,
    );
  }
  const log = new Log();
  const profile = loadProfile(options, log);
  if (profile === undefined) return 1;
  const pipe = new Pipe(options, profile, log).run();
  if (options.isVerbose)
    log.line(`filtering with ${profile.file || 'no config file'}; ${describeDebounce(profile.settings)}`);
  await pipe;
  // A write can fail after the input has ended.
  return Number(process.exitCode ?? 0);
};

function describeDebounce({ debounce, debounceKeys, debounceIgnore }: Settings): string {
  const names = (codes: number[]): string => codes.map(controlName).join(', ');
  const keys =
    debounceKeys.length > 0
      ? names(debounceKeys)
      : debounceIgnore.length > 0
        ? `all keys but ${names(debounceIgnore)}`
        : 'all keys';
  return debounce === 0 ? 'no debouncing' : `debouncing ${keys} for ${debounce} ms`;
}

function listDevices(): number {
  for (const node of listNodes()) {
    try {
      const info = readInfoFromSysfs(node);
      if (info.keys.length > 0) console.log(`${node}\t${deviceKinds(info).join(',')}\t${printable(info.name)}`);
    } catch {
      // It was unplugged meanwhile.
    }
  }
  return 0;
}
