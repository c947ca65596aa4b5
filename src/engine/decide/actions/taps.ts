import type { ActionContext } from './context.js';
import type { Press } from '../state/press.js';
import type { TapsAction } from '../../core/profile.js';
import { Decision, type QueuedKey } from '../state/sequencer.js';

export function countTaps(action: TapsAction, press: Press, context: ActionContext): void {
  if (press.isTap || action.actions.length === 1) context.perform(action.actions[0], press);
  else context.sequencer.open(new TapsDecision(context, press, action));
}

class TapsDecision extends Decision {
  private index = 0;
  /** The release that ended the latest tap, or null while the key is down. */
  private release: QueuedKey | null = null;

  constructor(
    private readonly context: ActionContext,
    press: Press,
    private readonly action: TapsAction,
  ) {
    super(context.sequencer, press);
    this.restartClock();
  }

  observe(queued: QueuedKey): void {
    const { press } = this;
    if (!press.isCausedBy(queued.node, queued.control) || queued.hasPassed) {
      if (queued.down) this.expire();
      return;
    }
    this.context.sequencer.consume(queued);
    // A combo is counted by its first key alone.
    if (queued.control !== press.control) return;
    this.release = queued.down ? null : queued;
    if (!queued.down) return;
    press.time = queued.time;
    if (++this.index === this.action.actions.length - 1) this.expire();
    else this.restartClock();
  }

  hurry(): void {
    this.expire();
  }

  expire(): void {
    const { context } = this;
    context.sequencer.close(this);
    if (this.release !== null) context.sequencer.putBack(this.release);
    context.perform(this.action.actions[this.index], this.press);
  }

  private restartClock(): void {
    const { timeouts } = this.action;
    this.deadline = this.press.time + timeouts[Math.min(this.index, timeouts.length - 1)];
  }
}
