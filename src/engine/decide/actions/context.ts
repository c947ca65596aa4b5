import type { SessionState } from '../../../common/session-state.js';
import type { Clock } from '../../core/clock.js';
import type { Action, LatchAction, LayoutPick, OneShotAction, ScriptAction } from '../../core/profile.js';
import type { Effect } from '../../core/sink.js';
import type { Motion } from '../../emit/motion.js';
import type { BoundNode } from '../state/bound-node.js';
import type { Modifiers } from '../state/modifiers.js';
import type { Press } from '../state/press.js';
import type { Sequencer } from '../state/sequencer.js';
import type { Typing } from '../state/typing.js';
import type { Player } from './player.js';

/** All that an action may do, besides holding keys and recording on its press what must be undone. */
export interface ActionContext {
  readonly clock: Clock;
  readonly modifiers: Modifiers;
  /** For actions whose meaning depends on what comes next. */
  readonly sequencer: Sequencer;
  /** For actions that play out over time. */
  readonly player: Player;
  readonly motion: Motion;
  readonly session: SessionState;
  readonly typing: Typing;
  readonly nodes: readonly BoundNode[];
  /** The key that was pressed before the one being played. */
  readonly previousKey: Press | null;
  /** The kernel's time of the key being played, which is behind the clock when the key had to wait. */
  readonly keyTime: number;

  perform(action: Action, press: Press): void;
  /** What a press of the control would do now, or null if it would pass. */
  actionFor(node: BoundNode, control: number): Action | null;
  /** `press` does something real, unlike a modifier or a held layer. */
  noteKey(press: Press): void;
  effect(effect: Effect): void;
  startOneShot(action: OneShotAction, press: Press): void;
  /** Whether a command or a script may start now. */
  mayStart(action: { whileLocked: boolean }): boolean;
  callScript(action: ScriptAction, press: Press): void;
  toggleLatch(action: LatchAction, press: Press): void;
  pickLayout(pick: LayoutPick, node: BoundNode): void;
  togglePause(cause: Press): void;
}
