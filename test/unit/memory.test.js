import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { refuseHugePages } from '../../dist/src/linux/memory.js';
import { spawnAsUser } from '../../dist/src/session/as-user.js';
import { spawnDetached } from '../../dist/src/session/spawn.js';
import { sessionUser } from '../../dist/src/session/user.js';

const setting = () => /^THP_enabled:.*/m.exec(readFileSync('/proc/self/status', 'utf8'))[0];

test('the daemon refuses huge pages, and what it starts does not', async () => {
  const check = ['/bin/grep', '-qx', setting(), '/proc/self/status'];
  refuseHugePages();
  const alive = setInterval(() => {}, 1000);
  const endings = await Promise.all([
    new Promise((resolve) => spawnDetached(check, {}, 'inherit', resolve)),
    once(spawnAsUser(sessionUser(), check), 'exit'),
  ]);
  clearInterval(alive);
  assert.deepEqual(endings, [{ status: 0 }, [0, null]]);
  assert.equal(setting(), 'THP_enabled:\t0');
});
