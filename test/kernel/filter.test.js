// `remaki filter` between the real programs of Interception Tools. Debian calls `intercept` `interception`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { EV_KEY } from '../../dist/src/keys/codes.js';
import { controlName, keyCode } from '../../dist/src/keys/names.js';
import { listNodes, openNode } from '../../dist/src/linux/evdev.js';
import { closeFd } from '../../dist/src/linux/libc.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { eventually, plug, readEvents } from '../support/devices.js';
import { PROJECT } from '../support/project.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { shellWords } from '../support/shell.js';

const skip = skipBecause(missingPrograms({ interception: 'interception-tools', uinput: 'interception-tools' }));

test('filter debounces and remaps between interception and uinput, and ends with its keyboard', { skip }, async (t) => {
  const config = join(mkdtempSync(join(tmpdir(), 'remaki-filter-')), 'keyboard.toml');
  writeFileSync(config, '[remap]\nKEY_Q = "KEY_B"\nKEY_F = { tap = "KEY_F", hold = "KEY_LEFTCTRL", timeout = 100 }');
  const keyboard = plug(t, { ...FIXTURES.keyboard, repeats: false });
  const before = listNodes();
  const filter = shellWords(
    process.execPath,
    join(PROJECT, 'dist/src/cli/main.js'),
    'filter',
    '-c',
    config,
    '-t',
    '500ms',
    '--debounce-key',
    'KEY_Q',
    '--stats-json',
  );
  const pipeline = spawn(
    'bash',
    ['-c', `interception -g ${keyboard.node} | ${filter} | uinput -d ${keyboard.node}; exit \${PIPESTATUS[1]}`],
    { stdio: ['ignore', 'inherit', 'pipe'] },
  );
  let log = '';
  pipeline.stderr.on('data', (text) => (log += text));
  const ended = once(pipeline, 'close');

  const output = openNode(
    await eventually('the node of uinput', () => listNodes().find((node) => !before.includes(node))),
  );
  const raw = openNode(keyboard.node);
  t.after(() => [output, raw].forEach(closeFd));
  const send = (name, ...values) => keyboard.send(...values.map((value) => [EV_KEY, keyCode(name), value]));
  await eventually('the grab', () => {
    send('KEY_X', 1, 0);
    return readEvents(raw).length === 0;
  });

  const seen = [];
  const expect = async (keys) => {
    await eventually(keys, () => {
      const edges = readEvents(output).filter(
        ([type, code, value]) => type === EV_KEY && value !== 2 && code !== keyCode('KEY_X'),
      );
      return seen.push(...edges.map(([, code, value]) => '-+'[value] + controlName(code))) >= keys.split(' ').length;
    });
    assert.equal(seen.splice(0).join(' '), keys);
  };
  // The last release is held back, and only a timer can send it.
  send('KEY_Q', 1, 0, 1, 0);
  await expect('+KEY_B -KEY_B');
  send('KEY_F', 1, 0);
  await expect('+KEY_F -KEY_F');
  send('KEY_F', 1);
  await expect('+KEY_LEFTCTRL');

  keyboard.unplug();
  assert.deepEqual(await ended, [0, null]);
  const { per_key_stats: keys } = JSON.parse(/^\{.*/m.exec(log)[0]);
  assert.deepEqual(
    keys.filter(({ dropped }) => dropped > 0).map(({ key_name: name, passed, dropped }) => [name, passed, dropped]),
    [['KEY_Q', 2, 2]],
  );
});
