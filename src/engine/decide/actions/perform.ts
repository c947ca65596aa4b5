import type { ActionContext } from './context.js';
import type { Press } from '../state/press.js';
import type { Action } from '../../core/profile.js';
import { holdAxis } from './axis.js';
import { holdKeys } from './keys.js';
import { changeLayer } from './layer.js';
import { changeLayout } from './layout.js';
import { playMacro } from './macro.js';
import { shapePointer, startMove } from './move.js';
import { runCommands } from './run.js';
import { startTapHold } from './tap-hold.js';
import { countTaps } from './taps.js';
import { typeText } from './text.js';

type Performer<A> = (action: A, press: Press, context: ActionContext) => void;

// A table and not a switch: V8 would throw its compiled code away at the first action of each type.
const PERFORMERS: { [A in Action as A['type']]: Performer<A> } = {
  keys: holdKeys,
  axis: holdAxis,
  tapHold: startTapHold,
  layer: changeLayer,
  layout: changeLayout,
  taps: countTaps,
  macro: playMacro,
  text: typeText,
  run: runCommands,
  move: startMove,
  pointer: shapePointer,
  script: (action, press, context) => context.callScript(action, press),
  oneShot: (action, press, context) => context.startOneShot(action, press),
  latch: (action, press, context) => context.toggleLatch(action, press),
  all({ actions }, press, context) {
    press.keepsModifiers = true;
    for (const part of actions) perform(part, press, context);
  },
  capsWord(action, press, context) {
    context.noteKey(press);
    context.typing.toggleCapsWord(action, press.time);
  },
  control({ command }, press, context) {
    context.noteKey(press);
    if (command === 'pause') context.togglePause(press);
    else context.effect({ type: command });
  },
};

/** Starts an action. Whatever must be undone later, the action records on `press`. */
export function perform(action: Action, press: Press, context: ActionContext): void {
  // An earlier part of the action may have ended the press, and then nothing would undo this one.
  if (!press.isHeld) return;
  (PERFORMERS[action.type] as Performer<Action>)(action, press, context);
  // A one-shot that it set off may have paused everything half way.
  if (!press.isHeld) press.end(true);
}
