// The real udev in the guest, with remaki's rule.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { eventually } from './devices.js';
import { PROJECT } from './project.js';

export const UDEV_PROGRAMS = { udevadm: 'udev' };
const RULES = '/run/udev/rules.d';

export const run = async (program, ...words) => (await promisify(execFile)(program, words)).stdout;

/** Runs until the end of the test `t`. */
export async function startUdev(t) {
  mkdirSync(RULES, { recursive: true });
  cpSync(join(PROJECT, 'systemd'), RULES, {
    recursive: true,
    filter: (path) => !path.includes('.', PROJECT.length) || path.endsWith('.rules'),
  });
  const udevd = spawn('/lib/systemd/systemd-udevd', ['--children-max=2'], { stdio: 'ignore' });
  const ended = once(udevd, 'exit');
  t.after(async () => {
    udevd.kill();
    await ended;
    rmSync('/run/udev', { recursive: true });
  });
  await eventually('udev to start', () => existsSync('/run/udev/control'));
  await run('udevadm', 'control', '--ping');
}
