import { Problem } from '../../config/syntax/diagnostics.js';
import { readFolder } from '../../config/folder.js';
import type { ConfigEntry } from '../../config/loader.js';
import { printable } from '../../common/printable.js';
import { loadScenarios } from '../../scenario/load.js';
import { formatItems, summarise, type Output } from '../../scenario/notation.js';
import type { Step } from '../../scenario/parse.js';
import { play } from '../../scenario/play.js';
import { Simulation } from '../../scenario/simulation.js';
import { type CommandRunner } from '../shared/command.js';
import { UserError } from '../../common/user-error.js';
import { paint, printDiagnostics } from '../shared/style.js';

const STEP_WIDTH = 36;
const AFTERWARDS = { type: 'wait', ms: 1000, source: '(the next second)' } as const;
const NO_CONFIG = 'This scenario has no config, so nothing was remapped. To use your own files, add --config DIR.';

export const run: CommandRunner = async ({ options, operands: [path] }) => {
  const { scenarios, diagnostics } = loadScenarios(path);
  printDiagnostics(diagnostics, process.stderr);
  if (diagnostics.length > 0) return 1;
  const folder = typeof options.config === 'string' ? configFolder(options.config) : undefined;

  let status = 0;
  for (const scenario of scenarios) {
    if (scenario.name !== '' && !options.json) console.log(paint('bold', printable(scenario.name)));
    const simulation = new Simulation();
    let last = undefined as Step | undefined;
    let hasConfig = folder !== undefined;
    const onStep = (step: Step, outputs: Output[]): void => {
      last = step;
      hasConfig ||= step.type === 'config';
      const written = formatItems(summarise(outputs, true, options.frames === true));
      if (options.json)
        console.log(
          JSON.stringify({
            scenario: scenario.name,
            line: step.line,
            time: simulation.now,
            step: step.source,
            output: written,
          }),
        );
      else if (outputs.length > 0 || !['wait', 'expect', 'expectStatus', 'expectProblem'].includes(step.type))
        printStep(simulation.now, step, outputs.length > 0 && written);
    };
    const problems = await play(scenario, simulation, { path, folder, onStep });
    // Text and macros take time, and would seem cut short.
    if (last !== undefined && !last.type.startsWith('expect')) {
      simulation.wait(AFTERWARDS.ms);
      const outputs = simulation.takeOutputs();
      if (outputs.length > 0) onStep({ ...AFTERWARDS, line: last.line }, outputs);
    }
    printDiagnostics(problems, process.stderr);
    if (!hasConfig && !options.json) console.log(NO_CONFIG);
    if (problems.some(({ severity }) => severity === 'error')) status = 1;
  }
  return status;
};

function printStep(time: number, step: Step, written: string | false): void {
  const when = paint('dim', `${Math.round(time * 10) / 10} ms`.padStart(10));
  console.log(
    written
      ? `${when}  ${printable(step.source).padEnd(STEP_WIDTH)} → ${paint('green', printable(written))}`
      : `${when}  ${printable(step.source)}`,
  );
}

function configFolder(folder: string): ConfigEntry[] {
  try {
    return readFolder(folder);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new UserError(`${folder}: ${error.message}. ${typeof error.cure === 'string' ? error.cure : error.cure()}`);
  }
}
