// The kernel's 9p driver does not survive a suspend: after `rtcwake -m mem` the host's files and the job folder are gone.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PROJECT, runtimePaths } from '../support/project.js';
import { findProgram } from '../support/requirements.js';
import { SDL_LIBRARY } from '../support/sdl.js';
import { shellWords } from '../support/shell.js';
import { GUEST_FINISH, GUEST_JOB } from './guest.js';

const ROOT = '/var/in-memory';
// SDL finds hidraw nodes through libudev.
const LIBRARIES = [
  SDL_LIBRARY,
  ...['libxkbcommon.so.0', 'libudev.so.1'].map((name) => `/usr/lib/x86_64-linux-gnu/${name}`),
];
const KEYMAPS = ['/usr/share/X11/xkb', '/usr/share/X11/locale'];

function withLibraries(programs) {
  const libraries = execFileSync('ldd', programs, { encoding: 'utf8' }).match(/\/\S+(?= \(0x)/g);
  return [...new Set([...programs, ...libraries.map((path) => resolve(path))])];
}

/**
 * Makes the guest command that moves into a root held in memory, for good, and runs `command` there, so that it may suspend.
 * The run ends with it.
 * That root has Node, bash, BusyBox, a few tools, libxkbcommon, libSDL2, the built project and its tests. `job` is the host's side of the job folder.
 */
export function inMemory(command, job) {
  const tools = ['rtcwake', 'setpriv', 'getent', 'env'].map(findProgram);
  const programs = withLibraries([process.execPath, '/bin/bash', ...tools, ...LIBRARIES.filter(existsSync)]);
  const project = [...runtimePaths(), 'test', 'docs', 'node_modules/fast-check', 'node_modules/pure-rand'].map((path) =>
    join(PROJECT, path),
  );
  const pack = [
    '--create',
    '--dereference',
    '--absolute-names',
    '--file',
    join(job, 'in-memory.tar'),
    ...programs,
    ...project,
    ...KEYMAPS.filter(existsSync),
  ];
  execFileSync('tar', pack);
  return `set -e
    mkdir ${ROOT}; mount -t tmpfs root ${ROOT}
    tar --extract --no-same-owner --file ${GUEST_JOB}/in-memory.tar --directory ${ROOT} 2> /dev/null
    mkdir -p ${ROOT}/{dev,proc,sys,run,tmp,etc,root}
    chmod 755 ${ROOT}; chmod 1777 ${ROOT}/tmp
    cp /etc/{passwd,group} ${ROOT}/etc/
    for folder in dev proc sys run; do mount --rbind /$folder ${ROOT}/$folder; done
    chroot ${ROOT} /run/guest/busybox --install -s /bin
    PATH+=:/bin exec unshare --root=${ROOT} --wd=${shellWords(PROJECT)} /bin/bash -c ${shellWords(`(${command}\n); ${GUEST_FINISH} $?`)}`;
}
