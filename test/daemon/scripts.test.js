import assert from 'node:assert/strict';
import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Daemon, fileFor, NOBODY, plugFixture } from '../support/daemon.js';
import { PROJECT } from '../support/project.js';

const FILES = {
  [fileFor('keyboard')]: `[scripts]
    KEY_F1 = { script = "main", params = { do = "outputs" } }
    KEY_F2 = { script = "main", params = { do = "hold" } }
    KEY_F3 = { script = "main", params = { do = "throw" } }
    KEY_F4 = { script = "main", params = { do = "loop" } }
    KEY_F5 = { script = "main", params = { do = "layout" } }
    [settings]
    XKB_LAYOUT = "us"`,
  [fileFor('keyboard', '::1')]: '[settings]\nINHERIT = true',
};
const MAIN = `let presses = 0;
export async function press({ device, layout, trigger, params }, out) {
  console.log(JSON.stringify({ presses: ++presses, device, layout, trigger, uid: process.getuid() }));
  if (params.do === 'hold') out.press('KEY_X');
  if (params.do === 'throw') out.tap('KEY_CAPLOCK');
  if (params.do === 'loop') for (;;);
  if (params.do === 'layout') out.layout(1);
  if (params.do !== 'outputs') return;
  out.type('Hi');
  out.tap('KEY_LEFTCTRL', 'KEY_C');
  await out.wait(300);
  out.move(3, -4);
  out.scroll(0, 1);
  for (const key of ['BTN_SOUTH', 'BTN_STYLUS', 'BTN_SOUTH']) out.tap(key);
  out.send('ABS_X', 1);
}
export function release({ params, cancelled }, out) {
  if (cancelled) console.log('cancelled');
  if (params.do === 'hold') out.release('KEY_X');
}`;

/** The scripts of docs/scripts.md, by the file name in their first line. */
const DOCUMENTED = Object.fromEntries(
  [...readFileSync(join(PROJECT, 'docs/scripts.md'), 'utf8').matchAll(/```js\n\/\/ (scripts\/\S+)\n([^]*?)```/g)].map(
    ([, name, text]) => [name, text],
  ),
);

test('scripts, under sudo', async (t) => {
  const keyboard = plugFixture(t, 'keyboard', { repeats: false });
  const daemon = await Daemon.start(t, FILES, { env: { SUDO_UID: String(NOBODY.uid) } });
  const logged = async (pattern, action = () => {}) => {
    const start = daemon.log.length;
    await action();
    await daemon.until(String(pattern), () => pattern.test(daemon.log.slice(start)), 20_000);
  };
  const answer = async (device, frames, ms = 100) => {
    device.play(frames);
    await sleep(ms);
    return daemon.outputs.words();
  };
  await daemon.attached(keyboard);

  await t.test('a missing one is an error with its line, and loads once it is saved', async () => {
    assert.match(daemon.log, /Keyboard\.toml:2: error: there is no script scripts\/main\.js/);
    await logged(/loaded .*main\.js/, () => {
      mkdirSync(join(daemon.folder, 'scripts'));
      chmodSync(daemon.folder, 0o755);
      daemon.write('scripts/main.js', MAIN);
    });
    assert.deepEqual((await daemon.status()).problems, []);
  });

  await t.test('one types, taps, waits, moves and scrolls, as the user', async () => {
    assert.equal(
      await answer(keyboard, '+KEY_F1 | -KEY_F1', 250),
      '+KEY_LEFTSHIFT +KEY_H -KEY_H -KEY_LEFTSHIFT +KEY_I -KEY_I +KEY_LEFTCTRL +KEY_C -KEY_C -KEY_LEFTCTRL',
    );
    assert.equal(
      await answer(keyboard, '+KEY_A | -KEY_A', 250),
      '+KEY_A -KEY_A REL_X=3 REL_Y=-4 REL_WHEEL=-1 REL_WHEEL_HI_RES=-120',
    );
    assert.match(
      daemon.log,
      /main\.js: {"presses":1,"device":"USB Keyboard","layout":0,"trigger":"KEY_F1","uid":65534}/,
    );
    assert.deepEqual(daemon.log.match(/(?<=main\.js sent )\w+(?=, which is lost)/g), [
      'BTN_SOUTH',
      'BTN_STYLUS',
      'ABS_X',
    ]);
  });

  await t.test('it switches the layout, hears releases and keeps its state', async () => {
    await answer(keyboard, '+KEY_F5 | -KEY_F5');
    assert.equal(await answer(keyboard, '+KEY_F2'), '+KEY_X');
    assert.equal(await answer(keyboard, '-KEY_F2'), '-KEY_X');
    assert.match(daemon.log, /"presses":3,"device":"USB Keyboard","layout":1/);
  });

  await t.test('one that throws is reported with its file and line, and its keys are released', async () => {
    assert.equal(await answer(keyboard, '+KEY_F2'), '+KEY_X');
    await logged(/scripts\/main\.js failed.*no key called KEY_CAPLOCK.*KEY_CAPSLOCK[^]*main\.js:5:/, () =>
      keyboard.play('+KEY_F3 | -KEY_F3'),
    );
    assert.equal(await answer(keyboard, '-KEY_F2'), '-KEY_X');
  });

  await t.test('one that loops for ever delays no key, and is ended', async () => {
    await logged(/"presses":1/, () => keyboard.play('+KEY_F2'));
    assert.equal(await answer(keyboard, '+KEY_F4 | -KEY_F4'), '+KEY_X');
    keyboard.play('+KEY_A | -KEY_A');
    assert.equal(daemon.outputs.words(), '+KEY_A -KEY_A');
    await logged(/scripts\/main\.js failed.*does it loop/);
    assert.equal(await answer(keyboard, '-KEY_F2'), '-KEY_X');
  });

  await t.test('a save reloads it, and an unplug releases what it holds', async () => {
    await logged(/loaded/, () => daemon.write('scripts/main.js', MAIN.replaceAll('KEY_X', 'BTN_LEFT')));
    assert.equal(await answer(keyboard, '+KEY_F2'), '+BTN_LEFT');
    await logged(/cancelled/, keyboard.unplug);
    assert.equal(daemon.outputs.words(), '-BTN_LEFT');
  });

  await t.test("the manual's scripts: a turbo button, and one that takes every event until it fails", async () => {
    const mouse = plugFixture(t, 'mouse');
    await logged(/loaded[^]*loaded/, () => {
      for (const [name, text] of Object.entries(DOCUMENTED)) daemon.write(name, text);
      daemon.write(fileFor('mouse'), '[scripts]\n"*" = { script = "mirror", swallow = true }');
      daemon.write(
        fileFor('xbox'),
        '[scripts]\nBTN_SOUTH = { script = "turbo", params = { key = "KEY_SPACE", every = 100 } }',
      );
    });
    const pad = plugFixture(t, 'xbox');
    for (const device of [mouse, pad]) await daemon.attached(device);
    assert.equal(await answer(pad, '+BTN_SOUTH', 270), Array(3).fill('+KEY_SPACE -KEY_SPACE').join(' '));
    assert.equal(await answer(pad, '-BTN_SOUTH', 300), '');

    assert.equal(await answer(mouse, 'REL_X=5 REL_Y=2 | +BTN_LEFT'), 'REL_X=-5 REL_Y=2 +BTN_LEFT');
    await logged(/mirror\.js failed.*SyntaxError/, () => daemon.write('scripts/mirror.js', 'export function event( {'));
    assert.equal(await answer(mouse, 'REL_X=5 | -BTN_LEFT'), '-BTN_LEFT REL_X=5');
  });
});
