// `remaki doctor` under a compositor that does not tell the focus. The compositors are stand-ins, and Xvfb plays their Xwayland.
// newer/gnome.test.js has a missing and an outdated extension on the real GNOME.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Message, Variant } from 'dbus-next';
import { connectSessionBus } from '../../dist/src/session/bus.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { startCompositor, startCosmic } from './compositor-stand-ins.js';
import { sessionFor } from './session.js';
import { desktopFinding } from './watcher.js';
import { startXvfb, X11_PROGRAMS } from './x11-session.js';

const skip = skipBecause(missingPrograms({ ...X11_PROGRAMS, 'dbus-daemon': 'dbus-daemon' }));

async function sessionWithX(t) {
  const session = sessionFor(t);
  session.env.XDG_SESSION_TYPE = 'wayland';
  await startXvfb(session);
  return session;
}

describe('remaki doctor', { skip }, () => {
  it('fails on GNOME with no working extension, and says what became of it', async (t) => {
    const session = await sessionWithX(t);
    await session.startBus();
    await startCompositor(session, { gtk_shell1: 5 });
    const shell = await connectSessionBus(session.user, session.env);
    t.after(() => shell.disconnect());
    let info;
    shell.addMethodHandler((call) => {
      if (call.member !== 'GetExtensionInfo' || call.body[0] !== 'focus@remaki') return false;
      shell.send(Message.newMethodReturn(call, 'a{sv}', [info]));
      return true;
    });
    await shell.requestName('org.gnome.Shell');

    for (const [state, reason] of [
      [undefined, /extension is not running/],
      [2, /extension is turned off/],
      [3, /extension has failed \(TypeError\)/],
      [4, /an upgrade of GNOME has turned the remaki extension off/],
    ]) {
      info = state ? { state: new Variant('d', state), error: new Variant('s', 'TypeError') } : {};
      const { result, message, cure } = await desktopFinding(session);
      assert.deepEqual([result, cure[0]], ['failure', 'remaki setup gnome']);
      assert.match(message, /^only Xwayland tells the focus, so no Wayland app can match/);
      assert.match(message, reason);
    }
  });

  it('fails under a compositor with no protocol for the focus, but not on plain X11 or COSMIC', async (t) => {
    const session = await sessionWithX(t);
    assert.equal((await desktopFinding(session)).message, 'can follow the focus on x11');

    const unknown = await startCompositor(session, { ext_foreign_toplevel_list_v1: 1 });
    const { result, message, cure } = await desktopFinding(session);
    assert.equal(result, 'failure');
    assert.match(message, /^only Xwayland.*no protocol/);
    assert.match(cure.join('\n'), /desktops\.md[^]*--desktop none/);

    unknown.crash();
    await startCosmic(session);
    assert.equal((await desktopFinding(session)).message, 'can follow the focus on cosmic');
  });
});
