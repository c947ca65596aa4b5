import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { readFolder } from '../../dist/src/config/folder.js';
import { isModifierKey } from '../../dist/src/keys/codes.js';
import { controlName } from '../../dist/src/keys/names.js';
import { keysFrom } from '../support/typist.js';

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

/** Each key that is typed, after the modifiers that are down at that moment. */
function type(entries, events) {
  const held = new Set();
  return keysFrom(entries, events).flatMap(({ code, value }) => {
    if (!isModifierKey(code)) return value === 1 ? [...held, code].map(controlName) : [];
    held[value === 1 ? 'add' : 'delete'](code);
    return [];
  });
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
    ['U', 1, 1050],
    ['U', 0, 1090],
    ['F', 0, 1120],
  ].map(([key, value, time]) => ({ key, value, time }));
  assert.deepEqual(type(example, events), ['KEY_LEFTSHIFT', 'KEY_U']);
});
