import type { Engine } from '../engine.js';
import type { Press } from '../press.js';
import type { Action, TapHoldAction } from '../core/profile.js';
import { Decision, type Turn } from '../sequencer.js';
import { perform } from './perform.js';

export function startTapHold(action: TapHoldAction, press: Press, engine: Engine): void {
  const isTyping = action.idle > 0 && press.time - engine.lastKeyTime < action.idle;
  if (press.isTap || isTyping) perform(action.tap, press, engine);
  else engine.sequencer.open(new TapHoldDecision(engine, press, action));
}

class TapHoldDecision extends Decision {
  private readonly pressedSince: Turn[] = [];

  constructor(
    private readonly engine: Engine,
    press: Press,
    private readonly action: TapHoldAction,
  ) {
    super(press);
    if (action.timeout > 0) this.deadline = press.time + action.timeout;
  }

  observe(turn: Turn): void {
    const { action, press } = this;
    if (press.isCausedBy(turn.source, turn.control)) {
      if (turn.down) return;
      this.engine.sequencer.playNext(turn);
      this.choose(action.tap, press.time);
    } else if (turn.down) {
      this.pressedSince.push(turn);
      if (action.decide === 'press') this.choose(action.hold, turn.time);
    } else if (action.decide === 'release') {
      const isNested = this.pressedSince.some(
        ({ source, control }) => source === turn.source && control === turn.control,
      );
      if (isNested) this.choose(action.hold, turn.time);
    }
  }

  expire(): void {
    this.choose(this.action.onTimeout, this.deadline);
  }

  /** Timeouts nested in the chosen action count from `time`. */
  private choose(action: Action, time: number): void {
    this.engine.sequencer.close(this);
    this.press.time = time;
    perform(action, this.press, this.engine);
  }
}
