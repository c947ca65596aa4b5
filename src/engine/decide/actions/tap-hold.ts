import type { ActionContext } from './context.js';
import type { Press } from '../state/press.js';
import type { Action, TapHoldAction } from '../../core/profile.js';
import { Decision, type QueuedKey } from '../state/sequencer.js';

export function startTapHold(action: TapHoldAction, press: Press, context: ActionContext): void {
  const isTyping = action.idle > 0 && press.time - context.lastKeyTime < action.idle;
  if (press.isTap || isTyping) context.perform(action.tap, press);
  else context.sequencer.open(new TapHoldDecision(context, press, action));
}

class TapHoldDecision extends Decision {
  private readonly pressedSince: QueuedKey[] = [];

  constructor(
    private readonly context: ActionContext,
    press: Press,
    private readonly action: TapHoldAction,
  ) {
    super(press);
    if (action.timeout > 0) this.deadline = press.time + action.timeout;
  }

  observe(queued: QueuedKey): void {
    const { action, press } = this;
    if (press.isCausedBy(queued.node, queued.control)) {
      if (queued.down) return;
      this.context.sequencer.playNext(queued);
      this.choose(action.tap, press.time);
    } else if (queued.down) {
      this.pressedSince.push(queued);
      if (action.decide === 'press') this.choose(action.hold, queued.time);
    } else if (action.decide === 'release') {
      const isNested = this.pressedSince.some(
        ({ node, control }) => node === queued.node && control === queued.control,
      );
      if (isNested) this.choose(action.hold, queued.time);
    }
  }

  expire(): void {
    this.choose(this.action.onTimeout, this.deadline);
  }

  /** Timeouts nested in the chosen action count from `time`. */
  private choose(action: Action, time: number): void {
    this.context.sequencer.close(this);
    this.press.time = time;
    this.context.perform(action, this.press);
  }
}
