// In the guest: starts each `remaki` named on the command line with a config that maps A to B, and prints the key that comes out.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { describeDevice } from '../../../dist/src/keys/device.js';
import { plug } from '../../support/devices.js';
import { KEY_A, KEYBOARD, remapped } from '../keyboard.js';

const CONFIG = '/tmp/package-config';
mkdirSync(CONFIG);
writeFileSync(`${CONFIG}/${KEYBOARD.name}.toml`, '[remap]\nKEY_A = ["KEY_B"]\n');
const keyboard = plug({ after: (unplug) => process.on('exit', unplug) }, describeDevice(KEYBOARD));

for (const program of process.argv.slice(2)) {
  const daemon = spawn(program, ['--config', CONFIG], {
    cwd: '/',
    stdio: 'inherit',
    env: { ...process.env, REMAKI_WARM_UP: '0' },
  });
  const ended = once(daemon, 'exit');
  console.log(`${program} sent ${await remapped(keyboard, KEY_A)}`);
  daemon.kill();
  await ended;
}
