// Each config is written from its program's manual, and judged by what an application gets under the imported files.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { formatOf } from '../../dist/src/config/import/formats.js';
import { SourceFile } from '../../dist/src/config/import/shared/source.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { CASES, RECORDED, streamsFor } from '../oracle/keyd-cases.js';
import { SAMPLES } from '../support/import-samples.js';
import { entriesOf, imported, typedUnder } from '../support/imported.js';
import { skipBecause } from '../support/requirements.js';
import { xkbUnavailable } from '../support/xkb-desktop.js';

const GAP = 10;

/** `+a` presses, `-a` releases, `a` taps, and `300ms` waits. */
function strokesOf(text) {
  let wait = 0;
  return text.split(' ').flatMap((word) => {
    const gap = GAP + wait;
    wait = word.endsWith('ms') ? parseInt(word) : 0;
    if (wait > 0) return [];
    if (/^[+-]/.test(word)) return [[gap, word.slice(1), Number(word[0] === '+')]];
    return [
      [gap, word, 1],
      [GAP, word, 0],
    ];
  });
}

for (const [format, samples] of Object.entries(SAMPLES)) {
  describe(format, { skip: skipBecause(xkbUnavailable) }, () => {
    for (const { name, text, types, differs = [], loses = [] } of samples) {
      test(name, () => {
        assert.equal(formatOf(new SourceFile('config', text)), format);
        const { files, lost, remarks } = imported(format, text);
        assert.equal(lost.length, loses.length, lost.join('\n'));
        for (const [index, pattern] of loses.entries()) assert.match(lost[index], pattern);
        for (const pattern of differs) assert.match(remarks.join('\n'), pattern);
        for (const line of [...lost, ...remarks]) assert.ok(files[0].text.includes(`\n# ${line}\n`), line);
        assert.deepEqual(new ConfigLoader().load(entriesOf(files)).diagnostics, []);
        for (const [strokes, expected, { device, ...window } = {}] of types) {
          const place = {
            window: window.app === undefined ? null : window,
            device: { ...FIXTURES.keyboard, ...device },
          };
          assert.equal(
            typedUnder(files, strokesOf(strokes), place).join(' '),
            expected,
            `${strokes} ${JSON.stringify(window)}`,
          );
        }
      });
    }
  });
}

test('seeded streams give the keys that real keyd gave', () => {
  const ours = Object.entries(CASES).flatMap(([name, each]) => {
    const { files, lost } = imported('keyd', each.text);
    assert.deepEqual(lost, []);
    return streamsFor(each, RECORDED.seed, RECORDED.numRuns).map(
      (strokes) => `${name}: ${typedUnder(files, strokes).join(' ')}`,
    );
  });
  assert.deepEqual(ours, readFileSync(RECORDED.path, 'utf8').split('\n').slice(0, -1));
});

test('a full layer is written as the keys that it changes, under its own name', () => {
  const text = `(defsrc caps a h j 1)
    (defalias nav (tap-hold-release 0 200 esc (layer-while-held Arrows)))
    (deflayer base @nav a h j 1)
    (deflayer Arrows _ a left C-down (macro Digit1 20 S-1))`;
  assert.deepEqual(imported('kanata', text, 'kanata.kbd').files, [
    {
      name: 'kanata.toml',
      text: `# Imported from the kanata config kanata.kbd.

[match]
kind = "keyboard"

[remap]
capslock = { tap = "esc", hold = { layer = "Arrows" } }

[layers.Arrows]
h = "left"
j = "ctrl+down"
1 = { macro = ["KEY_1", 20, "shift+1"] }

# DIFFERENT kanata.kbd:3: keys outside defsrc wait for this key and can decide it, where kanata lets them pass unseen.
`,
    },
  ]);
});

test('mouse keys keep their speed, and scrolling by motion is held or latched', () => {
  const kanata = '(defsrc a s d)(deflayer base (movemouse-left 4 2) (mwheel-up 50 120) mlft)';
  const [{ text: moves }] = imported('kanata', kanata).files;
  assert.match(moves, /CURSOR_SPEED = 2\.5\nSCROLL_SPEED = 12\n[^]*"CURSOR_LEFT"[^]*"SCROLL_UP"[^]*d = "BTN_LEFT"/);
  assert.match(imported('kanata', '(defsrc a)(deflayer base (movemouse-speed 25))').files[0].text, /pointer = 0\.25/);
  const [{ text: scrolls }] = imported('keyd', '[main]\na = scroll(40)\nb = scrollt(40)').files;
  assert.ok(scrolls.includes('a = { pointer = "scroll" }\nb = { latch = { pointer = "scroll" } }'));
});

test('broken input is refused with its line', () => {
  for (const [format, text, line, message] of [
    ['keyd', '[ids]\n*\n[main\na = b', 3, /not closed/],
    ['keyd', '# keys\na = b', 2, /no section/],
    ['kanata', '(defsrc a)\n(deflayer base\n  (multi a b)', 2, /not closed/],
    ['kanata', '(defsrc a)\n(deflayer base a))', 2, /closes nothing/],
    ['kanata', '(defsrc a b)\n\n(deflayer base a)', 3, /1 keys, and defsrc has 2/],
    ['kanata', '(defsrc a)\n(defalias x)\n(deflayer base a)', 2, /without a value/],
    ['kanata', '(defsrc a)\n(deftemplate x () (t! x))\n(deflayer base (t! x))', 2, /expand too far/],
    ['kmonad', '(defsrc a)\n(deflayer base\n  (cmd-button "ls))', 3, /string is not closed/],
    ['kmonad', '(defsrc a)\n#| open', 2, /comment is not closed/],
    ['xremap', 'keymap:\n  - remap:\n      a: b\n     c: d', 4, /not YAML/],
    ['xremap', 'keymap:\n  - remap: *missing', 2, /no anchor/],
  ])
    assert.throws(
      () => imported(format, text),
      (error) => error.source.line === line && message.test(error.message),
      text,
    );
});
