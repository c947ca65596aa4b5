import type { Socket } from 'node:net';
import type { SessionUser } from './user.js';
import { Frames, type Measure } from './frames.js';
import { connectUnix } from './unix-socket.js';

/** How long a desktop may take over an answer, or over the rest of a message. */
const DEADLINE_MS = 5000;

/** One attempt to follow a desktop. It owns the sockets and timers, and the first failure ends them all. */
export class Link {
  private readonly cleanups = new Set<(reason: Error) => void>();
  private reason: Error | undefined;

  constructor(readonly user: SessionUser) {}

  get isOpen(): boolean {
    return this.reason === undefined;
  }

  /** Cleanups run newest first, so each can still use what was set up before it. Returns a function that withdraws this one. */
  onClose(cleanup: (reason: Error) => void): () => void {
    if (this.reason !== undefined) cleanup(this.reason);
    else this.cleanups.add(cleanup);
    return () => void this.cleanups.delete(cleanup);
  }

  readonly close = (reason: unknown = new Error('the connection was given up')): void => {
    if (this.reason !== undefined) return;
    this.reason = reason instanceof Error ? reason : new Error(String(reason));
    for (const cleanup of [...this.cleanups].reverse()) cleanup(this.reason);
    this.cleanups.clear();
  };

  /** Wraps a callback so that what it throws ends the link instead of the process. */
  guarded<Arguments extends unknown[]>(callback: (...values: Arguments) => void): (...values: Arguments) => void {
    return (...values) => {
      try {
        if (this.isOpen) callback(...values);
      } catch (error) {
        this.close(error);
      }
    };
  }

  /** Returns a function that cancels the timer. */
  after(ms: number, callback: () => void): () => void {
    const timer = setTimeout(
      this.guarded(() => {
        withdraw();
        callback();
      }),
      ms,
    );
    const withdraw = this.onClose(() => clearTimeout(timer));
    return () => {
      clearTimeout(timer);
      withdraw();
    };
  }

  /** Waits for the desktop, but no longer than the deadline or the link. */
  answer<Value>(awaited: Promise<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      const cancel = this.after(DEADLINE_MS, () =>
        this.close(new Error(`it did not answer within ${DEADLINE_MS / 1000} s`)),
      );
      const withdraw = this.onClose(reject);
      void awaited.then(resolve, reject).finally(() => {
        cancel();
        withdraw();
      });
    });
  }

  /** Connects, and passes on each whole message. Unless `onEnd` is given, the desktop's hanging up ends the link. */
  open(path: string, measure: Measure, onFrame: (frame: Buffer) => void, onEnd?: () => void): Socket {
    const socket = connectUnix(path, this.user);
    const frames = new Frames(measure);
    let cancelStall: (() => void) | undefined;
    const hangUp = (): void => this.close(new Error('it closed the connection'));
    socket
      .on('error', hangUp)
      .on('end', this.guarded(onEnd ?? hangUp))
      .on(
        'close',
        this.onClose(() => socket.destroy()),
      );
    return socket.on(
      'data',
      this.guarded((chunk: Buffer) => {
        for (const frame of frames.push(chunk)) {
          cancelStall?.();
          cancelStall = undefined;
          if (socket.destroyed) return;
          onFrame(frame);
        }
        if (frames.isMidFrame)
          cancelStall ??= this.after(DEADLINE_MS, () => this.close(new Error('it stopped in the middle of a message')));
      }),
    );
  }

  /**
   * Makes a function that runs `work` and resolves when it is done, or has failed and ended the link. Calls during a run
   * share one more run, so a flood of events costs no memory.
   */
  coalesced(work: () => Promise<unknown>): () => Promise<void> {
    let running = Promise.resolve();
    let queued: Promise<void> | undefined;
    const run = async (): Promise<void> => {
      queued = undefined;
      if (this.isOpen) await work();
    };
    return () => (queued ??= running = running.then(run).catch(this.close));
  }
}
