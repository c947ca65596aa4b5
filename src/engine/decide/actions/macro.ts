import type { ActionContext } from './context.js';
import { Hiding } from '../state/modifiers.js';
import { Press } from '../state/press.js';
import type { Action, MacroAction } from '../../core/profile.js';
import type { Playback, Steps } from './player.js';

export function playMacro(action: MacroAction, press: Press, context: ActionContext): void {
  const macro = new Macro(action, press, context);
  press.onEnd((cancelled) => macro.released(cancelled));
  macro.playback = context.player.play(press, action, (playback) => macro.steps(playback));
}

class Macro {
  playback: Playback | null = null;
  private isHeld: boolean;
  private isWaitingOnKey = false;
  private hiding: Hiding | null = null;
  private readonly chord: Hiding | null;
  private readonly isChained: boolean;

  constructor(
    private readonly action: MacroAction,
    private readonly press: Press,
    private readonly context: ActionContext,
  ) {
    this.isHeld = !press.isTap;
    this.chord = press.hiding;
    this.isChained = press.isChained;
  }

  released(cancelled: boolean): void {
    this.isHeld = false;
    if (cancelled) this.playback?.cancel();
    else if (this.isWaitingOnKey) this.playback?.wake();
  }

  *steps(playback: Playback): Steps {
    const { action } = this;
    // The chord that started it stays hidden to the end, even if its last key goes up first.
    this.hiding = this.chord === null ? null : new Hiding(this.chord.hidden, null);
    try {
      yield* this.once(playback);
      while (action.repeat > 0 && (yield* this.staysHeldFor(action.repeat))) yield* this.once(playback);
      if (action.onRelease === null) return;
      yield* this.staysHeldFor(Infinity);
      yield* this.tap(action.onRelease, playback);
    } finally {
      this.hiding?.undo();
    }
  }

  private *once(playback: Playback): Steps {
    const { steps, delay, holdsLast } = this.action;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      if (playback.isCancelled) return;
      if (typeof step === 'number') {
        yield step;
        continue;
      }
      if (delay > 0 && index > 0 && typeof steps[index - 1] !== 'number') yield playback.between(delay);
      if (holdsLast && this.isHeld && index === steps.length - 1) {
        this.press.time = this.context.clock.now;
        this.context.perform(step, this.press);
      } else {
        yield* this.tap(step, playback);
      }
    }
  }

  private *tap(action: Action, playback: Playback): Steps {
    const tap = Press.tap(this.press.node, this.press.control, this.context.clock.now);
    this.hiding?.reassert();
    tap.hiding = this.hiding;
    tap.isChained = this.isChained;
    try {
      this.context.perform(action, tap);
      if (tap.playing > 0) yield* this.context.player.finishOf(tap, playback);
    } finally {
      tap.end(playback.isCancelled);
    }
  }

  private *staysHeldFor(time: number): Generator<number, boolean, void> {
    this.isWaitingOnKey = true;
    if (this.isHeld) yield time;
    this.isWaitingOnKey = false;
    return this.isHeld;
  }
}
