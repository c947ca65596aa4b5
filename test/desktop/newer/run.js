// `npm run test:desktops [NAME]...`: the conformance suite against desktops from Debian 13.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { debianRootUnavailable, inRoot } from '../../guest/debian-root.js';
import { guestUnavailable, runInGuest, STEADY_CLOCK } from '../../guest/guest.js';
import { shellWords } from '../../support/shell.js';
import { desktopsRoot, hyprlandRoot, libinputRoot } from './roots.js';

const onOutput = (text) => process.stdout.write(text);
const testCommand = (file) => [process.execPath, '--test-reporter=spec', join(import.meta.dirname, file)];

function onHost(file) {
  const [program, ...words] = inRoot(desktopsRoot(), testCommand(file));
  return spawnSync(program, words, { stdio: 'inherit' }).status;
}

// Hyprland finds the keyboard through udev. Without one, it sends no event when the screen locks.
const PREPARE_SEAT = `
  chmod 666 /dev/dri/*
  export SYSTEMD_IGNORE_CHROOT=1
  /lib/systemd/systemd-udevd --daemon; udevadm trigger -s input; udevadm settle
  SEATD_VTBOUND=0 seatd -u nobody -l error &
  until [ -S /run/seatd.sock ]; do sleep 0.1; done
  exec "$@"`;

async function withSeat(file) {
  const command = shellWords(...inRoot(hyprlandRoot(), ['sh', '-ec', PREPARE_SEAT, 'seat', ...testCommand(file)]));
  const devices = {
    modules: ['virtio_gpu', 'virtio_input'],
    qemuArgs: ['-device', 'virtio-gpu-pci', '-device', 'virtio-keyboard-pci'],
  };
  return (await runInGuest(command, { ...devices, timeoutSeconds: 1800, onOutput })).status;
}

async function withLibinput(file) {
  const command = shellWords(...inRoot(libinputRoot(), testCommand(file)));
  const options = { env: { SYSTEMD_IGNORE_CHROOT: '1' }, modules: ['hid-generic'], timeoutSeconds: 900, onOutput };
  return (await runInGuest(command, { ...STEADY_CLOCK, ...options })).status;
}

const suites = {
  kwin: () => onHost('../kwin.test.js'),
  gnome: () => onHost('gnome.test.js'),
  labwc: () => onHost('labwc.test.js'),
  hyprland: () => withSeat('hyprland.test.js'),
  libinput: () => withLibinput('libinput.test.js'),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(suites);
const obstacle = chosen.some((name) => !(name in suites))
  ? `knows only ${Object.keys(suites).join(', ')}`
  : (debianRootUnavailable() ??
    (chosen.includes('hyprland') || chosen.includes('libinput') ? guestUnavailable() : undefined));
if (obstacle) {
  console.error(`This ${obstacle}`);
  process.exit(2);
}
// Whatever is missing from a root is a failure, not a skip.
process.env.CI = 'true';
const failed = [];
for (const name of chosen) if ((await suites[name]()) !== 0) failed.push(name);
if (failed.length > 0) console.error(`Failed: ${failed.join(', ')}`);
process.exit(failed.length > 0 ? 1 : 0);
