import type { Engine } from '../engine.js';
import type { Press } from '../press.js';
import type { TapsAction } from '../core/profile.js';
import { Decision, type Turn } from '../sequencer.js';
import { perform } from './perform.js';

export function countTaps(action: TapsAction, press: Press, engine: Engine): void {
  if (press.isTap || action.actions.length === 1) perform(action.actions[0], press, engine);
  else engine.sequencer.open(new TapsDecision(engine, press, action));
}

class TapsDecision extends Decision {
  private index = 0;
  /** The release that ended the latest tap, or null while the key is down. */
  private release: Turn | null = null;

  constructor(
    private readonly engine: Engine,
    press: Press,
    private readonly action: TapsAction,
  ) {
    super(press);
    this.restartClock();
  }

  observe(turn: Turn): void {
    const { press } = this;
    if (!press.isCausedBy(turn.source, turn.control) || turn.hasPassed) {
      if (turn.down) this.expire();
      return;
    }
    this.engine.sequencer.consume(turn);
    // A combo is counted by its first key alone.
    if (turn.control !== press.control) return;
    this.release = turn.down ? null : turn;
    if (!turn.down) return;
    press.time = turn.time;
    if (++this.index === this.action.actions.length - 1) this.expire();
    else this.restartClock();
  }

  expire(): void {
    const { engine } = this;
    engine.sequencer.close(this);
    if (this.release !== null) engine.sequencer.playNext(this.release);
    perform(this.action.actions[this.index], this.press, engine);
  }

  private restartClock(): void {
    const { timeouts } = this.action;
    this.deadline = this.press.time + timeouts[Math.min(this.index, timeouts.length - 1)];
  }
}
