import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { daemonCures } from '../../dist/src/common/service.js';
import { statusText, waybarLine } from '../../dist/src/cli/shared/status-text.js';
import { GTK_PROGRAMS } from '../desktop/gtk-window.js';
import { runRemaki, startRemaki } from '../support/command.js';
import { IDLE, standInDaemon } from '../support/daemon-stand-in.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { folderWith } from '../support/run-remaki.js';

const PAD = {
  id: 3,
  name: 'Pad',
  node: '/dev/input/event3',
  kind: 'gamepad',
  file: 'Pad.toml',
  layout: 0,
  layers: [],
  grabbed: true,
};
const socketPath = (t) => join(folderWith(t), 'control.sock');

test('a bar starts before the daemon, and follows it through a restart', async (t) => {
  const path = socketPath(t);
  const bar = startRemaki(t, ['status', '--watch', '--waybar'], { REMAKI_SOCKET: path });
  await bar.says(/"off"/);
  for (const layout of [1, 2]) {
    const stop = standInDaemon(t, path, (_, client) =>
      client.send({ status: { ...IDLE, devices: [{ ...PAD, layout }] } }),
    );
    await bar.says(new RegExp(`layout-${layout}`));
    stop();
    await bar.says(new RegExp(`layout-${layout}[^]*"off"`));
  }
  assert.equal((await bar.stop()).status, 0);
  assert.deepEqual(
    bar.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).text),
    ['off', '1', 'off', '2', 'off'],
  );
});

test(
  "hostile names are mere text to Pango's parser and to a terminal",
  { skip: skipBecause(missingPrograms(GTK_PROGRAMS)) },
  () => {
    const name = '<b>"R&D\'s"</b> \\ \x1b[2J\n\ud800';
    const status = {
      ...IDLE,
      window: { app: name, instance: '', title: name },
      devices: [{ ...PAD, name, file: 'Pad::<i>&.toml', layers: ['<u>'] }],
    };
    const parse = `import gi, json, sys
gi.require_version('Pango', '1.0')
from gi.repository import Pango
line = json.loads(sys.stdin.readline())
print(json.dumps([Pango.parse_markup(line[field], -1, '\\0').text for field in ('text', 'tooltip')]))`;
    assert.deepEqual(JSON.parse(execFileSync('/usr/bin/python3', ['-c', parse], { input: waybarLine(status) })), [
      '<i>& 0 +<u>',
      'remaki is running\n<b>"R&D\'s"</b> \\ \\u001b[2J\\u000a\uFFFD: Pad::<i>&.toml, layout 0, layer <u>',
    ]);
    assert.ok(!statusText(status).includes('\x1b'));
  },
);

test('with no daemon, or a bad layout, the status and the cure say so', async (t) => {
  const run = (...words) => runRemaki(t, words, { REMAKI_SOCKET: socketPath(t) });
  const [status, pause, layout] = await Promise.all([run('status', '--json'), run('pause'), run('layout', '100')]);
  assert.deepEqual([status.status, pause.status, layout.status], [3, 3, 2]);
  assert.deepEqual(JSON.parse(status.stdout), { running: false });
  assert.match(pause.stderr, /not running\. Start it .*"remaki" in a terminal/);
  assert.equal(pause.stderr.includes('systemctl'), existsSync('/run/systemd/system'));
});

test('only a machine with systemd is told to use systemctl', () => {
  for (const cure of Object.values(daemonCures(true))) assert.match(cure, /sudo systemctl \w+ remaki/);
  for (const cure of Object.values(daemonCures(false))) assert.doesNotMatch(cure, /systemctl|service/);
});

test('reload prints the problems, and fails on an error', async (t) => {
  const path = socketPath(t);
  const problem = {
    severity: 'error',
    file: 'Pad.toml',
    line: 2,
    column: null,
    source: 'x',
    message: 'it is wrong',
    cure: 'Mend it.',
  };
  standInDaemon(t, path, ({ request }, client) =>
    client.send({ status: { ...IDLE, problems: request === 'reload' ? [problem] : [] } }),
  );
  const { status, stdout } = await runRemaki(t, ['reload'], { REMAKI_SOCKET: path });
  assert.match(stdout, /Pad.toml:2: error: it is wrong[^]*with 1 error/);
  assert.equal(status, 1);
});

test('a watcher that reads nothing is dropped before its backlog passes 5 MiB', async (t) => {
  const path = socketPath(t);
  const watcher = await new Promise((resolve) => {
    standInDaemon(t, path, (_, client) => resolve(client));
    connect(path)
      .pause()
      .on('error', () => {})
      .unref()
      .write('{"request":"watch"}\n');
  });
  const closed = new Promise((resolve) => watcher.stay(resolve));
  for (let sent = 0; sent < 80; sent++) watcher.send({ error: 'x'.repeat(64 * 1024) });
  await closed;
});

test('a client that half-closes gets every answer, and an overlong line is refused', async (t) => {
  const path = socketPath(t);
  standInDaemon(t, path, (request, client) => client.send({ echo: request }));
  let replies = '';
  await once(
    connect(path)
      .on('data', (text) => (replies += text))
      .end(`1\n"${'x'.repeat(5000)}"\n\n2`),
    'close',
  );
  assert.deepEqual(
    replies
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
    [{ echo: 1 }, { error: 'a request may have 4096 characters at most' }, { echo: 2 }],
  );
});
