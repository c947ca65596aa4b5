import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { BrokenSource } from '../../dist/src/config/import/shared/source.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { CASES } from '../oracle/keyd-cases.js';
import { SAMPLES } from '../support/import-samples.js';
import { entriesOf, imported } from '../support/imported.js';
import { seeded } from '../support/seeded.js';

const ODD_WORDS = [
  '__proto__',
  'constructor',
  '0',
  '-1',
  '99999999999999999999',
  '\0',
  '\ud800',
  '😀',
  '\\',
  '"',
  '$',
  '@',
  '*',
  '\n',
];
const wordsOf = (text) => text.match(/[\w$@-]+|\s+|./gsu);

/** A sample with some of its words removed, or replaced by others of the same language. */
function damaged(texts) {
  const known = [...new Set(texts.flatMap(wordsOf))];
  const word = fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...known) }, fc.constantFrom('', ...ODD_WORDS));
  const edits = fc.array(fc.tuple(fc.nat(), word), { minLength: 1, maxLength: 4 });
  return fc.noBias(fc.tuple(fc.constantFrom(...texts), edits)).map(([text, changes]) => {
    const words = wordsOf(text);
    // Most edits spare the brackets and the indentation, or few would get past the parser.
    const places = words.flatMap((each, index) => (/\w/.test(each) || index % 5 === 0 ? [index] : []));
    for (const [place, replacement] of changes) words[places[place % places.length]] = replacement;
    return words.join('');
  });
}

for (const [format, samples] of Object.entries(SAMPLES)) {
  test(`a damaged ${format} config is refused with a line, or gives files that pass check`, () => {
    const texts = [...samples, ...(format === 'keyd' ? Object.values(CASES) : [])].map(({ text }) => text);
    const outcomes = new Set();
    const property = fc.property(damaged(texts), (text) => {
      try {
        const { diagnostics } = new ConfigLoader().load(entriesOf(imported(format, text).files));
        assert.deepEqual(
          diagnostics.filter(({ severity }) => severity === 'error'),
          [],
        );
        outcomes.add('imported');
      } catch (error) {
        if (!(error instanceof BrokenSource)) throw error;
        assert.ok(error.source.line >= 1 && error.source.line <= text.split('\n').length);
        assert.doesNotMatch(error.message, /remaki cannot use this config/);
        outcomes.add('refused');
      }
    });
    fc.assert(property, seeded(300));
    assert.equal(outcomes.size, 2);
  });
}

test('small files that expand without end are refused', () => {
  const doubling = (line) => Array.from({ length: 25 }, (_, level) => line(level + 1, level)).join('\n');
  const cases = [
    ['kanata', `(defsrc a)(defalias a0 a ${doubling((n, m) => `a${n} (multi @a${m} @a${m})`)})(deflayer base @a25)`],
    [
      'kanata',
      `(defsrc a)(deftemplate t0 () a)${doubling((n, m) => `(deftemplate t${n} () (t! t${m}) (t! t${m}))`)}(t! t25)`,
    ],
    ['kmonad', `(defsrc a)(defalias a0 a ${doubling((n, m) => `a${n} (tap-next @a${m} @a${m})`)})(deflayer base @a25)`],
    ['xremap', `shared:\n  a0: &a0 a\n${doubling((n, m) => `  a${n}: &a${n} [*a${m}, *a${m}]`)}`],
  ];
  for (const [format, text] of cases) assert.throws(() => imported(format, text), /expand too far/);
});
