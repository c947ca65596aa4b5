// What leaves the daemon at the lock screen. The locker is a stand-in; the real ones are in test/desktop.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { EV_SYN } from '../../dist/src/keys/codes.js';
import { formatEvent } from '../../dist/src/scenario/notation.js';
import { monitor } from '../support/control.js';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { installLocker } from '../support/locker-stand-in.js';

const CONFIG = `[remap]
  KEY_A = "KEY_B"
  KEY_TAB = { layer = "nav" }
  [layers.nav]
  KEY_H = "KEY_LEFT"
  [scripts]
  "*" = "listen"`;
const SCRIPT = 'export const event = ({ name, value }) => console.log(`heard ${name}=${value}`);';

test('no keystroke is reported at the lock screen', async (t) => {
  const folder = mkdtempSync('/run/remaki-locker-');
  const startLocker = installLocker(folder);
  const keyboard = plugFixture(t, 'keyboard', { repeats: false });
  const bystander = plugFixture(t, 'laptop-keyboard', { repeats: false });
  const daemon = await Daemon.start(t, {}, { env: { PATH: `${folder}:${process.env.PATH}` } });
  mkdirSync(join(daemon.folder, 'scripts'));
  daemon.write('scripts/listen.js', SCRIPT);
  daemon.write(fileFor('keyboard'), CONFIG);
  await daemon.until('the script', () => /loaded .*listen/.test(daemon.log), 20_000);
  await daemon.attached(keyboard);
  const watcher = await monitor(t, daemon.socket);
  await daemon.status();

  let logRead = 0;
  async function reported() {
    await sleep(200);
    const replies = watcher.take();
    const records = replies.flatMap(({ records = [] }) => records).filter(({ type }) => type !== EV_SYN);
    const script = daemon.log.slice(logRead).match(/(?<=heard ).*/g) ?? [];
    logRead = daemon.log.length;
    return {
      monitor: records.map((record) => ('type' in record ? formatEvent(record) : record.kind)).join(' '),
      layers: replies.flatMap(({ status }) => status?.devices.flatMap(({ layers }) => layers) ?? []),
      script: script.join(' '),
    };
  }
  const nothing = { monitor: '', layers: [], script: '' };

  keyboard.play('+KEY_L');
  assert.deepEqual(await reported(), { monitor: '+KEY_L verdict +KEY_L', layers: [], script: 'KEY_L=1' });
  const locker = startLocker();
  t.after(() => locker.kill());
  await daemon.until('the lock', async () => (await daemon.status()).locked);
  assert.deepEqual(await reported(), { ...nothing, monitor: '-KEY_L -KEY_L' }, 'a monitor sees no key left down');

  bystander.play('+KEY_P | -KEY_P | +KEY_W');
  assert.equal(await daemon.answerTo(keyboard, '-KEY_L | +KEY_TAB'), '+KEY_L -KEY_L');
  assert.equal(await daemon.answerTo(keyboard, '+KEY_H | -KEY_H | -KEY_TAB | +KEY_A'), '+KEY_LEFT -KEY_LEFT +KEY_B');
  assert.deepEqual(await reported(), nothing);

  locker.kill();
  await daemon.until('the unlock', async () => !(await daemon.status()).locked);
  bystander.play('-KEY_W');
  keyboard.play('KEY_A=2 | MSC_SCAN=458756 -KEY_A');
  assert.deepEqual(await reported(), nothing, 'the last keys of a password may outlast the lock');

  keyboard.play('+KEY_X');
  assert.deepEqual(await reported(), { monitor: '+KEY_X verdict +KEY_X', layers: [], script: 'KEY_X=1' });
  bystander.play('+KEY_Y');
  assert.match((await reported()).monitor, /^\+KEY_Y/);
});

test('at the start, keys are remapped at once, and commands only when the desktop has had its say', async (t) => {
  const folder = mkdtempSync('/run/remaki-slow-');
  const [socket, ran] = [join(folder, 'sway.sock'), join(folder, 'ran')];
  const unanswered = [];
  const desktop = createServer((client) => unanswered.push(client)).listen(socket);
  const giveUp = () => desktop.close() && unanswered.forEach((client) => client.destroy());
  const keyboard = plugFixture(t, 'keyboard', { repeats: false });
  const files = { [fileFor('keyboard')]: `[remap]\nKEY_A = "KEY_B"\n[commands]\nKEY_F9 = ": > ${ran}"` };
  const daemon = new Daemon(files, { args: [], env: { SWAYSOCK: socket } });
  t.after(giveUp);
  t.after(() => daemon.stop());

  await daemon.until('the keyboard and the question', () => /remapping/.test(daemon.log) && unanswered.length > 0);
  await sleep(100);
  daemon.outputs.scan();
  keyboard.play('+KEY_F9 | -KEY_F9 | +KEY_A | -KEY_A');
  await sleep(500);
  assert.equal(daemon.outputs.words(), '+KEY_B -KEY_B');
  giveUp();
  await daemon.started();
  assert.equal(existsSync(ran), false);
  keyboard.play('+KEY_F9 | -KEY_F9');
  await daemon.until('the command', () => existsSync(ran));
});
