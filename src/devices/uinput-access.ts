import { constants } from 'node:fs';
import { closeFd, lockFile, openFd, type SystemError } from '../linux/libc.js';
import { UINPUT_PATH } from '../linux/uinput.js';
import { packagePath } from '../common/package-path.js';
import { shellWord } from '../common/printable.js';

export interface AccessProblem {
  message: string;
  cure: string[];
}

const PERMISSION_CURE = [
  `To try it now:      sudo -E ${[process.execPath, process.argv[1] ?? ''].map(shellWord).join(' ')}`,
  `To run from boot:   sudo ${shellWord(packagePath('install.sh'))} "$USER"`,
];

/** Why virtual devices cannot be made, if they cannot. */
export function uinputProblem(): AccessProblem | undefined {
  try {
    closeFd(openFd(UINPUT_PATH, constants.O_RDWR));
    return undefined;
  } catch (error) {
    const { code, message } = error as SystemError;
    if (code === 'EACCES' || code === 'EPERM')
      return { message: `this user may not open ${UINPUT_PATH}`, cure: PERMISSION_CURE };
    return {
      message: ['ENOENT', 'ENODEV', 'ENXIO'].includes(code)
        ? `${UINPUT_PATH} is missing, so no virtual device can be made`
        : message,
      cure: [
        'Load its module:    sudo modprobe uinput',
        'After a kernel update, reboot first. A container needs /dev/uinput and /dev/input passed in.',
      ],
    };
  }
}

/**
 * False if another remaki runs, under any user. The lock is on /dev/uinput itself: every instance can open it,
 * nobody without that right can squat on it, and it goes with the process.
 */
export function claimInstance(): boolean {
  return lockFile(openFd(UINPUT_PATH, constants.O_RDWR));
}
