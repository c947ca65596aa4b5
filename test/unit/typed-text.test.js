// What an application reads, through the real libxkbcommon, when keys overlap and when the user's keymap is not plain US.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { skipBecause } from '../support/requirements.js';
import { seeded } from '../support/seeded.js';
import { keyboardFile, keysFrom } from '../support/typist.js';
import { XkbDesktop, xkbUnavailable } from '../support/xkb-desktop.js';

const PLAIN_KEYS = ['q', 'w', 'e', '1', 'equal'];
const HOME_ROW = { d: 'ctrl', f: 'shift', l: 'alt' };
const COMBO = ['j', 'k'];
const COMBO_TIMEOUT = 50;
const KEYS = [...PLAIN_KEYS, ...Object.keys(HOME_ROW), ...COMBO];
const LAYER_KEY = 'capslock';

const shortcut = fc
  .tuple(fc.constantFrom('', '', 'shift+', 'shift+', 'ctrl+', 'alt+', 'ctrl+shift+'), fc.constantFrom(...PLAIN_KEYS))
  .map((parts) => `"${parts.join('')}"`);
const output = fc.oneof(
  { arbitrary: shortcut, weight: 4 },
  fc.constantFrom('{ text = "->" }', '{ macro = ["shift+9", "u", "shift+0"] }'),
);
const tapHold = (key) =>
  fc
    .tuple(
      fc.oneof(fc.constant(`"${key}"`), output),
      fc.subarray([', idle = 150', ', quick_tap = 175', ', hands = "opposite"', ', eager = true']),
    )
    .map(([tap, fields]) => `{ tap = ${tap}, hold = "${HOME_ROW[key]}"${fields.join('')} }`);
const section = (entries) =>
  fc.record(Object.fromEntries(entries), { requiredKeys: [] }).map((bound) =>
    Object.entries(bound)
      .map(([trigger, value]) => `"${trigger}" = ${value}`)
      .join('\n'),
  );
const chords = ['shift-', 'ctrl-', 'leftalt-'].flatMap((prefix) => PLAIN_KEYS.map((key) => prefix + key));
const configs = fc
  .tuple(
    section([
      ...[...PLAIN_KEYS, ...chords, COMBO.join('+')].map((trigger) => [trigger, output]),
      ...Object.keys(HOME_ROW).map((key) => [key, tapHold(key)]),
    ]),
    section(KEYS.map((key) => [key, output])),
  )
  .map(([remap, symbols]) => `[remap]\n${LAYER_KEY} = { layer = "symbols" }\n${remap}\n[layers.symbols]\n${symbols}`);

const stroke = fc.record({
  keys: fc.constantFrom(...KEYS.map((key) => [key]), COMBO),
  gap: fc.integer({ min: 1, max: 120 }),
  hold: fc.integer({ min: 10, max: 180 }),
});
/** Strokes that are typed while one other key, or none, is held. */
const phrases = fc.array(
  fc.record({
    under: fc.constantFrom(null, null, 'leftshift', 'rightshift', 'leftctrl', 'leftalt', LAYER_KEY, LAYER_KEY),
    strokes: fc.array(stroke, { minLength: 1, maxLength: 5 }),
  }),
  { minLength: 1, maxLength: 8, size: 'max' },
);

/**
 * Overlap has a meaning in two places, which are left out: a whole stroke inside a home-row key's, and two single
 * strokes on the keys of the combo within its time.
 */
function timeline(typed, overlaps) {
  const events = [];
  const upAt = new Map();
  let now = 1000;
  let homeRowUp = 0;
  let comboKeyDown = 0;
  const press = (key) => events.push({ key, value: 1, time: (now = Math.max(now, upAt.get(key) ?? 0) + 0.5) });
  const release = (key, wanted) => {
    const time = Math.max(wanted, homeRowUp + 0.01);
    upAt.set(key, time);
    if (key in HOME_ROW) homeRowUp = time;
    events.push({ key, value: 0, time });
    return time;
  };
  for (const { under, strokes } of typed) {
    if (under !== null) press(under);
    now += 40;
    for (const { keys, gap, hold } of strokes) {
      now = Math.max(now + gap, ...keys.map((key) => upAt.get(key) ?? 0));
      if (COMBO.includes(keys[0])) comboKeyDown = now = Math.max(now, comboKeyDown + COMBO_TIMEOUT + 5);
      keys.forEach(press);
      for (const key of keys) release(key, now + hold);
      if (!overlaps) now += 1000;
    }
    if (under !== null) now = release(under, now + 1);
  }
  return events.sort((a, b) => a.time - b.time);
}

