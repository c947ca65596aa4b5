import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { formatDiagnostic } from '../../dist/src/config/syntax/diagnostics.js';
import { loadScenarios } from '../../dist/src/scenario/load.js';
import { play } from '../../dist/src/scenario/play.js';
import { skipBecause } from './requirements.js';
import { xkbUnavailable } from './xkb-desktop.js';

const folder = join(import.meta.dirname, '../scenarios');

/** One test for each scenario. A warning that a scenario does not expect fails it too. */
export function testScenarios(createWorld) {
  for (const name of readdirSync(folder)) {
    describe(name, () => {
      const path = join(folder, name);
      const { scenarios, diagnostics } = loadScenarios(path);
      assert.equal(diagnostics.map(formatDiagnostic).join('\n'), '');
      for (const scenario of scenarios.map(({ name, steps }) => ({ name, steps: [...steps] }))) {
        test(scenario.name, async (t) => {
          assert.ok(
            scenario.steps.some(({ type }) => type.startsWith('expect')),
            'a scenario must expect something',
          );
          const problems = await play(scenario, await createWorld(scenario), { path });
          if (problems.some(({ message }) => message.startsWith('libxkbcommon')) && skipBecause(xkbUnavailable))
            return t.skip(xkbUnavailable);
          if (problems.length > 0) assert.fail(problems.map(formatDiagnostic).join('\n'));
        });
      }
    });
  }
}
