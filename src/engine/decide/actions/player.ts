import { objectList, removeFrom } from '../../core/lists.js';
import { DEFAULT_DELAY } from '../../core/profile.js';
import type { Press } from '../state/press.js';
import type { BoundNode } from '../state/bound-node.js';
import type { Clock, Timer } from '../../core/clock.js';

/** A key held on a macro must not pile up minutes of typing. */
const MOST_PLAYBACKS = 64;
/** A long text must not hold a key back. */
const MOST_HURRIED_STEPS = 64;

/** Yields the milliseconds to wait, or Infinity to wait until it is woken. Its `finally` blocks clean up on a cancel. */
export type Steps = Generator<number, void, void>;

export class Playback {
  isCancelled = false;
  isStepping = false;
  /** It waits only so that its keys do not come all at once. */
  canHurry = false;
  private hasStarted = false;
  private readonly timer: Timer;
  private readonly steps: Steps;

  constructor(
    private readonly player: Player,
    readonly press: Press,
    readonly lane: unknown,
    script: (playback: Playback) => Steps,
  ) {
    this.timer = player.clock.create(() => this.step());
    this.steps = script(this);
  }

  start(): void {
    if (!this.hasStarted) this.step();
  }

  /** Yield this for the delay between two steps. One that is longer than the default was asked for, and is kept. */
  between(delay: number): number {
    this.canHurry = delay <= DEFAULT_DELAY;
    return delay;
  }

  /** Cuts a wait short, on the next turn of the timers. */
  wake(): void {
    if (!this.hasStarted || this.isCancelled) return;
    this.canHurry = true;
    this.timer.set(this.player.clock.now);
  }

  cancel(): void {
    this.isCancelled = true;
    if (!this.isStepping) this.finish();
  }

  step(): void {
    this.hasStarted = true;
    this.canHurry = false;
    this.isStepping = true;
    const next = this.steps.next();
    this.isStepping = false;
    if (next.done || this.isCancelled) this.finish();
    else this.timer.set(this.player.clock.now + next.value);
  }

  private finish(): void {
    this.timer.cancel();
    this.steps.return();
    this.isCancelled = true;
    this.player.finished(this);
  }
}

/** Plays macros and texts a step at a time, so that other input is never blocked. */
export class Player {
  private readonly playbacks = objectList<Playback>();
  private readonly waiters = new Map<Press, Playback>();

  constructor(readonly clock: Clock) {}

  get any(): boolean {
    return this.playbacks.length > 0;
  }

  /** Playbacks of one lane take turns: pressing a macro twice types it twice, not interleaved. */
  play(press: Press, lane: unknown, script: (playback: Playback) => Steps): Playback | null {
    if (this.playbacks.length >= MOST_PLAYBACKS) return null;
    const playback = new Playback(this, press, lane, script);
    const isFree = !this.playbacks.some((other) => other.lane === lane);
    this.playbacks.push(playback);
    press.playing++;
    if (isFree) playback.start();
    return playback;
  }

  /** Finishes typing what earlier keys began, so that the next key of a roll does not land inside it. */
  hurry(): void {
    for (let steps = 0; steps < MOST_HURRIED_STEPS; steps++) {
      const playback = this.playbacks.find(
        ({ canHurry, isStepping, press }) => canHurry && !isStepping && press.isTyped,
      );
      if (playback === undefined) return;
      playback.step();
    }
  }

  /** Waits until what `tap` started has played out. */
  *finishOf(tap: Press, waiter: Playback): Steps {
    this.waiters.set(tap, waiter);
    try {
      while (tap.playing > 0) yield Infinity;
    } finally {
      this.waiters.delete(tap);
    }
  }

  finished(playback: Playback): void {
    if (!removeFrom(this.playbacks, playback)) return;
    if (--playback.press.playing === 0) this.waiters.get(playback.press)?.wake();
    const next = this.playbacks.find((other) => other.lane === playback.lane);
    if (next !== undefined) this.clock.soon(() => next.isCancelled || next.start());
  }

  cancel(node: BoundNode): void {
    for (const playback of [...this.playbacks]) if (playback.press.node === node) playback.cancel();
  }

  /** Spares a macro that is itself the cause. */
  cancelWaiting(): void {
    for (const playback of [...this.playbacks]) if (!playback.isStepping) playback.cancel();
  }
}
