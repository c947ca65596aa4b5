// Seeded mutations of real files. A parser may refuse them, but only with a message that has a place and a cure.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { formatDiagnostic } from '../../dist/src/config/syntax/diagnostics.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { parseScenarios } from '../../dist/src/scenario/parse.js';
import { play } from '../../dist/src/scenario/play.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';
import { PROJECT } from '../support/project.js';
import { configText } from '../support/random-config.js';
import { seeded } from '../support/seeded.js';

const filesIn = (folder, ending) =>
  readdirSync(join(PROJECT, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => readFileSync(join(PROJECT, folder, name), 'utf8'));

const FRAGMENTS = [
  ...'[]{}"\'=,.-+<>%#\\*|~@: \n\0é\u001b',
  '::',
  '[[',
  '"""',
  '__proto__',
  'constructor',
  'toString',
  '1e999',
  '-1',
  'nan',
  '99999999999999999999',
  '1979-05-27',
  'true',
  'CODE_',
  'ABS_X',
  '[match]\n',
  '[layers.x]\n',
  '[scripts]\n',
  '"*" = ',
  'name = ',
  'expect ',
  'device custom\n  ',
  'unplug ',
];
const mutation = fc.record({
  at: fc.nat(),
  cut: fc.nat(12),
  insert: fc.oneof(fc.constant(''), fc.constantFrom(...FRAGMENTS)),
});
const mutated = (source) =>
  fc
    .tuple(source, fc.array(mutation, { minLength: 1, maxLength: 3 }))
    .map(([original, mutations]) =>
      mutations.reduce(
        (text, { at, cut, insert }) =>
          text.slice(0, at % (text.length + 1)) + insert + text.slice((at % (text.length + 1)) + cut),
        original,
      ),
    );

function assertHelpful(diagnostics, lineCount) {
  for (const diagnostic of diagnostics) {
    assert.ok(diagnostic.file && diagnostic.message && diagnostic.cure);
    assert.ok(
      diagnostic.line === null || (diagnostic.line >= 1 && diagnostic.line <= lineCount),
      `line ${diagnostic.line}`,
    );
    assert.doesNotMatch(formatDiagnostic(diagnostic), /(?!\n)\p{Cc}/u);
    assert.doesNotMatch(`${diagnostic.message} ${diagnostic.cure}`, /undefined|\[object /);
  }
}

test('configs and their file names', () => {
  const text = mutated(fc.oneof(fc.constantFrom(...filesIn('configs', '.toml')), configText('dualshock4')));
  const content = fc.oneof(
    { arbitrary: text.map((source) => Buffer.from(source)), weight: 20 },
    fc.uint8Array({ maxLength: 64 }),
  );
  const name = fc.oneof(
    fc.constantFrom('K.toml', 'K::app.toml', 'K::1.toml'),
    mutated(fc.constant('K::app::2')).map((stem) => `${stem}.toml`),
  );
  let accepted = 0;
  fc.assert(
    fc.property(name, content, (name, content) => {
      const { diagnostics, files } = new ConfigLoader().load([{ name, path: name, content }]);
      assertHelpful(diagnostics, content.filter((byte) => byte === 10 || byte === 13).length + 1);
      assert.ok(
        files.length === 1 || diagnostics.some(({ severity }) => severity === 'error'),
        'a file is never dropped in silence',
      );
      accepted += files.length;
    }),
    seeded(2500),
  );
  assert.ok(accepted > 300, 'the mutations must leave some files readable');
});

test('scenarios', async () => {
  const originals = filesIn('test/scenarios', '.scenario').flatMap((text) => text.split(/^(?=scenario )/m));
  let played = 0;
  await fc.assert(
    fc.asyncProperty(mutated(fc.constantFrom(...originals)), async (text) => {
      const { scenarios, diagnostics } = parseScenarios(text, 'fuzz.scenario');
      assertHelpful(diagnostics, text.split('\n').length);
      if (diagnostics.length > 0) return;
      for (const scenario of scenarios) await play(scenario, new Simulation(), { path: 'fuzz.scenario' });
      played++;
    }),
    seeded(2000),
  );
  assert.ok(played > 200, 'the mutations must leave some scenarios playable');
});
