// Boots systemd as PID 1 in the guest, and runs systemd.test.js under it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GUEST_FINISH, GUEST_OUTPUT, guestUnavailable, runInGuest, STEADY_CLOCK } from '../guest/guest.js';
import { skipFiles } from '../support/jobs.js';
import { PROJECT } from '../support/project.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { shellWords } from '../support/shell.js';
import { copyPackage } from './support.js';

const PROGRAMS = { systemctl: 'systemd', udevadm: 'udev', 'dbus-daemon': 'dbus', sudo: 'sudo' };

// Every write here lands in the guest's memory: QEMU shares the host's files read-only.
const prepare = (testCommand) => `
  set -e
  # A plain machine: no container, none of the host's services, and no remaki.
  [ ! -e /usr/local/lib/remaki ] || /usr/local/lib/remaki/install.sh --uninstall
  rm -rf /.dockerenv /etc/systemd/system/* /etc/systemd/user/* /var/log/journal /var/lib/systemd/linger /lib/systemd/*-generators/*
  : > /etc/fstab
  echo 0123456789abcdef0123456789abcdef > /etc/machine-id
  echo guest > /etc/hostname
  echo '127.0.0.1 localhost guest' > /etc/hosts
  for unit in {getty,timers}.target {ldconfig,modprobe@}.service {dev-hugepages,dev-mqueue,sys-kernel-{debug,tracing}}.mount \\
    systemd-{binfmt,hwdb-update,journal-{catalog-update,flush},random-seed,remount-fs,sysctl,sysusers,tmpfiles-setup,update-utmp{,-runlevel}}.service; do
    ln -s /dev/null /etc/systemd/system/$unit
  done
  # The emulated board has hundreds of devices.
  mkdir /etc/systemd/system/systemd-udev-trigger.service.d
  printf '[Service]\\nExecStart=\\nExecStart=udevadm trigger --action=add -s misc -s input\\n' > /etc/systemd/system/systemd-udev-trigger.service.d/few.conf
  # Loading drivers for the emulated board takes long and proves nothing.
  ln -sf /dev/null /etc/udev/rules.d/80-drivers.rules

  { export -p; echo ${shellWords(`${testCommand} > ${GUEST_OUTPUT} 2>&1; ${GUEST_FINISH} $?`)}; } > /run/guest/tests
  printf '[Unit]\\nWants=multi-user.target\\nAfter=multi-user.target\\n[Service]\\nExecStart=/bin/bash /run/guest/tests\\n' \\
    > /etc/systemd/system/tests.service

  # The installer is to load it, now and at boot.
  rmmod uinput

  ${shellWords(process.execPath, join(import.meta.dirname, 'before-boot.js'))}
  rmmod uinput`;

/** Resolves to an exit status. */
export async function runServiceTests(files, nodeOptions, { onOutput }) {
  const skip = skipBecause(guestUnavailable() ?? missingPrograms(PROGRAMS));
  if (skip) return skipFiles(files, `the guest ${skip}`, onOutput);
  const job = mkdtempSync(join(tmpdir(), 'remaki-service-'));
  try {
    // One archive crosses into the guest much faster than a thousand files.
    copyPackage(join(job, 'package'));
    execFileSync('tar', ['-cf', 'package.tar', '-C', 'package', '.'], { cwd: job });
    const { status } = await runInGuest(
      prepare(shellWords(process.execPath, '--test-reporter=spec', ...nodeOptions, ...files)),
      {
        job,
        cwd: PROJECT,
        timeoutSeconds: 1500,
        onOutput,
        ...STEADY_CLOCK,
        init: ['/lib/systemd/systemd', '--unit=tests.service'],
      },
    );
    return status;
  } finally {
    rmSync(job, { recursive: true, force: true });
  }
}
