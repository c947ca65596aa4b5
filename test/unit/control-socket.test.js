import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { Requests } from '../../dist/src/daemon/requests.js';
import { ask } from '../support/control.js';
import { IDLE, standInDaemon } from '../support/daemon-stand-in.js';
import { folderWith } from '../support/run-remaki.js';

/** The real socket and requests, before an input thread that only knows how to pause. */
function serve(t) {
  const path = join(folderWith(t, {}), 'control.sock');
  let paused = false;
  const requests = new Requests({
    input: { send: (message) => (paused = message.paused ?? paused), status: async () => ({ paused, devices: [] }) },
    devices: { all: [] },
    surroundings: () => ({ ...IDLE, paused }),
  });
  standInDaemon(t, path, (request, client) => requests.handle(request, client));
  return { path, requests };
}

async function open(t, path, text) {
  const socket = connect(path).on('error', () => undefined);
  t.after(() => socket.destroy());
  await once(socket, 'connect');
  socket.write(text);
  return socket;
}

const nextReply = async (socket) => JSON.parse((await once(socket, 'data'))[0]);
const WATCH = '{"request":"watch"}\n';

test('idle clients make room for a pause, and a quiet watcher stays', async (t) => {
  const { path, requests } = serve(t);
  const watcher = await open(t, path, WATCH);
  await nextReply(watcher);
  const idle = [];
  for (let count = 0; count < 100; count++)
    idle.push((await open(t, path, ['', '{"requ', '{"request":"status"}\n'][count % 3])).resume());
  assert.equal((await ask(path, 'pause')).status.paused, true);
  requests.statusChanged();
  assert.equal((await nextReply(watcher)).status.paused, true);
  if (!idle[0].destroyed) await once(idle[0], 'close');
  assert.ok(!idle.at(-1).destroyed);
});

test('the 33rd watcher is told why it is refused, and a pause still gets through', async (t) => {
  const { path } = serve(t);
  for (let count = 0; count < 32; count++) assert.ok((await nextReply(await open(t, path, WATCH))).status);
  assert.match((await nextReply(await open(t, path, WATCH))).error, /32 programs are watching/);
  assert.equal((await ask(path, 'pause')).status.paused, true);
});
