import { objectList } from '../../core/lists.js';
import type { ActionContext } from './context.js';
import { Press } from '../state/press.js';
import { isModifierOrLayer, type Action, type OneShotAction } from '../../core/profile.js';
import type { BoundNode } from '../state/bound-node.js';
import type { Timer } from '../../core/clock.js';

const has = (action: Action, type: Action['type']): boolean =>
  action.type === 'all' ? action.actions.some((part) => has(part, type)) : action.type === type;

class OneShot {
  /** Its own key is down; then it waits for the next key; then that key is down; then it is over. */
  state: 'held' | 'armed' | 'spent' | 'finished' = 'held';
  wasUsedWhileHeld = false;
  /** Modifiers and layers apply from the start, since they decide what the next key means. Anything else waits for that key. */
  readonly isContext: boolean;
  readonly holdsKeys: boolean;
  readonly holdsLayer: boolean;
  timer: Timer | null = null;
  private inner: Press | null = null;

  constructor(
    private readonly context: ActionContext,
    readonly action: OneShotAction,
    readonly node: BoundNode,
    readonly control: number,
  ) {
    this.holdsKeys = has(action.action, 'keys');
    this.holdsLayer = has(action.action, 'layer');
    this.isContext = isModifierOrLayer(action.action);
  }

  engage(): void {
    // One-shots nest, so another may just have finished this one. Nothing would let go of it again.
    if (this.inner !== null || this.state === 'finished') return;
    this.inner = Press.tap(this.node, this.control, this.context.clock.now);
    this.inner.keepsModifiers = true;
    this.context.perform(this.action.action, this.inner);
  }

  disengage(cancelled: boolean): void {
    const { inner } = this;
    this.inner = null;
    inner?.end(cancelled);
  }
}

/** Actions that are held around the next key. */
export class OneShots {
  /** Replaced and never changed, since one can start or finish another while the list is being walked. */
  private shots = objectList<OneShot>();
  private isEngaging = false;

  constructor(private readonly context: ActionContext) {}

  get any(): boolean {
    return this.shots.length > 0;
  }

  start(action: OneShotAction, press: Press): void {
    const previous = this.shots.find((shot) => shot.action === action && shot.node === press.node);
    const shot = new OneShot(this.context, action, press.node, press.control);
    this.shots = [...this.shots, shot];
    if (shot.isContext) shot.engage();
    if (previous !== undefined) this.finish(previous, true);
    press.influence++;
    press.onEnd((cancelled) =>
      cancelled || shot.wasUsedWhileHeld ? this.finish(shot, cancelled) : this.arm(shot, press),
    );
  }

  /** In a roll, the second key must not get the first one's sticky Shift. */
  beforePress(): void {
    for (const shot of this.shots) {
      if (shot.state === 'spent') this.finish(shot, false);
      else if (shot.isContext) shot.engage();
    }
  }

  /** With no timeout to end it, a waiting modifier is lifted until the next press: no key stays down for ever. */
  afterRelease(): void {
    for (const shot of this.shots) {
      if (shot.state === 'armed' && shot.isContext && shot.holdsKeys && shot.timer === null) shot.disengage(true);
    }
  }

  /** A layer whose key is still down is being held, not tapped, even if only a modifier is pressed in it. */
  useHeldLayers(): void {
    for (const shot of this.shots) if (shot.state === 'held' && shot.holdsLayer) shot.wasUsedWhileHeld = true;
  }

  /** `press` is about to do something real, so it is "the next key". */
  spendOn(press: Press): void {
    if (this.shots.length === 0 || this.isEngaging) return;
    this.isEngaging = true;
    for (const shot of this.shots) {
      if (shot.state === 'spent' || shot.state === 'finished') continue;
      if (shot.state === 'held') {
        shot.wasUsedWhileHeld = true;
      } else {
        shot.state = 'spent';
        shot.timer?.cancel();
        press.onEnd((cancelled) => this.finish(shot, cancelled));
      }
      shot.engage();
    }
    this.isEngaging = false;
  }

  /** Those of one device, or all. */
  cancel(node?: BoundNode): void {
    for (const shot of this.shots) if (node === undefined || shot.node === node) this.finish(shot, true);
  }

  private arm(shot: OneShot, press: Press): void {
    if (shot.state === 'finished') return;
    shot.state = 'armed';
    if (shot.action.timeout === 0) return this.afterRelease();
    shot.timer = this.context.sequencer.createTimer(() => this.expire(shot));
    shot.timer.set((press.isTap ? this.context.clock.now : this.context.keyTime) + shot.action.timeout);
  }

  private expire(shot: OneShot): void {
    if (shot.state !== 'armed') return;
    this.finish(shot, true);
    if (shot.action.onTimeout === null) return;
    const tap = Press.tap(shot.node, shot.control, this.context.clock.now);
    this.context.perform(shot.action.onTimeout, tap);
    tap.end(false);
  }

  private finish(shot: OneShot, cancelled: boolean): void {
    shot.state = 'finished';
    this.shots = this.shots.filter((other) => other !== shot);
    shot.timer?.cancel();
    shot.disengage(cancelled);
  }
}
