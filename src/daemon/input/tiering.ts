// How soon V8 compiles a function to machine code. Starting and finishing a compilation both stall the thread that runs it.
import { setFlagsFromString } from 'node:v8';

/**
 * `watching` records what every function sees and compiles none, `eager` compiles whatever runs a few hundred times,
 * and `patient` only what stays busy for long.
 */
export type Pace = 'watching' | 'eager' | 'patient';

/** Node 20 counts ticks of work done. With these flags large functions come first, and take the small ones in with them. */
const byTicks = (budget: number, ticks: number): string[] => [
  '--max-bytecode-size-for-early-opt=0',
  '--bytecode-size-allowance-per-tick=100000',
  `--interrupt-budget=${budget}`,
  `--ticks-before-optimization=${ticks}`,
];

/** From Node 22 on, V8 counts calls. It reads the count when it first sees a function, so `watching` cannot have its own. */
const byCalls = (calls: number): string[] => [
  `--invocation-count-for-turbofan=${calls}`,
  `--invocation-count-for-maglev=${calls / 4}`,
  `--minimum-invocations-after-ic-update=${calls / 8}`,
];

const FLAGS: Record<Pace, string[]> = process.versions.v8.startsWith('11.3.')
  ? { watching: byTicks(3000, 1000), eager: byTicks(3000, 2), patient: byTicks(67_584, 100) }
  : { watching: byCalls(120), eager: byCalls(120), patient: byCalls(40_000) };

export function setTiering(pace: Pace): void {
  for (const flag of FLAGS[pace]) setFlagsFromString(flag);
  setFlagsFromString(pace === 'watching' ? '--no-lazy-feedback-allocation' : '--lazy-feedback-allocation');
}
