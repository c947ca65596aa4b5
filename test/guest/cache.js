import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { SEARCH_PATH } from '../support/requirements.js';

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'remaki');

/**
 * The folder that a bash script fills, built on first use. The script starts in that folder and gets `args`; both are
 * part of the folder's name. Concurrent callers wait for one build, and an interrupted build is never taken for done.
 */
export function cachedFolder(name, script, args = []) {
  const folder = join(
    CACHE,
    `${name}-${createHash('sha256')
      .update(JSON.stringify([script, args]))
      .digest('hex')
      .slice(0, 12)}`,
  );
  if (existsSync(folder)) return folder;

  mkdirSync(CACHE, { recursive: true });
  console.error(`Preparing ${folder} (first use only)`);
  const guarded = `set -euo pipefail
    [ ! -e "$0" ] || exit 0
    rm -rf --one-file-system "$0.partial"; mkdir "$0.partial"; cd "$0.partial"
    ${script}
    mv "$0.partial" "$0"`;
  const build = spawnSync('flock', [`${folder}.lock`, 'bash', '-c', guarded, folder, ...args], {
    env: { ...process.env, PATH: SEARCH_PATH },
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (build.status !== 0) {
    throw new Error(
      `Could not prepare ${name}; "apt-get update" may be due.\n${build.error ?? (build.stdout + build.stderr).slice(-4000)}`,
    );
  }
  return folder;
}
