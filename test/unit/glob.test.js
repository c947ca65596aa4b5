import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import picomatch from 'picomatch';
import { globMatcher } from '../../dist/src/config/syntax/glob.js';

const RUNS = Number(process.env.GLOB_RUNS ?? 5000);

/** picomatch's own answer, with slashes, line breaks and the signs of regular expressions as plain text. */
function picomatchSays(pattern, text) {
  const plain = (words) => `_${words.trim().replaceAll('/', '\uE000').replaceAll('\n', ' ')}`;
  const escaped = plain(pattern).replace(/\\.|[()|+^$@"]/g, (sign) => (sign.length === 1 ? `\\${sign}` : sign));
  const options = { nocase: true, dot: true, nonegate: true, noextglob: true, noglobstar: true, fastpaths: false };
  return picomatch.makeRe(escaped, options).test(plain(text));
}

const LETTERS = [...'aabBé É.-/,!0😀\n'];
const SIGNS = [...'***??[]{}{},\\()|+^$@":', '..', '[:alpha:]', '\\d', '\\b'];
const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((chosen) => chosen.join(''));

/** Each piece of a pattern comes with a text that it is likely to match. */
const { pieces } = fc.letrec((tie) => ({
  piece: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...LETTERS).map((letter) => [letter, letter.toUpperCase()]),
    textOf(LETTERS, 3).map((text) => ['*', text]),
    fc.constantFrom(...LETTERS).map((letter) => ['?', letter]),
    fc.constantFrom(...SIGNS).map((sign) => [sign, sign]),
    textOf([...LETTERS, ...SIGNS], 3).map((members) => [`[${members}]`, members.slice(-1)]),
    fc.constantFrom(['{a..c}', 'b'], ['[a-c]', 'C'], ['[ab]', '[ab]']),
    fc.tuple(tie('pieces'), tie('pieces'), fc.nat(1)).map(([a, b, pick]) => [`{${a[0]},${b[0]}}`, [a, b][pick][1]]),
  ),
  pieces: fc
    .array(tie('piece'), { maxLength: 4 })
    .map((pairs) => [0, 1].map((side) => pairs.map((pair) => pair[side]).join(''))),
}));

test('globs match what picomatch matches', () => {
  const answers = { true: 0, false: 0 };
  const agrees = (pattern, texts) => {
    const matches = globMatcher([pattern]);
    for (const text of texts) {
      const expected = picomatchSays(pattern, text);
      answers[expected]++;
      assert.equal(matches(text), expected, JSON.stringify({ pattern, text }));
    }
  };
  const settings = { seed: 11, numRuns: RUNS };
  fc.assert(
    fc.property(pieces, textOf(LETTERS, 2), ([pattern, text], more) =>
      agrees(pattern, [text, text.slice(1), text + more, more]),
    ),
    settings,
  );
  fc.assert(
    fc.property(textOf([...LETTERS, ...SIGNS], 9), textOf(LETTERS, 3), (pattern, text) =>
      agrees(pattern, [text, pattern, pattern.replace(/[\\*]/g, '')]),
    ),
    settings,
  );
  assert.ok(answers.true > RUNS && answers.false > RUNS, JSON.stringify(answers));
});

test('no title makes a glob backtrack', () => {
  const title = 'a'.repeat(4095);
  for (const pattern of ['*a*a*a*b', `${'*a'.repeat(40)}*b`, `${'{a,a}'.repeat(60)}*b`, `${'{*,?a}'.repeat(30)}b`]) {
    assert.equal(globMatcher([pattern])(`${title}a`), false);
    assert.equal(globMatcher([pattern])(`${title}b`), true);
  }
});

test('a glob sees the middle of a long title', () => {
  assert.equal(globMatcher(['*youtube*'])(`${'x'.repeat(2000)}YouTube${'x'.repeat(2000)}`), true);
});
