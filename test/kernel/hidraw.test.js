// A game can read a pad through hidraw, past the grab. The doctor must notice, and both of its cures must work.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { hidrawNodeOf, listNodes } from '../../dist/src/linux/sysfs.js';
import { Daemon } from '../support/daemon.js';
import { eventually } from '../support/devices.js';
import { MAIN } from '../support/project.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { skipWithoutSdl, startGame } from '../support/sdl.js';
import { run, startUdev, UDEV_PROGRAMS } from '../support/udev.js';
import { plugHid } from '../support/uhid.js';

/** Sixteen buttons and two sticks, under the ids of a pad that SDL has a driver for. */
const PAD = {
  name: 'Raw Pad',
  bus: 5,
  vendor: 0x18d1,
  product: 0x9400,
  descriptor: Buffer.from(
    '05010905a101 05091901291015002501750195108102 0501093009310932093526ff00750895048102 c0'.replaceAll(' ', ''),
    'hex',
  ),
};

test('hidraw', { skip: skipWithoutSdl() || skipBecause(missingPrograms(UDEV_PROGRAMS)) }, async (t) => {
  await run('modprobe', 'hid-generic');
  await startUdev(t);
  const addRule = async (file, rule) => {
    writeFileSync(`/run/udev/rules.d/${file}`, `${rule}\n`);
    await run('udevadm', 'control', '--reload');
  };
  async function connect() {
    const { unplug } = plugHid(t, PAD);
    const node = await eventually('the pad', () => listNodes().find((path) => hidrawNodeOf(path) !== undefined));
    await run('udevadm', 'settle');
    return { node, unplug, hidraw: hidrawNodeOf(node) };
  }
  // As packages of game controller rules do.
  await addRule('99-games.rules', 'SUBSYSTEM=="hidraw", MODE="0666"');
  const pad = await connect();
  const daemon = await Daemon.start(t, { 'Raw Pad.toml': '' });
  await daemon.attached(pad);
  const [clone] = daemon.outputs.named(PAD.name);
  const nodesOf = async (game) => (await game.pads()).map(({ node }) => node);

  assert.deepEqual(await nodesOf(startGame(t)), [pad.hidraw]);
  assert.ok((await nodesOf(startGame(t, { SDL_JOYSTICK_HIDAPI: '0' }))).includes(clone.node));

  const doctor = promisify(execFile)(process.execPath, [MAIN, 'doctor', '--json'], { env: daemon.env });
  const { stdout } = await doctor.catch((error) => error);
  const { message, cure } = JSON.parse(stdout).findings.find(({ check }) => check === 'clones');
  assert.match(message, new RegExp(`^\\w+ reads "Raw Pad" through ${pad.hidraw}`));

  assert.equal(statSync(pad.hidraw).mode & 0o777, 0o666);
  const [, rule, file] = /^echo '(.*)' .*\/(.*)$/.exec(cure[1]);
  await addRule(file, rule);
  await pad.unplug();
  assert.equal(statSync((await connect()).hidraw).mode & 0o777, 0o600);
});
