import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { readFolder } from '../../dist/src/config/folder.js';
import { Engine } from '../../dist/src/engine/engine.js';
import { assign } from '../../dist/src/config/assignment.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { EV_KEY, EV_SYN } from '../../dist/src/keys/codes.js';
import { controlName, keyCode } from '../../dist/src/keys/names.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';

const HOME_ROW = ['A', 'S', 'D', 'F', 'J', 'K', 'L', 'SEMICOLON'];
const example = readFolder(join(import.meta.dirname, '../../configs/home-row'));
const withoutIdle = example.map((entry) => ({
  ...entry,
  content: Buffer.from(entry.content.toString().replaceAll(', idle = 150', '')),
}));

const strokes = (gap, hold) =>
  fc.array(fc.record({ key: fc.constantFrom(...HOME_ROW, 'E', 'T', 'SPACE'), gap, hold }), {
    minLength: 1,
    maxLength: 60,
    size: 'max',
  });

/** With `isRoll`, keys overlap but go up in the order in which they went down. */
function timeline(typed, isRoll) {
  const events = [];
  const upAt = new Map();
  let downAt = 1000;
  let lastUp = 0;
  for (const { key, gap, hold } of typed) {
    downAt = Math.max(downAt + gap, (upAt.get(key) ?? 0) + 1);
    lastUp = isRoll ? Math.max(downAt + hold, lastUp + 0.01) : downAt + hold;
    upAt.set(key, lastUp);
    events.push({ key, value: 1, time: downAt }, { key, value: 0, time: lastUp });
  }
  return events.sort((a, b) => a.time - b.time);
}

/** The engine hears of time only through the events' own stamps, as after a late wake-up. */
function type(entries, events) {
  const pressed = [];
  const held = new Set();
  const emit = (_port, type, code, value) => {
    if (type === EV_KEY && value === 1) pressed.push(controlName(code));
    if (type === EV_KEY) held[value === 1 ? 'add' : 'delete'](code);
  };
  const engine = new Engine({ emit, grab: () => true, effect() {} });
  const { config, clone } = assign(new ConfigLoader().load(entries), FIXTURES.keyboard);
  engine.advance(0);
  engine.attach({ id: 3, info: FIXTURES.keyboard, clone, unit: '', profiles: config.profilesFor(null) });
  for (const { key, value, time } of events) {
    engine.input(3, EV_KEY, keyCode(`KEY_${key}`), value, time);
    engine.input(3, EV_SYN, 0, 0, time);
  }
  assert.equal(held.size, 0);
  return pressed;
}

const letters = (typed) => typed.map(({ key }) => `KEY_${key}`);

for (const [name, entries] of [
  ['the example', example],
  ['no idle time', withoutIdle],
]) {
  test(`rolled typing over home-row modifiers keeps every letter and its order, with ${name}`, () => {
    fc.assert(
      fc.property(strokes(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 5, max: 210 })), (typed) => {
        assert.deepEqual(type(entries, timeline(typed, true)), letters(typed));
      }),
      { seed: 1, numRuns: 300 },
    );
  });
}

test('in a burst, even a stroke wholly inside another is a letter', () => {
  fc.assert(
    fc.property(strokes(fc.integer({ min: 1, max: 140 }), fc.integer({ min: 5, max: 140 })), (rest) => {
      const typed = [{ key: 'E', gap: 0, hold: 50 }, ...rest];
      assert.deepEqual(type(example, timeline(typed, false)), letters(typed));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('the same config does give a modifier when one is meant', () => {
  const events = [
    ['F', 1, 1000],
    ['E', 1, 1050],
    ['E', 0, 1090],
    ['F', 0, 1120],
  ].map(([key, value, time]) => ({ key, value, time }));
  assert.deepEqual(type(example, events), ['KEY_LEFTSHIFT', 'KEY_E']);
});
