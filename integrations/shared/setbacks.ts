import { NotReady } from './desktop.js';

const FIRST_RETRY_MS = 100;
const LAST_RETRY_MS = 10_000;

interface Setback {
  since: number;
  gapMs: number;
  retryAt: number;
  isStarting: boolean;
  isLogged: boolean;
}

/** Remembers which sockets have failed, so that each gets one log line and ever rarer attempts. */
export class Setbacks {
  private readonly bySocket = new Map<string, Setback>();

  constructor(private readonly patienceMs: number) {}

  /** True if this failure is the one to log. */
  note(identity: string, error: Error): boolean {
    const now = performance.now();
    const before = this.bySocket.get(identity);
    const since = before?.since ?? now;
    const isStarting = error instanceof NotReady && now - since < this.patienceMs;
    const gapMs = Math.min(
      before === undefined ? FIRST_RETRY_MS : 2 * before.gapMs,
      isStarting ? 5 * FIRST_RETRY_MS : LAST_RETRY_MS,
    );
    this.bySocket.set(identity, {
      since,
      gapMs,
      retryAt: now + gapMs,
      isStarting,
      isLogged: before?.isLogged || !isStarting,
    });
    return !isStarting && !before?.isLogged;
  }

  waitMs(identity: string): number {
    return Math.max(0, (this.bySocket.get(identity)?.retryAt ?? 0) - performance.now());
  }

  isStarting(identity: string): boolean {
    return this.bySocket.get(identity)?.isStarting ?? false;
  }

  isLogged(identity: string): boolean {
    return this.bySocket.get(identity)?.isLogged ?? false;
  }

  forget(identity: string): void {
    this.bySocket.delete(identity);
  }

  keepOnly(identities: string[]): void {
    for (const identity of this.bySocket.keys()) if (!identities.includes(identity)) this.forget(identity);
  }
}
