// Runs in the guest: strikes each stream of $JOB/streams.json under a fresh keyd, and writes what comes out to $JOB/edges.json.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EV_KEY } from '../../dist/src/keys/codes.js';
import { keyCode } from '../../dist/src/keys/names.js';
import { openNode } from '../../dist/src/linux/evdev.js';
import { closeFd } from '../../dist/src/linux/libc.js';
import { listNodes, readInfoFromSysfs } from '../../dist/src/linux/sysfs.js';
import { createDevice } from '../../dist/src/linux/uinput.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { readEvents, writeFrame } from '../support/devices.js';

const SETTLING_MS = 2000;
const [program, ...words] = process.argv.slice(2);
const keyboard = createDevice({ ...FIXTURES.keyboard, repeats: false });
const cell = new Int32Array(new SharedArrayBuffer(4));
const sleepUntil = (time) => Atomics.wait(cell, 0, 0, Math.max(time - performance.now(), 0));

async function edgesOf({ text, strokes }) {
  writeFileSync('/etc/keyd/default.conf', text);
  const keyd = spawn(program, words, { stdio: ['ignore', 'pipe', 'inherit'] });
  let log = '';
  while (!log.includes('match')) log += (await once(keyd.stdout, 'data'))[0];
  if (/error|warning(?!.*should use)/i.test(log)) throw new Error(`keyd does not take this config:\n${text}\n${log}`);
  let time = performance.now() + SETTLING_MS;
  sleepUntil(time);
  const output = openNode(listNodes().find((node) => readInfoFromSysfs(node).name === 'keyd virtual keyboard'));
  const events = [];
  for (const [gap, key, value] of strokes) {
    sleepUntil((time += gap));
    writeFrame(keyboard.fd, [EV_KEY, keyCode(key), value]);
    events.push(...readEvents(output));
  }
  sleepUntil(time + SETTLING_MS);
  events.push(...readEvents(output));
  closeFd(output);
  keyd.kill();
  await once(keyd, 'close');
  return events.filter(([type]) => type === EV_KEY).map(([, code, value]) => [code, value]);
}

mkdirSync('/etc/keyd', { recursive: true });
const streams = JSON.parse(readFileSync(join(process.env.JOB, 'streams.json'), 'utf8'));
// The clock jumps while a file is read from the host, so the first run only brings everything into memory.
await edgesOf(streams[0]);
const results = [];
for (const stream of streams) results.push(await edgesOf(stream));
writeFileSync(join(process.env.JOB, 'edges.json'), JSON.stringify(results));
