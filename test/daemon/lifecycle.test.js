// Every way out releases the keys and drops the grabs within two seconds, by the guest's instruction clock.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { isGrabbedByAnother } from '../../dist/src/linux/evdev.js';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { listen } from '../support/devices.js';

const FILES = { [fileFor('keyboard')]: '[remap]\nKEY_A = ["KEY_LEFTCTRL", "KEY_B"]\nKEY_S = "BTN_LEFT"\nKEY_ESC = []' };
const PANIC = '+KEY_BACKSPACE | +KEY_ESC | +KEY_ENTER';
const signal =
  (name) =>
  ({ daemon }) =>
    daemon.process.kill(name);

const ENDINGS = [
  ['SIGTERM', signal('SIGTERM'), 0, /stopping on SIGTERM/],
  ['SIGINT', signal('SIGINT'), 0, /stopping on SIGINT/],
  ['SIGTSTP', signal('SIGTSTP'), 0, /stopping on SIGTSTP/],
  ['an exception in the control thread', signal('SIGUSR2'), 1, /control thread failed: Error: planted fault/],
  [
    'an exception in the input thread',
    ({ keyboard }) => keyboard.play('+KEY_F1'),
    1,
    /input thread failed: Error: planted fault/,
  ],
  ['a hung input thread', ({ keyboard }) => keyboard.play('+KEY_F2'), 1, /input thread hangs/],
  [
    'a hang at the first key after a long pause',
    ({ keyboard }) => sleep(5000).then(() => keyboard.play('+KEY_F2')),
    1,
    /input thread hangs/,
  ],
  [
    'the panic chord on a keyboard with no config',
    ({ spare }) => spare.play(PANIC),
    0,
    /stopped by Backspace\+Escape\+Enter/,
  ],
  [
    'the panic chord while the control thread hangs',
    ({ daemon, keyboard }) => daemon.process.kill('SIGURG') && keyboard.play(PANIC),
    0,
    /running/,
  ],
];

for (const [name, cause, status, logLine] of ENDINGS) {
  test(`${name} ends with keys released and grabs dropped`, async (t) => {
    const [keyboard, spare] = [plugFixture(t, 'keyboard'), plugFixture(t, 'laptop-keyboard')];
    const daemon = await Daemon.start(t, FILES, {
      nodeArgs: ['--import', join(import.meta.dirname, '../support/faults.js')],
    });
    await daemon.attached(keyboard);
    assert.equal(await daemon.answerTo(keyboard, '+KEY_S | +KEY_A'), '+BTN_LEFT +KEY_LEFTCTRL +KEY_B');
    await cause({ daemon, keyboard, spare });
    assert.equal(await Promise.race([daemon.exited, sleep(2000, 'still running')]), status);
    assert.deepEqual(daemon.outputs.keysDown, []);
    assert.equal(isGrabbedByAnother(listen(t, keyboard.node)), false);
    assert.match(daemon.log, logLine);
  });
}

test('neither a full nor a closed log stalls input or the control thread', async (t) => {
  const keyboard = plugFixture(t, 'keyboard');
  const daemon = await Daemon.start(t, FILES);
  await daemon.attached(keyboard);
  const streams = [daemon.process.stdout, daemon.process.stderr];
  const stillWorks = async (round) => {
    // Each round logs 50 long errors, 40 kB in all.
    daemon.write(
      'broken.toml',
      `[remap]\n${Array.from({ length: 50 }, (_, line) => `"ABS_${round}>${line}${' '.repeat(400)}x" = []`).join('\n')}`,
    );
    await daemon.ask('reload');
    assert.equal(await daemon.answerTo(keyboard, '+KEY_D | -KEY_D'), '+KEY_D -KEY_D');
  };
  for (const stream of streams) stream.pause();
  for (let round = 0; round < 20; round++) await stillWorks(round);
  daemon.process.stderr.resume();
  await sleep(500);
  await stillWorks('again');
  await daemon.until('word of the dropped lines', () => /\d+ log lines were dropped/.test(daemon.log), 5000);
  for (const stream of streams) stream.destroy();
  await stillWorks('closed');
});
