import { setTimeout as sleep } from 'node:timers/promises';
import * as C from '../../keys/codes.js';
import { controlName } from '../../keys/names.js';
import { packagePath } from '../../common/package-path.js';
import { loadScenarios } from '../../scenario/load.js';
import type { Output } from '../../scenario/notation.js';
import type { Step } from '../../scenario/parse.js';
import { play } from '../../scenario/play.js';
import { Simulation } from '../../scenario/simulation.js';
import { paint, printDiagnostics } from '../shared/style.js';

const DEMO = packagePath('configs/demo.scenario');
/** Time to read a step, when a person is watching. */
const READING_MS = 350;

export async function run(): Promise<number> {
  const { scenarios, diagnostics } = loadScenarios(DEMO);
  console.log(paint('bold', 'remaki demo: the real engine, with a simulated pad. Nothing here touches your devices.'));
  for (const scenario of scenarios) {
    const simulation = new Simulation();
    let activeFile: string | undefined;
    const onStep = async (step: Step, outputs: Output[]): Promise<void> => {
      if (step.type.startsWith('expect')) return;
      const status = simulation.status('pad');
      const results = describe(outputs);
      if (status !== undefined && status.file !== activeFile)
        results.push(`now using ${status.file} (layout ${status.layout})`);
      activeFile = status?.file;
      console.log(describeStep(step, results.join(', ')));
      if (process.stdout.isTTY) await sleep(READING_MS);
    };
    diagnostics.push(...(await play(scenario, simulation, { path: DEMO, onStep })));
  }
  printDiagnostics(diagnostics, process.stderr);
  console.log(`\nThis was ${DEMO}.\nCopy it, change it, and play it with remaki replay.`);
  console.log(`To set up your own devices, follow ${packagePath('docs/guide.md')}.`);
  return diagnostics.length > 0 ? 1 : 0;
}

function describeStep(step: Step, results: string): string {
  if (step.type === 'say') return `\n${paint('bold', step.text)}`;
  if (step.type === 'config')
    return [
      `  ${paint('cyan', step.name)}`,
      ...(step.text ?? '')
        .trimEnd()
        .split('\n')
        .map((line) => `    ${paint('dim', line)}`),
    ].join('\n');
  return results === '' ? `  ${step.source}` : `  ${step.source.padEnd(32)} → ${paint('green', results)}`;
}

function describe(outputs: Output[]): string[] {
  const events = outputs.flatMap((output) => ('effect' in output ? [] : [output]));
  const total = (axis: number): number =>
    events.reduce((sum, { type, code, value }) => sum + (type === C.EV_REL && code === axis ? value : 0), 0);
  const distance = (axis: number, less: string, more: string): string[] =>
    total(axis) === 0 ? [] : [`${Math.abs(total(axis))} px ${total(axis) < 0 ? less : more}`];
  const moves = [...distance(C.REL_X, 'left', 'right'), ...distance(C.REL_Y, 'up', 'down')];
  const pressed = events.filter(({ type, value }) => type === C.EV_KEY && value === 1).map(({ code }) => code);
  return [
    ...(moves.length > 0 ? [`the cursor moves ${moves.join(' and ')}`] : []),
    ...(pressed.length > 0
      ? [`${pressed.every(C.isMouseButton) ? 'clicks' : 'types'} ${pressed.map(controlName).join(' + ')}`]
      : []),
    ...outputs.flatMap((output) => ('effect' in output ? [output.effect] : [])),
  ];
}
