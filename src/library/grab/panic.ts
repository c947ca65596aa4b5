// The ways out of every grab of this process: the panic chord, and Ctrl+Z.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { InputEvent } from '../../engine/core/sink.js';
import { EV_KEY, PANIC_CHORD } from '../../keys/codes.js';
import type { Lifetime } from '../lifetime.js';
import type { NodeReader } from '../node-reader.js';
import { BREAKING, DISMISSED, LIVE, type Guarded } from './panic-protocol.js';
import type { EndReason } from '../types.js';

export interface Guard {
  /** Ends every grab, and says so, if the panic thread has seen the chord or `event` completes it. */
  stopsAt(event?: InputEvent): boolean;
  /** After this the descriptors may be closed. */
  dismiss(): void;
}

const grabs = new Set<Lifetime>();
const guarded = new Map<Guarded, NodeReader>();
let thread: { worker: Worker; ready: Promise<unknown> } | undefined;

function endAll(reason: EndReason): void {
  for (const lifetime of [...grabs]) void lifetime.end(reason);
}

/** A stopped process would keep its grabs, and leave no keyboard to type `fg` with. */
function suspend(): void {
  // With a listener of the program's own, the signal stops nothing.
  if (process.listenerCount('SIGTSTP') > 1) return;
  endAll('suspended');
  process.kill(process.pid, 'SIGTSTP');
}

function startThread(): NonNullable<typeof thread> {
  // The program's own flags, such as loaders and --input-type, are not meant for this file.
  const worker = new Worker(new URL('./panic-thread.js', import.meta.url), { execArgv: [], workerData: PANIC_CHORD });
  const ready = once(worker, 'message').then(() => {
    worker
      .on('message', () => endAll('panic'))
      .on('error', (error) => [...grabs].forEach((lifetime) => lifetime.fail(error)));
    worker.unref();
  });
  worker.on('exit', () => (thread = undefined));
  return { worker, ready };
}

/** Resolves once the chord can end this grab. */
export async function protect(lifetime: Lifetime): Promise<void> {
  if (grabs.size === 0) process.prependListener('SIGTSTP', suspend);
  grabs.add(lifetime);
  lifetime.onEnd(() => grabs.delete(lifetime) && grabs.size === 0 && process.off('SIGTSTP', suspend));
  await (thread ??= startThread()).ready;
}

export function guard(fd: number, outputFds: number[], reader: NodeReader): Guard {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const entry = { fd, outputFds, cell };
  const publish = (): void => thread?.worker.postMessage([...guarded.keys()]);
  guarded.set(entry, reader);
  publish();
  return {
    stopsAt(event) {
      const isChord =
        event?.type === EV_KEY &&
        event.value === 1 &&
        PANIC_CHORD.includes(event.code) &&
        PANIC_CHORD.every((code) => [...guarded.values()].some(({ state }) => state.keys[code] === 1));
      if (!isChord && Atomics.load(cell, 0) === LIVE) return false;
      endAll('panic');
      return true;
    },
    dismiss() {
      if (Atomics.compareExchange(cell, 0, LIVE, DISMISSED) === BREAKING) Atomics.wait(cell, 0, BREAKING);
      guarded.delete(entry);
      publish();
    },
  };
}
