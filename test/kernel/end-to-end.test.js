// The built daemon between a virtual pad and a real Sway, whose terminals write down what is typed into them.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import * as C from '../../dist/src/keys/codes.js';
import { monotonicMs } from '../../dist/src/linux/poll.js';
import { Session, startSway, SWAY_PROGRAMS } from '../desktop/sway-session.js';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { startUdev, UDEV_PROGRAMS } from '../support/udev.js';

const SENSITIVITY = 260;
const types = (key) => `[remap]\nBTN_SOUTH = ["KEY_${key}"]\n`;
const FILES = {
  [fileFor('xbox')]: `[settings]\nLSTICK_SENSITIVITY = "${SENSITIVITY}"\nLAYOUT_SWITCHER = "BTN_MODE"`,
  [fileFor('xbox', '::first')]: types('A'),
  [fileFor('xbox', '::second')]: types('B'),
  [fileFor('xbox', '::second::1')]: types('C'),
};

test(
  'a pad under Sway',
  { skip: skipBecause(missingPrograms({ ...SWAY_PROGRAMS, ...UDEV_PROGRAMS, seatd: 'seatd' })) },
  async (t) => {
    const session = new Session();
    t.after(() => session.end());
    await startUdev(t);
    const seatd = spawn('seatd', ['-u', session.user.name], {
      env: { ...process.env, SEATD_VTBOUND: '0' },
      stdio: 'ignore',
    });
    t.after(() => seatd.kill());
    // The daemon comes first, and is told nothing of the desktop.
    const env = { XDG_RUNTIME_DIR: session.user.runtimeDir, SUDO_UID: String(session.user.uid), REMAKI_WARM_UP: '1' };
    const daemon = await Daemon.start(t, FILES, { args: [], env });
    const sway = await startSway(session, {
      config: 'input * repeat_rate 0',
      env: { WLR_BACKENDS: 'headless,libinput', LIBSEAT_BACKEND: 'seatd' },
    });

    const fileOf = (app) => join(session.user.home, app);
    const focus = (app) =>
      session.until(`the focus on ${app}`, async () => {
        await sway.command(`[app_id="${app}"] focus`);
        return existsSync(fileOf(app)) && (await daemon.status()).window?.app === app;
      });
    const shows = (app, text) => session.until(`"${text}" in ${app}`, () => readFileSync(fileOf(app), 'utf8') === text);
    for (const app of ['first', 'second']) {
      session.spawn(['foot', '--config=/dev/null', '--app-id', app, 'sh', '-c', `stty raw; exec cat > ${app}`]);
      await focus(app);
    }
    const pad = plugFixture(t, 'xbox');

    await t.test('plugged in after the start, it is remapped', () => daemon.attached(pad));

    await t.test('its stick moves the pointer by 13 px in each SENSITIVITY ms', async () => {
      const during = (frame) => [monotonicMs(), pad.play(frame), monotonicMs()];
      const [earliestStart, , latestStart] = during('ABS_X=32767');
      await sleep(1000);
      const [earliestEnd, , latestEnd] = during('ABS_X=0');
      await daemon.status();
      const moved = daemon.outputs
        .take()
        .filter(({ type, code }) => type === C.EV_REL && code === C.REL_X)
        .reduce((sum, { value }) => sum + value, 0);
      const [least, most] = [earliestEnd - latestStart, latestEnd - earliestStart].map((ms) => (13 * ms) / SENSITIVITY);
      assert.ok(moved >= least - 1 && moved <= most + 1, `${moved} px is not within ${least} to ${most}`);
    });

    await t.test('one button types one key in one window, and another in the second', async () => {
      for (const [app, text] of [
        ['first', 'a'],
        ['second', 'b'],
      ]) {
        await focus(app);
        pad.play('+BTN_SOUTH | -BTN_SOUTH');
        await shows(app, text);
      }
    });

    await t.test('the layout key changes it again', async () => {
      pad.play('+BTN_MODE | -BTN_MODE | +BTN_SOUTH | -BTN_SOUTH');
      await shows('second', 'bc');
    });

    await t.test('an edited file takes effect', async () => {
      daemon.write(fileFor('xbox', '::second::1'), types('D'));
      await daemon.until('the reload', () => daemon.log.includes('reloaded'));
      await daemon.status();
      pad.play('+BTN_SOUTH');
      await shows('second', 'bcd');
    });

    await t.test('unplugged with a button down, it leaves no key held', async () => {
      assert.equal(daemon.outputs.keysDown.length, 1);
      pad.unplug();
      await daemon.until('the pad to go', async () => (await daemon.status()).devices.length === 0);
      assert.deepEqual(daemon.outputs.keysDown, []);
      await shows('first', 'a');
    });
  },
);
