import { watchNames } from '../linux/inotify.js';

export * from './node-list.js';

const LOOK_GAPS_MS = [10, 40, 100, 250, 500, 1000, 3000];

/** How long to wait before trying again for a node that could not be had. */
export const RETRY_MS = 1000;

/** Calls back when a node comes or goes, and a few times after that, as udev may yet have to set its permissions. */
export class NodeWatch {
  private step = LOOK_GAPS_MS.length;
  private nextLook: NodeJS.Timeout | undefined;
  private retry: NodeJS.Timeout | undefined;
  private isStopped = false;
  private readonly stopWatching = watchNames('/dev/input', () => {
    if (this.step === 0) return;
    clearTimeout(this.nextLook);
    this.nextLook = setTimeout(() => this.look(), LOOK_GAPS_MS[(this.step = 0)]);
  });

  constructor(private readonly onChange: () => unknown) {}

  /** Calls back once more. Nothing tells us when another program lets go of a node. */
  retrySoon(): undefined {
    if (this.isStopped) return;
    this.retry ??= setTimeout(() => {
      this.retry = undefined;
      this.onChange();
    }, RETRY_MS);
  }

  stop(): void {
    this.isStopped = true;
    this.stopWatching();
    clearTimeout(this.nextLook);
    clearTimeout(this.retry);
  }

  private look(): void {
    if (++this.step < LOOK_GAPS_MS.length) this.nextLook = setTimeout(() => this.look(), LOOK_GAPS_MS[this.step]);
    this.onChange();
  }
}
