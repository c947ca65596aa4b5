// How a user hears of mistakes, with real devices and a running daemon.
import assert from 'node:assert/strict';
import { userInfo } from 'node:os';
import { test } from 'node:test';
import { Session } from '../desktop/session.js';
import { runRemaki } from '../support/command.js';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { notificationBus } from '../support/notifications.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';

const KEYBOARD = fileFor('keyboard');

test('mistakes reach the user', { skip: skipBecause(missingPrograms({ 'dbus-daemon': 'dbus-daemon' })) }, async (t) => {
  const session = new Session({ account: userInfo() });
  t.after(() => session.end());
  const { startBus, startServer } = notificationBus(session);
  await startBus();
  const server = await startServer();
  const devices = ['keyboard', 'mouse', 'xbox'].map((fixture) => plugFixture(t, fixture));
  const files = {
    [KEYBOARD]: '[remap]\na = "b"\nf1 = "nokey"',
    [fileFor('keyboard', '::1')]: '',
    [fileFor('mouse')]: '',
    'config-Pad.toml': '',
    'Wacom Pen.toml': '',
    'Other.TOML': '',
  };
  const daemon = await Daemon.start(t, files, { env: { XDG_RUNTIME_DIR: session.user.runtimeDir } });
  for (const device of devices.slice(0, 2)) await daemon.attached(device);

  await t.test('the log, devices and doctor name each file that is for no device', async () => {
    const printed = async (command) => (await runRemaki(t, [command], daemon.env)).stdout;
    for (const text of [await printed('devices'), await printed('doctor'), daemon.log]) {
      assert.match(text, /config-Pad.toml: .*"Microsoft X-Box 360 pad" is/);
      assert.match(text, /Wacom Pen.toml: .*the nearest is "/);
      assert.match(text, /Other.TOML: .*is ignored/);
    }
  });

  await t.test('a save that brings a new error shows a notification with its line', async () => {
    daemon.write(KEYBOARD, '[remap]\n\na = "c"\nf1 = "nokey"');
    await daemon.until('the reload', () => /reloaded/.test(daemon.log));
    daemon.write(KEYBOARD, '[remap]\n\na = <tab>');
    const { summary, body } = await daemon.until('the notification', () => server.calls[0]);
    assert.equal(summary, `Error in ${KEYBOARD}, line 3`);
    assert.match(body, /^a = &lt;tab&gt;\n.*not valid TOML.*\n.*last good version/);
    assert.equal(await daemon.answerTo(devices[0], '+KEY_A | -KEY_A'), '+KEY_C -KEY_C');
  });

  await t.test('a misnamed file that is saved meanwhile is logged', async () => {
    daemon.write('New.toml.txt', '');
    await daemon.until('the warning', () => /New.toml.txt: warning/.test(daemon.log));
  });

  await t.test('layout takes a part of a name, if only one device has it', async () => {
    const { status } = await daemon.ask('layout', { layout: 1, device: 'keyb' });
    assert.equal(status.devices.find(({ node }) => node === devices[0].node).layout, 1);
    const { error } = await daemon.ask('layout', { layout: 0, device: 'usb' });
    assert.match(error, /could be "USB Keyboard" or "USB Optical Mouse"/);
  });
});
