// Runs a command under Debian's kernel in QEMU. The guest sees the host's files, keeps its writes in memory and has no network.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { hasPackageLists, isDebian } from '../support/debian-packages.js';
import { missingPrograms, SEARCH_PATH } from '../support/requirements.js';
import { shellWords } from '../support/shell.js';
import { prepareKernel } from './kernel.js';

const QEMU = 'qemu-system-x86_64';
const BARE_MACHINE = ['-nodefaults', '-nic', 'none', '-display', 'none', '-no-reboot'];

/** Where the guest sees the job folder, the only one whose writes reach the host. */
export const GUEST_JOB = '/run/job';
/** What is written to this device in the guest is the run's output. */
export const GUEST_OUTPUT = '/dev/ttyS1';
/** `GUEST_FINISH STATUS` ends the run from inside. */
export const GUEST_FINISH = '/run/guest/finish';
export const TIMED_OUT = 124;
export const GUEST_CRASHED = 125;

/**
 * The clock counts instructions, so a busy host does not look like a hang to the daemon's watchdog. It follows real time while the
 * guest is idle, because a jump to the next timer during each read from the host would set off every timeout.
 * Programs at fixed addresses are cheaper to emulate.
 */
export const STEADY_CLOCK = { icount: true, qemuArgs: ['-icount', 'shift=1,sleep=on'], kernelArgs: ['norandmaps'] };

/** Why no guest can boot here, or undefined. */
export function guestUnavailable() {
  if (process.arch !== 'x64') return 'needs an x86-64 host';
  if (!isDebian()) return 'needs a Debian host';
  if (!hasPackageLists()) return 'needs "apt-get update", to find its kernel';
  return missingPrograms({ [QEMU]: 'qemu-system-x86', modprobe: 'kmod', flock: 'util-linux' });
}

/** /dev/kvm can exist and not work, notably in nested machines, so boot the kernel as far as its panic at having no root. */
function kvmWorks(kernel) {
  if (!existsSync('/dev/kvm')) return false;
  const boot = [
    '-accel',
    'kvm',
    '-cpu',
    'host',
    '-serial',
    'stdio',
    '-kernel',
    kernel.image,
    '-append',
    'console=ttyS0 quiet panic=-1',
  ];
  const trial = spawnSync(QEMU, [...BARE_MACHINE, ...boot], { timeout: 5000, killSignal: 'SIGKILL', encoding: 'utf8' });
  return trial.status === 0 && trial.stdout.includes('Unable to mount root');
}

function processorArguments(kernel, { icount, cpus = 2 }) {
  if (icount) return ['-accel', 'tcg', '-smp', '1', '-icount', 'shift=0,sleep=off'];
  return [...(kvmWorks(kernel) ? ['-accel', 'kvm', '-cpu', 'host'] : ['-accel', 'tcg']), '-smp', String(cpus)];
}

function writeScripts(folder, command, kernel, { cwd = process.cwd(), env = {}, modules = [], init }) {
  const variables = {
    PATH: `${dirname(process.execPath)}:${SEARCH_PATH}`,
    HOME: '/root',
    LANG: 'C.UTF-8',
    TERM: 'dumb',
    CI: process.env.CI ?? '',
    REMAKI_GUEST: '1',
    JOB: GUEST_JOB,
    ...env,
  };
  const scripts = {
    command,
    start: `
      /run/guest/busybox stty -F ${GUEST_OUTPUT} raw -echo clocal 115200
      (
        set -e
        export ${shellWords(...Object.entries(variables).map(([name, value]) => `${name}=${value}`))}
        mkdir -p /lib/modules
        mount --bind ${shellWords(kernel.modules)} /lib/modules
        ${modules.length > 0 ? `/sbin/modprobe --all ${shellWords(...modules)}` : ''}
        cd ${shellWords(cwd)}
        exec /bin/bash /run/guest/command
      ) < /dev/null > ${GUEST_OUTPUT} 2>&1
      status=$?
      ${init ? `[ $status != 0 ] || exec ${shellWords(...init)}` : ''}
      exec ${GUEST_FINISH} $status`,
    // stty returns once a port has sent all that was written to it.
    finish: `#!/run/guest/busybox sh
      stty -F ${GUEST_OUTPUT} raw
      { echo "$1"; stty -F /dev/ttyS2 raw; } > /dev/ttyS2
      reboot -nf`,
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(scripts)) writeFileSync(join(folder, name), `${text}\n`, { mode: 0o755 });
}

