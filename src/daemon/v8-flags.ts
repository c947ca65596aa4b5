// Set from inside, because a program cannot choose the command line that Node is started with.
import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // For the input thread: no idle-time collections, no loss of compiled code, no waiting for helper threads, and fewer calls per key.
  '--no-memory-reducer',
  '--no-flush-bytecode',
  '--no-parallel-scavenge',
  '--no-baseline-batch-compilation',
  '--max-inlined-bytecode-size-cumulative=600',
  // Loading the program would otherwise swell both threads' nurseries for good.
  '--semi-space-growth-factor=1',
  // The control thread began before these flags, and would wake a few hundred times for its idle-time collection.
  '--no-incremental-marking-task',
];

/**
 * Call it once the input thread is online, and before the daemon's modules are loaded. After any change of a flag V8 refuses the
 * code that Node brings precompiled, and a thread takes twice as long to start.
 */
export function tuneV8(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}
