// The guest's user and files, as the service tests see them before the boot and after it.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { GUEST_FINISH } from '../guest/guest.js';

// A variable alone is too easily set: these tests write to /etc and /usr.
if (
  !process.env.REMAKI_GUEST ||
  !existsSync(GUEST_FINISH) ||
  !/^root \/ overlay .*lowerdir=\/host,/m.test(readFileSync('/proc/mounts', 'utf8'))
) {
  throw new Error('This test would install remaki on your machine. Run it with "node test/run.js service".');
}

export const USER = { name: 'remaki-tester', uid: 4321, home: '/srv/people/tester' };
export const CONFIG_FOLDER = `${USER.home}/.config/remaki`;
export const INSTALLED = '/usr/local/lib/remaki';
/** An unpacked package in the user's home. */
export const PACKAGE = `${USER.home}/remaki package`;
export const LISTING_BEFORE = '/var/tmp/listing';

export const shell = (script) => execFileSync('bash', ['-ec', script], { encoding: 'utf8' }).trim();

/** The folders that the installer writes to. */
export const listing = () =>
  shell(`
  { find /etc/{systemd,udev,modules-load.d}; find /usr/local -maxdepth 4 -not -path '/usr/local/lib/*/*'; cat /etc/group; } | sort`);
