import type { Engine } from './engine.js';
import { removeFrom } from './core/lists.js';
import type { Press } from './press.js';
import type { Source } from './source.js';
import type { Timer } from './core/timers.js';

/** A press or release that waits its turn. */
export interface Turn {
  source: Source;
  control: number;
  down: boolean;
  time: number;
  /** It went out already, as an axis, and is here only so that decisions and modifiers learn of it. */
  hasPassed: boolean;
}

interface Task {
  time: number;
  run: () => void;
}

/** A press whose meaning depends on what comes next: tap or hold, which combo, how many taps. */
export abstract class Decision {
  deadline = Infinity;
  readonly seen = new WeakSet<Turn>();

  constructor(readonly press: Press) {}

  /** Shown each later event once, in order. It calls `Sequencer.close` when it knows. */
  abstract observe(turn: Turn): void;
  /** The deadline came first. It must close. */
  abstract expire(): void;
}

/**
 * Keeps keys in order across all devices. With nothing undecided an event goes straight through;
 * otherwise it waits, and is replayed with its own time, so that a late wake-up changes no outcome.
 */
export class Sequencer {
  isWaiting = false;
  private readonly decisions: Decision[] = [];
  private queue: (Turn | Task)[] = [];
  private readonly timer: Timer;
  private isPumping = false;

  constructor(private readonly engine: Engine) {
    this.timer = engine.timers.create((at) => this.pump(at));
  }

  submit(source: Source, control: number, down: boolean, time: number, hasPassed: boolean): void {
    if (!this.isWaiting) return this.engine.dispatcher.dispatch(source, control, down, time, hasPassed);
    this.queue.push({ source, control, down, time, hasPassed });
    this.pump(time);
  }

  /** A timer that lets keys pressed before its deadline go first. */
  createTimer(run: () => void): Timer {
    return this.engine.timers.create((time) => {
      if (this.isWaiting) this.queue.push({ time, run });
      else run();
    });
  }

  open(decision: Decision): void {
    this.decisions.push(decision);
    this.isWaiting = true;
    decision.press.influence++;
    decision.press.onEnd(() => removeFrom(this.decisions, decision));
    this.timer.set(this.decisions[0].deadline);
  }

  close(decision: Decision): void {
    removeFrom(this.decisions, decision);
    decision.press.influence--;
  }

  /** The event belongs to the decision, and is not replayed. */
  consume(turn: Turn): void {
    removeFrom(this.queue, turn);
  }

  /** A tap is over before the keys that waited for it are replayed. */
  playNext(turn: Turn): void {
    removeFrom(this.queue, turn);
    this.queue.unshift(turn);
  }

  forget(source: Source): void {
    this.queue = this.queue.filter((item) => !('source' in item) || item.source !== source);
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
    const turn = this.queue.find((item): item is Turn => 'source' in item && !decision.seen.has(item));
    if ((turn?.time ?? time) >= decision.deadline) {
      decision.expire();
    } else if (turn === undefined) {
      return false;
    } else if (this.canOvertake(turn)) {
      this.consume(turn);
      this.play(turn);
    } else {
      decision.seen.add(turn);
      decision.observe(turn);
    }
    return true;
  }

  /** An ordinary key that is already down goes up at once; kept waiting, it would start to repeat. */
  private canOvertake(turn: Turn): boolean {
    if (turn.down) return false;
    const press = turn.source.heldPress(turn.control);
    if (press === null || press.influence > 0) return false;
    return (
      this.queue.find((item) => 'source' in item && item.source === turn.source && item.control === turn.control) ===
      turn
    );
  }

  private play(item: Turn | Task): void {
    if ('run' in item) item.run();
    else this.engine.dispatcher.dispatch(item.source, item.control, item.down, item.time, item.hasPassed);
  }
}
