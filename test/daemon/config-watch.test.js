// Each kind of change takes effect within a second, by the guest's instruction clock.
import assert from 'node:assert/strict';
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';

const NAME = fileFor('keyboard');
const mapsTo = (key) => `[remap]\nKEY_A = "KEY_${key}"\n`;

function swapLink(target, path) {
  symlinkSync(target, `${path}.new`);
  renameSync(`${path}.new`, path);
}

test('changes to the config folder', async (t) => {
  const keyboard = plugFixture(t, 'keyboard');
  const daemon = await Daemon.start(t, null);
  const folder = join(daemon.home, '.config/remaki');
  const file = join(folder, NAME);
  const elsewhere = (name, key) => {
    mkdirSync(join(daemon.home, name));
    writeFileSync(join(daemon.home, name, NAME), mapsTo(key));
    return join(daemon.home, name);
  };
  const change = (name, key, apply) =>
    t.test(name, async () => {
      await apply();
      await sleep(1000);
      assert.equal(
        await daemon.answerTo(keyboard, '+KEY_A | -KEY_A'),
        key === null ? '' : `+KEY_${key} -KEY_${key}`,
        daemon.log,
      );
    });

  await change('the folder is made', 'B', () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, mapsTo('B'));
  });
  await change('a file is saved in place', 'C', () => writeFileSync(file, mapsTo('C')));
  await change('a file is saved by rename', 'D', () => {
    writeFileSync(join(folder, '.swap'), mapsTo('D'));
    renameSync(join(folder, '.swap'), file);
  });
  await change('a file is moved aside and written anew', 'E', async () => {
    renameSync(file, `${file}~`);
    await sleep(20);
    writeFileSync(file, mapsTo('E'));
  });
  await change('a broken file keeps its last good version', 'E', () => writeFileSync(file, '[remap]\nKEY_A = "KEY_F'));
  assert.match(daemon.log, /USB Keyboard\.toml:2:\d+: error: this is not valid TOML/);
  await change('a file is renamed away', null, () => renameSync(file, join(folder, 'Other.toml')));
  await change('a file is added as a symlink', 'F', () => symlinkSync(join(elsewhere('one', 'F'), NAME), file));
  await change("the symlink's target is saved", 'G', () => writeFileSync(join(daemon.home, 'one', NAME), mapsTo('G')));
  await change('the symlink is swapped', 'H', () => {
    symlinkSync(elsewhere('two', 'H'), join(daemon.home, 'current'));
    swapLink(join(daemon.home, 'current', NAME), file);
  });
  await change('a symlink on the way is swapped, as by Nix', 'I', () =>
    swapLink(elsewhere('three', 'I'), join(daemon.home, 'current')),
  );
  await change('a file is deleted', null, () => rmSync(file));
  await change('the folder is replaced by a symlink', 'J', () => {
    rmSync(folder, { recursive: true });
    symlinkSync(elsewhere('four', 'J'), folder);
  });
  await change('a file in the new folder is saved', 'K', () => writeFileSync(file, mapsTo('K')));
});