function textOf(config, events, desktop = new XkbDesktop('us')) {
  for (const { code, value } of keysFrom(keyboardFile(config), events, { wakesInTime: true })) desktop.key(code, value);
  return desktop.text;
}

/** `+key` presses, `-key` releases, and a bare name taps. */
const steps = (words) =>
  words
    .split(' ')
    .flatMap((word) => (/^[+-]/.test(word) ? [word] : [`+${word}`, `-${word}`]))
    .map((word, index) => ({ key: word.slice(1), value: Number(word[0] === '+'), time: 1000 + 50 * index }));

function withOptions(options, run) {
  process.env.XKB_DEFAULT_OPTIONS = options;
  try {
    run();
  } finally {
    delete process.env.XKB_DEFAULT_OPTIONS;
  }
}

describe('typed text, decoded by libxkbcommon', { skip: skipBecause(xkbUnavailable) }, () => {
  test('overlapping strokes give the text that they give one at a time', () => {
    let length = 0;
    fc.assert(
      fc.property(configs, phrases, (config, typed) => {
        const text = textOf(config, timeline(typed, true));
        assert.equal(text, textOf(config, timeline(typed, false)));
        length += text.length;
      }),
      seeded(600),
    );
    assert.ok(length > 5000, 'the strokes must really type');
  });

  for (const options of [
    '',
    'ctrl:swapcaps',
    'ctrl:swapcaps,compose:rctrl',
    'grp:ctrl_alt_toggle',
    'ctrl:swap_lalt_lctl',
  ]) {
    test(`masking Alt types nothing and changes no lock or layout, with the options "${options}"`, () => {
      withOptions(options, () => {
        const config = '[remap]\nleftalt-j = "y"\n[settings]\nXKB_LAYOUT = "us"';
        const desktop = new XkbDesktop('us,de', options);
        assert.equal(textOf(config, steps('+leftalt +j -leftalt -j y +leftalt j -leftalt y'), desktop), 'yyyy');
      });
    });
  }

  for (const [layout, keys, expected] of [
    ['us', 'a minus b 1 +leftshift minus -leftshift c dot d', 'A_B1_C.d'],
    ['us', 'a +leftshift 1 -leftshift b', 'A!b'],
    ['us', 'a +leftctrl b -leftctrl c', 'A<Control+b>c'],
    ['us(dvorak)', 'semicolon apostrophe slash w a', 'S_Z,a'],
    ['de', 'semicolon slash minus equal e space a', 'Ö_ßÉ a'],
    ['fr', 'q 8 +leftshift 1 -leftshift semicolon 1 q', 'A_1M&a'],
    ['pl', 'a +rightalt a -rightalt', 'AĄ'],
  ]) {
    test(`caps_word in the ${layout} layout gives ${expected}`, () => {
      const config = `[remap]\nf1 = { caps_word = 5000 }\n[settings]\nXKB_LAYOUT = "${layout}"`;
      assert.equal(textOf(config, steps(`f1 ${keys}`), new XkbDesktop(layout)), expected);
    });
  }

  for (const [layout, expected] of [
    ['us', 'xx'],
    ['de', 'x@'],
  ]) {
    test(`in the ${layout} layout, alt-q with the left and then the right key gives ${expected}`, () => {
      const config = `[remap]\nalt-q = "x"\n[settings]\nXKB_LAYOUT = "${layout}"`;
      assert.equal(
        textOf(config, steps('+leftalt q -leftalt +rightalt q -rightalt'), new XkbDesktop(layout)),
        expected,
      );
    });
  }
});
