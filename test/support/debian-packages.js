// What this machine lacks of test/debian-packages.txt.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './project.js';

export const PACKAGE_LIST = 'test/debian-packages.txt';
/** The guest's kernel. It is unpacked in the cache, and never installed. */
export const KERNEL_PACKAGE = 'linux-image-amd64';

export const isDebian = () =>
  existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'));

const outputOf = (program, ...words) => spawnSync(program, words, { encoding: 'utf8' }).stdout ?? '';

export function missingPackages() {
  const wanted = readFileSync(join(PROJECT, PACKAGE_LIST), 'utf8').replace(/#.*/g, '').match(/\S+/g);
  const states = outputOf('dpkg-query', '--show', '--showformat=${Package} ${db:Status-Status}\n', ...wanted);
  return wanted.filter((name) => !states.split('\n').includes(`${name} installed`));
}

/** False on other distributions, and before the first `apt-get update`. */
export const aptKnowsKernel = () => outputOf('apt-cache', 'depends', KERNEL_PACKAGE).includes('linux-image-');
