// `remaki setup gnome` with versions that no test installs. The shell is a stand-in that only tells its version.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { runInNewContext } from 'node:vm';
import { sessionFor } from './session.js';
import { runRemaki } from './watcher.js';

async function setUp(t, version) {
  const session = sessionFor(t);
  session.env.PATH = session.folder;
  if (version)
    writeFileSync(join(session.folder, 'gnome-shell'), `#!/bin/sh\necho GNOME Shell ${version}\n`, { mode: 0o755 });
  const folder = join(session.user.home, '.local/share/gnome-shell/extensions/focus@remaki');
  return {
    ...(await runRemaki(session, 'setup', 'gnome')),
    folder,
    read: (name) => readFileSync(join(folder, name), 'utf8'),
  };
}

it('GNOME 43 gets an extension without modules, and advice where gsettings is missing', async (t) => {
  const { status, stderr, read } = await setUp(t, '43.9');
  assert.deepEqual(JSON.parse(read('metadata.json'))['shell-version'], ['43']);
  const extension = runInNewContext(`${read('extension.js')}; init()`, { imports: { gi: {} } });
  assert.deepEqual([typeof extension.enable, typeof extension.disable], ['function', 'function']);
  assert.equal(status, 1);
  assert.match(stderr, /gnome-extensions enable focus@remaki/);
});

it('a GNOME newer than the extension is added to its versions', async (t) => {
  const { read } = await setUp(t, '77.beta');
  assert.ok(JSON.parse(read('metadata.json'))['shell-version'].includes('77'));
});

it('an old or missing GNOME is refused before anything is written', async (t) => {
  for (const [version, reason] of [
    ['3.38.6', /needs GNOME 42 or later/],
    [undefined, /GNOME Shell is not installed/],
  ]) {
    const { status, stderr, folder } = await setUp(t, version);
    assert.deepEqual([status, existsSync(folder)], [1, false]);
    assert.match(stderr, reason);
  }
});
