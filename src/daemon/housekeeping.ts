import { trimHeap } from '../linux/memory.js';

/** Long enough for a new device to be attached first. */
const DELAY_MS = 1000;

/**
 * Gives back what the start, a reload or a hotplug has left over on the control thread. V8 would let tens of megabytes
 * gather first. The input thread has a heap of its own, and is not stopped.
 */
export class Housekeeping {
  private timer: NodeJS.Timeout | undefined;

  tidySoon(): void {
    this.timer ??= setTimeout(() => void this.tidy(), DELAY_MS);
  }

  private async tidy(): Promise<void> {
    this.timer = undefined;
    if (process.features.inspector) await shrinkHeap();
    trimHeap();
  }
}

/** Unlike `gc()`, this also compacts the heap and frees its empty pages. The session is within the thread, and opens no port. */
async function shrinkHeap(): Promise<void> {
  const session = new (await import('node:inspector')).Session();
  session.connect();
  // Disconnecting from within the callback would deadlock.
  await new Promise((resolve) => session.post('HeapProfiler.collectGarbage', () => setImmediate(resolve)));
  session.disconnect();
}
