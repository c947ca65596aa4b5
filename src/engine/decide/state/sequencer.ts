import { isMouseButton } from '../../../keys/codes.js';
import { objectList, removeFrom } from '../../core/lists.js';
import type { Undo } from '../../core/undo.js';
import type { Press } from './press.js';
import type { BoundNode } from './bound-node.js';
import type { Clock, Timer } from '../../core/clock.js';

/** A press or release that waits its turn. */
export interface QueuedKey {
  node: BoundNode;
  control: number;
  down: boolean;
  time: number;
  /** It went out already, as an axis, and is here only so that decisions and modifiers learn of it. */
  hasPassed: boolean;
  /** The last decision that it was shown to. */
  seenBy: Decision | null;
}

interface Task {
  time: number;
  run: () => void;
}

/** A press whose meaning depends on what comes next: tap or hold, which combo, how many taps. */
export abstract class Decision implements Undo {
  deadline = Infinity;

  constructor(
    protected readonly sequencer: Sequencer,
    readonly press: Press,
  ) {}

  undo(): void {
    this.sequencer.drop(this);
  }

  /** Shown each later event once, in order. It calls `Sequencer.close` when it knows. */
  abstract observe(queued: QueuedKey): void;
  /** The deadline came first. It must close. */
  abstract expire(): void;

  /** A click waits behind it, and the pointer is moving on. It must close. */
  abstract hurry(time: number): void;

  /** A finger was on a touchpad from `since` until `time`, which the desktop may take for a click. */
  touched?(since: number, time: number): void;

  /** Whether the pointer's motion should hurry it. */
  awaitsMotion?(): boolean;
}

/**
 * Keeps keys in order across all devices. With nothing undecided an event goes straight through;
 * otherwise it waits, and is replayed with its own time, so that a late wake-up changes no outcome.
 */
export class Sequencer {
  isWaiting = false;
  private readonly decisions = objectList<Decision>();
  private queue = objectList<QueuedKey | Task>();
  private readonly timer: Timer;
  private isPumping = false;

  constructor(
    private readonly clock: Clock,
    private readonly dispatcher: { dispatch: Sequencer['submit'] },
  ) {
    this.timer = clock.create((at) => this.pump(at));
  }

  submit(node: BoundNode, control: number, down: boolean, time: number, hasPassed: boolean): void {
    if (!this.isWaiting) return this.dispatcher.dispatch(node, control, down, time, hasPassed);
    this.queue.push({ node, control, down, time, hasPassed, seenBy: null });
    this.pump(time);
  }

  /** A timer that lets keys pressed before its deadline go first. */
  createTimer(run: () => void): Timer {
    return this.clock.create((time) => {
      if (this.isWaiting) this.queue.push({ time, run });
      else run();
    });
  }

  open(decision: Decision): void {
    this.decisions.push(decision);
    this.isWaiting = true;
    decision.press.influence++;
    decision.press.record(decision);
    this.timer.set(this.decisions[0].deadline);
  }

  close(decision: Decision): void {
    this.drop(decision);
    decision.press.influence--;
  }

  drop(decision: Decision): void {
    removeFrom(this.decisions, decision);
  }

  /** The event belongs to the decision, and is not replayed. */
  consume(queued: QueuedKey): void {
    removeFrom(this.queue, queued);
  }

  /** A tap is over before the keys that waited for it are replayed. */
  playNext(queued: QueuedKey): void {
    const { queue } = this;
    for (let i = queue.indexOf(queued); i > 0; i--) queue[i] = queue[i - 1];
    queue[0] = queued;
  }

  /** Plays an event that was consumed after all, and first. */
  putBack(queued: QueuedKey): void {
    this.queue.unshift(queued);
  }

  forget(node: BoundNode): void {
    this.queue = this.queue.filter((item) => !('node' in item) || item.node !== node);
  }

  /** Motion never waits, so a click that does must go first, or it would land elsewhere. True if there was one. */
  playClicks(time: number): boolean {
    const isClickWaiting = (): boolean => this.queue.some((item) => 'node' in item && isMouseButton(item.control));
    if (!isClickWaiting()) return false;
    while (this.decisions.length > 0 && isClickWaiting()) {
      this.decisions[0].hurry(time);
      this.pump(time);
    }
    return true;
  }

  /** Call it before the motion is dealt with, since a hold that begins now may change what it does. */
  pointerMoves(time: number): void {
    while (this.isWaiting && !this.isPumping && this.decisions[0]?.awaitsMotion?.() === true) {
      this.decisions[0].hurry(time);
      this.pump(time);
    }
  }

  touched(since: number, time: number): void {
    if (this.decisions.length === 0) return;
    this.decisions[0].touched?.(since, time);
    this.pump(time);
  }

  /** Plays all that can be played by `time`. */
  pump(time: number): void {
    if (this.isPumping) return;
    this.isPumping = true;
    while (this.step(time));
    this.isPumping = false;
    this.isWaiting = this.decisions.length > 0;
    this.timer.set(this.isWaiting ? this.decisions[0].deadline : Infinity);
  }

  private step(time: number): boolean {
    if (this.decisions.length === 0) {
      const next = this.queue.shift();
      if (next !== undefined) this.play(next);
      return next !== undefined;
    }

    const decision = this.decisions[0];
    const queued = this.firstUnseenBy(decision);
    if ((queued?.time ?? time) >= decision.deadline) {
      decision.expire();
    } else if (queued === undefined) {
      return false;
    } else if (this.canOvertake(queued)) {
      this.consume(queued);
      this.play(queued);
    } else {
      queued.seenBy = decision;
      decision.observe(queued);
    }
    return true;
  }

  private firstUnseenBy(decision: Decision): QueuedKey | undefined {
    for (let i = 0; i < this.queue.length; i++) {
      const item = this.queue[i];
      if ('node' in item && item.seenBy !== decision) return item;
    }
    return undefined;
  }

  /** An ordinary key that is already down goes up at once; kept waiting, it would start to repeat. */
  private canOvertake(queued: QueuedKey): boolean {
    if (queued.down) return false;
    const press = queued.node.heldPress(queued.control);
    if (press === null || press.influence > 0) return false;
    return (
      this.queue.find((item) => 'node' in item && item.node === queued.node && item.control === queued.control) ===
      queued
    );
  }

  private play(item: QueuedKey | Task): void {
    if ('run' in item) item.run();
    else this.dispatcher.dispatch(item.node, item.control, item.down, item.time, item.hasPassed);
  }
}
