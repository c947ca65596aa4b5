import { objectList } from '../../core/lists.js';
import { isKeyboardKey, isModifierKey, KEY_SPACE } from '../../../keys/codes.js';
import { isModifierOrLayer, type Action, type TapHoldAction } from '../../core/profile.js';
import { Press } from '../state/press.js';
import { Decision, type QueuedKey } from '../state/sequencer.js';
import type { ActionContext } from './context.js';

export function startTapHold(action: TapHoldAction, press: Press, context: ActionContext): void {
  const isTyping = action.idle > 0 && press.time - context.typing.lastLetterTime < action.idle;
  if (press.isTap || isTyping || (action.quickTap > 0 && isQuickTap(action, press, context)))
    tap(action, press, context);
  else context.sequencer.open(new TapHoldDecision(context, press, action));
}

/** Another key in between shows that the user was not asking for a repeat. */
function isQuickTap({ quickTap }: TapHoldAction, { node, control, time }: Press, context: ActionContext): boolean {
  const key = node.pressFor(control);
  return context.previousKey === key && time - key.tapEndTime < quickTap;
}

function tap(action: TapHoldAction, press: Press, context: ActionContext): void {
  if (action.quickTap > 0) press.onEnd(() => (press.node.pressFor(press.control).tapEndTime = context.keyTime));
  context.perform(action.tap, press);
}

class TapHoldDecision extends Decision {
  /** The later keys whose release makes it a hold. */
  private readonly nested = objectList<QueuedKey>();
  /** Tap-hold keys of the same hand. The release of one shows that it was no modifier, and makes this a tap. */
  private neighbours: QueuedKey[] | null = null;
  /** Holds an eager hold's modifiers until the decision. */
  private readonly early: Press | null = null;

  constructor(
    private readonly context: ActionContext,
    press: Press,
    private readonly action: TapHoldAction,
  ) {
    super(context.sequencer, press);
    if (action.timeout > 0) this.deadline = press.time + action.timeout;
    if (!action.isEager) return;
    const early = (this.early = Press.hold(press.node, press.control, press.time));
    press.onEnd(() => early.end(true));
    context.perform(action.hold, early);
  }

  observe(queued: QueuedKey): void {
    const { action, press } = this;
    if (press.isCausedBy(queued.node, queued.control)) {
      if (queued.down) return;
      this.context.sequencer.playNext(queued);
      this.chooseTap();
    } else if (queued.down) {
      if (action.needsOtherHand && this.isSameHand(queued) && this.meetNeighbour(queued)) return;
      if (action.decide === 'press') this.choose(action.hold, queued.time);
      else this.nested.push(queued);
    } else if (this.neighbours !== null && hasKey(this.neighbours, queued)) {
      this.chooseTap();
    } else if (action.decide === 'release' && hasKey(this.nested, queued)) {
      this.choose(action.hold, queued.time);
    }
  }

  expire(): void {
    this.choose(this.action.onTimeout, this.deadline);
  }

  hurry(time: number): void {
    this.choose(this.action.hold, time);
  }

  override touched(since: number, time: number): void {
    if (this.early !== null && since >= this.press.time) this.hurry(time);
  }

  override awaitsMotion(): boolean {
    return this.action.holdsPointer;
  }

  private isSameHand({ control }: QueuedKey): boolean {
    const { leftHand } = this.press.node.settings;
    const handOf = (code: number): string | null =>
      leftHand.includes(code) ? 'left' : isKeyboardKey(code) && code !== KEY_SPACE ? 'right' : null;
    return handOf(control) !== null && handOf(control) === handOf(this.press.control);
  }

  /** False if the key is a modifier or a layer, to which hands make no difference. */
  private meetNeighbour(queued: QueuedKey): boolean {
    const other = this.context.actionFor(queued.node, queued.control);
    if (other === null ? isModifierKey(queued.control) : other.type === 'oneShot' || isModifierOrLayer(other))
      return false;
    if (other?.type !== 'tapHold') {
      this.chooseTap();
      return true;
    }
    (this.neighbours ??= []).push(queued);
    // Until its own timeout, it may yet turn out to be a letter.
    this.deadline = Math.max(this.deadline, queued.time + other.timeout);
    return true;
  }

  private chooseTap(): void {
    this.context.sequencer.close(this);
    this.early?.end(true);
    tap(this.action, this.press, this.context);
  }

  /** Timeouts nested in the chosen action count from `time`. */
  private choose(action: Action, time: number): void {
    const { context, press, early } = this;
    context.sequencer.close(this);
    press.time = time;
    if (action !== this.action.hold) early?.end(true);
    context.perform(action, press);
    early?.end(true);
  }
}

function hasKey(keys: readonly QueuedKey[], { node, control }: QueuedKey): boolean {
  for (let i = 0; i < keys.length; i++) if (keys[i].node === node && keys[i].control === control) return true;
  return false;
}