function qemuArguments(kernel, job, logs, options) {
  const { memoryMb = 2048, qemuArgs = [], kernelArgs = [] } = options;
  const escaped = (path) => path.replaceAll(',', ',,');
  return [
    ...BARE_MACHINE,
    ...processorArguments(kernel, options),
    '-m',
    String(memoryMb),
    '-kernel',
    kernel.image,
    '-initrd',
    kernel.initrd,
    '-append',
    [
      'console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests no_timer_check i8042.nokbd i8042.noaux',
      ...kernelArgs,
    ].join(' '),
    '-serial',
    `file:${join(logs, 'console')}`,
    '-serial',
    'stdio',
    '-serial',
    `file:${join(logs, 'status')}`,
    '-virtfs',
    'local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap',
    '-virtfs',
    `local,path=${escaped(job)},mount_tag=job,security_model=none`,
    ...qemuArgs,
  ];
}

const readIfThere = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/**
 * Boots, runs a bash command as root and resolves to `{ status, output, console }`. Standard error is part of the output.
 *
 * @param {string} command
 * @param {object} [options]
 * @param {(text: string) => void} [options.onOutput] Gets the output as it comes.
 * @param {number} [options.timeoutSeconds] Bound in real time, 300 by default; then the status is TIMED_OUT.
 * @param {string} [options.job] A host folder to share writably as GUEST_JOB ($JOB); a temporary one by default.
 * @param {boolean} [options.icount] One CPU whose clock advances 1 ns per instruction and skips idle time.
 * @param {number} [options.cpus]
 * @param {number} [options.memoryMb]
 * @param {string} [options.cwd]
 * @param {Record<string, string>} [options.env]
 * @param {string[]} [options.modules] Loaded beside evdev, uinput and uhid. `modprobe` works in the guest too.
 * @param {string[]} [options.qemuArgs]
 * @param {string[]} [options.kernelArgs]
 * @param {string[]} [options.init] A program and its arguments, to become PID 1 once `command` has succeeded.
 *   Something under it writes to GUEST_OUTPUT and calls GUEST_FINISH.
 */
export async function runInGuest(command, options = {}) {
  const { onOutput, timeoutSeconds = 300 } = options;
  const kernel = prepareKernel();
  const scratch = mkdtempSync(join(tmpdir(), 'remaki-guest-'));
  try {
    const job = options.job ?? join(scratch, 'job');
    writeScripts(join(job, '.guest'), command, kernel, options);
    // setpriv ends QEMU with this process, however that ends.
    const qemu = spawn('setpriv', ['--pdeathsig', 'KILL', QEMU, ...qemuArguments(kernel, job, scratch, options)], {
      stdio: ['ignore', 'pipe', 'pipe'],
      timeout: timeoutSeconds * 1000,
      killSignal: 'SIGKILL',
    });
    let output = '';
    const collect = (text) => {
      output += text;
      onOutput?.(text);
    };
    for (const stream of [qemu.stdout, qemu.stderr]) stream.setEncoding('utf8').on('data', collect);
    await once(qemu, 'close');

    const kernelLog = readIfThere(join(scratch, 'console'));
    const status = Number.parseInt(readIfThere(join(scratch, 'status')), 10);
    if (!Number.isNaN(status)) return { status, output, console: kernelLog };
    const what = qemu.killed ? `ran for more than ${timeoutSeconds} s` : 'stopped early';
    collect(`\nThe guest ${what}. The end of its console:\n${kernelLog.slice(-4000)}\n`);
    return { status: qemu.killed ? TIMED_OUT : GUEST_CRASHED, output, console: kernelLog };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
