import assert from 'node:assert/strict';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { EV_SYN } from '../../dist/src/keys/codes.js';
import { formatEvent } from '../../dist/src/scenario/notation.js';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { listen, readEvents } from '../support/devices.js';
import { SwayStandIn } from '../support/sway-stand-in.js';

test('GRAB_DEVICE = false gives a game the real pad, and the grab returns with nothing stuck on either side', async (t) => {
  const sway = new SwayStandIn(join(mkdtempSync('/run/sway-'), 'socket'));
  const pad = plugFixture(t, 'xbox');
  const game = listen(t, pad.node);
  const gameSees = () =>
    readEvents(game)
      .filter(([type]) => type !== EV_SYN)
      .map(([type, code, value]) => formatEvent({ type, code, value }))
      .join(' ');
  const daemon = await Daemon.start(
    t,
    {
      [fileFor('xbox')]: '[remap]\nBTN_SOUTH = "KEY_ENTER"',
      [fileFor('xbox', '::game')]: '[settings]\nGRAB_DEVICE = false',
    },
    { args: [], env: { SWAYSOCK: sway.path } },
  );
  await daemon.attached(pad);
  assert.equal(
    await daemon.answerTo(pad, '+BTN_SOUTH | +BTN_EAST | ABS_RX=30000'),
    '+KEY_ENTER +BTN_EAST ABS_RX=30000',
  );
  assert.equal(gameSees(), '');

  sway.focus({ app: 'game' });
  await daemon.attached(pad, { grabbed: false });
  assert.equal(daemon.outputs.words(), 'ABS_RX=0');
  assert.equal(
    await daemon.answerTo(pad, '-BTN_SOUTH | -BTN_EAST | +BTN_NORTH | ABS_X=-32768'),
    '-KEY_ENTER -BTN_EAST',
  );
  assert.equal(gameSees(), '-BTN_SOUTH -BTN_EAST +BTN_NORTH ABS_X=-32768');

  sway.focus({ app: 'terminal' });
  await daemon.until('the new window', async () => (await daemon.status()).window?.app === 'terminal');
  pad.play('-BTN_NORTH');
  await daemon.attached(pad);
  assert.equal(gameSees(), '-BTN_NORTH ABS_X=0 ABS_RX=0');
  daemon.outputs.take();
  assert.equal(await daemon.answerTo(pad, '+BTN_SOUTH | -BTN_SOUTH'), '+KEY_ENTER -KEY_ENTER');
  assert.equal(gameSees(), '');
  assert.deepEqual(daemon.outputs.keysDown, []);
});
