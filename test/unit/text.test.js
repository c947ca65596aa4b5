import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { EV_KEY } from '../../dist/src/keys/codes.js';
import { keyCode } from '../../dist/src/keys/names.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';
import { resolveText } from '../../dist/src/text/resolve.js';
import { PROJECT } from '../support/project.js';
import { skipBecause } from '../support/requirements.js';
import { XkbDesktop, xkbUnavailable } from '../support/xkb-desktop.js';

Object.assign(process.env, {
  XKB_DEFAULT_OPTIONS: '',
  LC_ALL: 'en_US.UTF-8',
  XCOMPOSEFILE: '/usr/share/X11/locale/en_US.UTF-8/Compose',
});

const ASCII = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
const TEXTS = {
  us: `${ASCII}\n\théllo € 😀`,
  de: `${ASCII}\n\tGrüße, ÄÖÜ € § ° µ é Ê à ñ ´ 😀 日本`,
  fr: `${ASCII}\n\tDéjà vu, ça où Noël être É Ç £ € œ 😀`,
};
const SETTINGS = { layout: 'us', unicodeInput: 'ctrl-shift-u', composeKey: 127 };

function configure(simulation, action, settings) {
  const toml = `[remap]\nKEY_F1 = ${action}\n[settings]\n${Object.entries(settings)
    .map(([name, value]) => `${name} = "${value}"`)
    .join('\n')}`;
  return simulation.configure([{ name: 'USB Keyboard.toml', path: 'USB Keyboard.toml', content: Buffer.from(toml) }]);
}

const textAction = (text) => `{ text = ${JSON.stringify(text)} }`;

/** A keyboard whose F1 does `action`, the engine, and a desktop whose Caps Lock light reaches the engine a change a millisecond. */
class Desk {
  #simulation = new Simulation();
  #lights = [];

