// What this machine lacks of test/debian-packages.txt.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './project.js';

const PACKAGE_LIST = 'test/debian-packages.txt';
const APT_LISTS = '/var/lib/apt/lists';

export const isDebian = () =>
  existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'));

export function missingPackages() {
  const wanted = readFileSync(join(PROJECT, PACKAGE_LIST), 'utf8').replace(/#.*/g, '').match(/\S+/g);
  const query = ['--show', '--showformat=${Package} ${db:Status-Status}\n', ...wanted];
  const states = spawnSync('dpkg-query', query, { encoding: 'utf8' }).stdout.split('\n');
  return wanted.filter((name) => !states.includes(`${name} installed`));
}

/** False until the first `apt-get update`, as in most container images. */
export const hasPackageLists = () =>
  existsSync(APT_LISTS) && readdirSync(APT_LISTS).some((name) => name.includes('_Packages'));

/** How to get what the tests lack here, or undefined if they lack nothing. */
export function installAdvice() {
  if (!isDebian()) return `Some tests need Debian. ${PACKAGE_LIST} names the programs that the others need.`;
  const missing = missingPackages();
  if (missing.length === 0 && hasPackageLists()) return undefined;
  const sudo = process.getuid() === 0 ? '' : 'sudo ';
  const install = missing.length > 0 ? ` && ${sudo}apt-get install --no-install-recommends ${missing.join(' ')}` : '';
  return `To get what the skipped tests need:\n  ${sudo}apt-get update${install}`;
}
