// Installs the packages that the tests lack, as root on Debian. Elsewhere it does nothing, and the tests run what they can.
import { spawnSync } from 'node:child_process';
import { hasPackageLists, isDebian, missingPackages } from './support/debian-packages.js';

const APT_OPTIONS = ['-qq', '-o', 'DPkg::Lock::Timeout=600', '-o', 'Acquire::Retries=3'];

function apt(...words) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync('apt-get', [...APT_OPTIONS, ...words], { env, stdio: ['ignore', 'ignore', 'inherit'] }).status === 0;
}

if (process.getuid() === 0 && isDebian()) {
  const missing = missingPackages();
  // The guest's kernel is fetched through apt too.
  if (missing.length > 0 || !hasPackageLists()) apt('update');
  if (missing.length > 0) {
    console.log(`Installing what the tests need: ${missing.join(' ')}`);
    // A machine that is thrown away after the run need not wait for its disk.
    const haste = process.env.CI === 'true' ? ['-o', 'Dpkg::Options::=--force-unsafe-io'] : [];
    if (!apt(...haste, 'install', '--yes', '--no-remove', '--no-install-recommends', ...missing))
      console.error('The packages could not be installed, so some tests cannot run.');
  }
}
