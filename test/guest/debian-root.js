// Programs newer than the host's come from a Debian 13 root in the cache, and are never installed on the system.
import { execFileSync } from 'node:child_process';
import { PROJECT } from '../support/project.js';
import { missingPrograms } from '../support/requirements.js';
import { cachedFolder } from './cache.js';

/** Why no root can be built or entered here, or undefined. */
export function debianRootUnavailable() {
  if (process.getuid() !== 0) return 'needs root, to build and enter a Debian 13 tree';
  return missingPrograms({ mmdebstrap: 'mmdebstrap', unshare: 'util-linux' });
}

function debianMirror() {
  const query = ['indextargets', '--format', '$(REPO_URI)', 'Origin: Debian', 'Label: Debian'];
  const [mirror] = execFileSync('apt-get', query, { encoding: 'utf8' }).split('\n');
  if (!mirror) throw new Error('apt knows no Debian mirror: run "apt-get update"');
  return mirror;
}

const BOOTSTRAP = `
  mirror=$1 packages=$2
  source="deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror"
  mmdebstrap --mode=root --variant=essential --include="$packages" --aptopt='Acquire::Retries "3"' \\
    --dpkgopt=force-unsafe-io --dpkgopt='path-exclude=/usr/share/'{doc,man,locale,help}'/*' \\
    trixie "$PWD" "$source trixie main" "$source trixie-backports main"`;

/** The path of a root with these packages, built on first use. `name/trixie-backports` takes one from backports. */
export function debianRoot(packages) {
  return cachedFolder('trixie', BOOTSTRAP, [debianMirror(), packages.toSorted().join(',')]);
}

const ENTER = `
  root=$1 directory=$2; shift 2
  while [ "$1" != -- ]; do
    if [ -d "$1" ]; then mkdir -p "$root$1"; elif [ ! -e "$root$1" ]; then mkdir -p "$root\${1%/*}"; touch "$root$1"; fi
    mount --rbind "$1" "$root$1"
    shift
  done
  shift
  exec unshare --root="$root" --wd="$directory" "$@"`;

/**
 * The words of a command that runs `words` inside `root`, on the host or in the guest, keeping its process id and environment.
 * /dev, /proc, /sys, /run, /tmp, the project, this Node binary and `share` appear at their usual paths, to that command alone.
 * Node starts only in a root that has libstdc++6.
 */
export function inRoot(root, words, { share = [], cwd = PROJECT } = {}) {
  const shared = ['/dev', '/proc', '/sys', '/run', '/tmp', PROJECT, process.execPath, ...share];
  return ['unshare', '--mount', 'sh', '-ec', ENTER, 'enter-root', root, cwd, ...shared, '--', ...words];
}
