// The guest's half of editor-kernel.test.js: a pad, the daemon and the editor, all started as with sudo.
import assert from 'node:assert/strict';
import { chownSync, existsSync, mkdtempSync, statSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Daemon, fileFor, NOBODY, openToAllUsers, plugFixture } from '../support/daemon.js';
import { eventually } from '../support/devices.js';
import { send, startEditor } from '../support/editor.js';

const [port, relayPort] = process.argv.slice(2).map(Number);

/** The host's browser comes in as a connection that the user has made. */
function relay() {
  let opening = 0;
  return createServer((outer) => {
    if (opening++ === 0) process.seteuid(NOBODY.uid);
    const inner = connect(port, '127.0.0.1');
    setImmediate(() => --opening === 0 && process.seteuid(0));
    for (const [from, to] of [
      [outer, inner],
      [inner, outer],
    ])
      from
        .unref()
        .on('error', () => to.destroy())
        .pipe(to);
  }).listen(relayPort);
}

test('the editor serves its user alone, and what is bound comes out', async (t) => {
  openToAllUsers();
  const pad = plugFixture(t, 'xbox');
  const folder = mkdtempSync('/run/remaki-test-');
  chownSync(folder, NOBODY.uid, NOBODY.gid);
  const env = { SUDO_UID: String(NOBODY.uid), REMAKI_CONFIG: folder, REMAKI_SOCKET: join(folder, 'control.sock') };
  const editor = await startEditor(['--no-open', '--port', String(port)], env);
  t.after(editor.stop);
  assert.equal(statSync(`/proc/${editor.child.pid}`).uid, NOBODY.uid);
  assert.doesNotMatch(editor.output, /root/);

  // Root is another user here, and knowing the code does not help it.
  const body = JSON.stringify({ code: editor.code });
  const stolen = await send(editor.origin, '/api/session', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
  assert.equal(stolen.resume().statusCode, 403);

  const server = relay();
  t.after(() => server.close());
  console.log(`OPEN ${editor.address} NOW`);
  await eventually('the host to ask for the daemon', () => existsSync(join(process.env.JOB, 'start')), 120_000);
  const daemon = new Daemon(null, { env });
  t.after(() => daemon.stop());
  let outputs = '';
  for (let presses = 0; editor.child.exitCode === null && presses < 600; presses++) {
    // On this pad, the button that the kernel calls north is the left one.
    pad.play('+BTN_NORTH | -BTN_NORTH');
    await sleep(400);
    daemon.outputs.scan();
    outputs += ` ${daemon.outputs.words()}`;
  }
  assert.equal(await editor.exited, 0);
  assert.match(outputs, /\+KEY_F13 -KEY_F13/);
  assert.equal(statSync(join(folder, fileFor('xbox'))).uid, NOBODY.uid);
});
