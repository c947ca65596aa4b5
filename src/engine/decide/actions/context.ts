import type { SessionState } from '../../../common/session-state.js';
import type { Clock } from '../../core/clock.js';
import type { Action, LayoutPick, OneShotAction, ScriptAction } from '../../core/profile.js';
import type { Effect } from '../../core/sink.js';
import type { Motion } from '../../emit/motion.js';
import type { BoundNode } from '../state/bound-node.js';
import type { Modifiers } from '../state/modifiers.js';
import type { Press } from '../state/press.js';
import type { Sequencer } from '../state/sequencer.js';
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
  readonly isCapsLockOn: boolean;
  readonly lastKeyTime: number;
  /** The kernel's time of the key being played, which is behind the clock when the key had to wait. */
  readonly keyTime: number;

  perform(action: Action, press: Press): void;
  /** `press` does something real, unlike a modifier or a held layer. */
  noteKey(press: Press): void;
  effect(effect: Effect): void;
  startOneShot(action: OneShotAction, press: Press): void;
  /** Whether a command or a script may start now. */
  mayStart(action: { whileLocked: boolean }): boolean;
  callScript(action: ScriptAction, press: Press): void;
  pickLayout(pick: LayoutPick, node: BoundNode): void;
  togglePause(cause: Press): void;
}
