import type { EndReason, Handle } from './types.js';

/** Those that hold keys or grabs, which must go before the process does. */
const holders = new Set<Lifetime>();

function endAll(): void {
  for (const lifetime of [...holders]) void lifetime.end('closed');
}

/** The end of a handle, whichever of close, abort, failure and exit comes first. */
export class Lifetime {
  isOver = false;
  readonly ended: Promise<EndReason>;
  private readonly cleanUps: (() => unknown)[] = [];
  private finished = Promise.resolve();
  private settle!: (outcome: Promise<EndReason>) => void;

  constructor(private readonly signal: AbortSignal | undefined) {
    if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
      throw new TypeError('the signal must be an AbortSignal, such as controller.signal');
    }
    signal?.throwIfAborted();
    this.ended = new Promise((resolve) => (this.settle = resolve));
    const abort = (): void => void this.end('closed');
    signal?.addEventListener('abort', abort);
    this.onEnd(() => signal?.removeEventListener('abort', abort));
  }

  /** Clean-ups start at once, the latest first. What they return is awaited. */
  onEnd(cleanUp: () => unknown): void {
    this.cleanUps.unshift(cleanUp);
  }

  endOnExit(): void {
    if (holders.size === 0) process.on('exit', endAll);
    holders.add(this);
    this.onEnd(() => holders.delete(this) && holders.size === 0 && process.off('exit', endAll));
  }

  end(reason: EndReason): Promise<void> {
    return this.finish(() => reason);
  }

  fail(error: unknown): void {
    void this.finish(() => {
      throw error;
    });
  }

  /** If `start` fails or is aborted, all that it made is undone. */
  async starting(start: () => unknown): Promise<void> {
    try {
      await start();
      this.signal?.throwIfAborted();
    } catch (error) {
      await this.end('closed');
      throw error;
    }
  }

  handle(close = (): Promise<void> => this.end('closed')): Handle {
    return { close, [Symbol.asyncDispose]: close, [Symbol.dispose]: () => void close() };
  }

  private finish(outcome: () => EndReason): Promise<void> {
    if (this.isOver) return this.finished;
    this.isOver = true;
    this.finished = Promise.all(this.cleanUps.splice(0).map((cleanUp) => cleanUp())).then(() => undefined);
    this.settle(this.finished.then(outcome));
    return this.finished;
  }
}