  constructor(action, settings, desktop = new XkbDesktop(settings.XKB_LAYOUT)) {
    this.desktop = desktop;
    assert.deepEqual(configure(this.#simulation, action, settings), []);
    this.#simulation.plug('keyboard', FIXTURES.keyboard);
  }

  send(name, ...values) {
    for (const value of values) this.#simulation.send('keyboard', [{ type: EV_KEY, code: keyCode(name), value }]);
    return this.wait(1);
  }

  tap(name) {
    return this.send(name, 1, 0).wait(10);
  }

  wait(ms, lightEveryMs = 1) {
    for (let waited = 1; waited <= ms; waited++) {
      this.#simulation.wait(1);
      for (const { code, value } of this.#simulation.takeOutputs().filter(({ type }) => type === EV_KEY)) {
        const wasLit = this.desktop.isActive('Lock');
        this.desktop.key(code, value);
        if (this.desktop.isActive('Lock') !== wasLit) this.#lights.push(!wasLit);
      }
      if (waited % lightEveryMs === 0 && this.#lights.length > 0)
        this.#simulation.engine.isCapsLockOn = this.#lights.shift();
    }
    return this;
  }

  typed() {
    return this.tap('KEY_F1').wait(1000).desktop.text;
  }
}

function withEnvironment(variables, run) {
  const before = { ...process.env };
  Object.assign(process.env, variables);
  try {
    return run();
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
    Object.assign(process.env, before);
  }
}

describe('text, decoded by libxkbcommon', { skip: skipBecause(xkbUnavailable) }, () => {
  for (const [layout, text] of Object.entries(TEXTS)) {
    const desk = () => new Desk(textAction(text), { XKB_LAYOUT: layout });

    test(`${layout}: every character arrives`, () => assert.equal(desk().typed(), text));

    test(`${layout}: Caps Lock changes nothing, and stays on`, () => {
      const locked = desk().tap('KEY_CAPSLOCK');
      assert.equal(locked.typed(), text);
      assert.equal(locked.tap('KEY_E').desktop.text, `${text}E`);
    });

    for (const [key, modifier] of [
      ['LEFTSHIFT', 'Shift'],
      ['RIGHTCTRL', 'Control'],
      ['LEFTMETA', 'Mod4'],
      ['RIGHTALT', layout === 'us' ? 'Mod1' : 'Mod5'],
    ]) {
      test(`${layout}: a held ${key} changes nothing, and applies again afterwards`, () => {
        const holding = desk().send(`KEY_${key}`, 1);
        assert.equal(holding.typed(), text);
        assert.ok(holding.desktop.isActive(modifier));
        assert.ok(!holding.send(`KEY_${key}`, 0).desktop.isActive(modifier));
      });
    }

    test(`${layout}: the compose key gives what the layout lacks, under Caps Lock too`, () => {
      const composed = 'ñ Å ő © ™ ≠ ☺ Š';
      const composing = new Desk(
        textAction(composed),
        { XKB_LAYOUT: layout, UNICODE_INPUT: 'compose', COMPOSE_KEY: 'KEY_RIGHTCTRL' },
        new XkbDesktop(layout, 'compose:rctrl'),
      );
      assert.equal(composing.typed(), composed);
      assert.equal(composing.tap('KEY_CAPSLOCK').typed(), composed + composed);
    });
  }

  for (const layout of ['de(nodeadkeys)', 'de(neo)', 'fr(bepo)', 'us(intl)', 'us(dvorak)']) {
    test(`${layout}: a variant`, () =>
      assert.equal(new Desk(textAction(TEXTS.de), { XKB_LAYOUT: layout }).typed(), TEXTS.de));
  }

  test('dead keys come before Ctrl+Shift+U', () => {
    const strokes = (layout) => resolveText('ê', { ...SETTINGS, layout }).characters[0].strokes;
    assert.deepEqual(strokes('de'), [[keyCode('KEY_GRAVE')], [keyCode('KEY_E')]]);
    assert.deepEqual(strokes('fr'), [[keyCode('KEY_LEFTBRACE')], [keyCode('KEY_E')]]);
  });

  test('the flicker of a slow Caps Lock light is not believed', () => {
    const desk = new Desk('{ macro = [{ text = "éaé" }, { text = "aAé1" }] }', { XKB_LAYOUT: 'fr' }).tap(
      'KEY_CAPSLOCK',
    );
    assert.equal(desk.send('KEY_F1', 1, 0).wait(1000, 4).desktop.text, 'éaéaAé1');
    assert.equal(desk.tap('KEY_CAPSLOCK').typed(), 'éaéaAé1éaéaAé1');
  });

  test('a modifier pressed in the middle of a text changes nothing', () => {
    const desk = new Desk(textAction('abcdefgh'), { XKB_LAYOUT: 'us' });
    assert.equal(desk.tap('KEY_F1').send('KEY_LEFTCTRL', 1).wait(100).tap('KEY_S').desktop.text, 'abcdefgh<Control+s>');
  });

  test('the detected layout and its options apply', () =>
    withEnvironment({ XKB_DEFAULT_LAYOUT: 'fr,us', XKB_DEFAULT_OPTIONS: 'ctrl:swapcaps' }, () => {
      const desk = new Desk(textAction(TEXTS.fr), {}, new XkbDesktop('fr', 'ctrl:swapcaps'));
      assert.equal(desk.tap('KEY_LEFTCTRL').typed(), TEXTS.fr);
    }));

  test('a detected layout that is not installed gives US and a warning', () =>
    withEnvironment({ XKB_DEFAULT_LAYOUT: 'nowhere' }, () => {
      const { characters, problems } = resolveText('y', { ...SETTINGS, layout: '' });
      assert.deepEqual(characters[0].strokes, [[keyCode('KEY_Y')]]);
      assert.deepEqual(
        problems.map(({ severity }) => severity),
        ['warning'],
      );
      assert.match(problems[0].message, /XKB_DEFAULT_LAYOUT.*US layout/);
    }));

  for (const [what, layout] of [
    ['an unknown layout', 'german'],
    ['an unknown variant', 'de(nothing)'],
    ['a list of layouts', 'us,de'],
  ]) {
    test(`${what} is one error on the setting's line, with or without a text`, () => {
      for (const action of ['{ macro = [{ text = "a" }, { text = "b" }] }', '"KEY_A"']) {
        assert.deepEqual(
          configure(new Simulation(), action, { XKB_LAYOUT: layout }).map(({ severity, line, message }) => [
            severity,
            line,
            message,
          ]),
          [['error', 4, `XKB_LAYOUT = "${layout}" is not an installed keyboard layout`]],
        );
      }
    });
  }

  for (const [what, text, settings, message] of [
    ['a control character', 'a\u001b', { XKB_LAYOUT: 'us' }, /control character U\+001B/],
    [
      'a character with no compose sequence',
      '日',
      { XKB_LAYOUT: 'us', UNICODE_INPUT: 'compose' },
      /U\+65E5.*no compose sequence/,
    ],
    ['Ctrl+Shift+U in a layout with no U', 'é', { XKB_LAYOUT: 'ru' }, /nor the keys to enter it/],
  ]) {
    test(`${what} is an error with its line`, () => {
      const problems = configure(new Simulation(), textAction(text), settings);
      assert.deepEqual(
        problems.map(({ severity, line }) => [severity, line]),
        [['error', 2]],
      );
      assert.match(problems[0].message, message);
    });
  }

  const resolveUrl = JSON.stringify(join(PROJECT, 'dist/src/text/resolve.js'));
  function inNewProcess(expression, env) {
    const script = `import { resolveText } from ${resolveUrl}; import fs from 'node:fs'; console.log(JSON.stringify(${expression}))`;
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '--eval', script], {
      env: { ...process.env, ...env },
      encoding: 'utf8',
    });
    assert.equal(stderr, '');
    return JSON.parse(stdout);
  }

  for (const missing of ['library', 'layout data']) {
    test(`without the ${missing}, text is typed for US, and a warning says so`, (t) => {
      const folder = mkdtempSync(join(tmpdir(), 'remaki-text-'));
      t.after(() => rmSync(folder, { recursive: true }));
      // The loader gives up at the first file of this name.
      writeFileSync(join(folder, 'libxkbcommon.so.0'), '');
      const env = missing === 'library' ? { LD_LIBRARY_PATH: folder } : { XKB_CONFIG_ROOT: folder };
      const { characters, problems } = inNewProcess(
        `resolveText(${JSON.stringify(TEXTS.us)}, ${JSON.stringify({ ...SETTINGS, layout: 'de' })})`,
        env,
      );
      assert.deepEqual(characters, resolveText(TEXTS.us, SETTINGS).characters);
      assert.deepEqual(
        problems.map(({ severity }) => severity),
        ['warning'],
      );
      assert.match(problems[0].message, /libxkbcommon.*US layout/);
    });
  }

  test('no native code is loaded before the first text', () => {
    const isLoaded = `/koffi|xkbcommon/.test(fs.readFileSync('/proc/self/maps', 'utf8'))`;
    assert.deepEqual(inNewProcess(`[${isLoaded}, resolveText('a', ${JSON.stringify(SETTINGS)}) && ${isLoaded}]`), [
      false,
      true,
    ]);
  });
});
