import type { ActionContext } from './context.js';
import type { Press } from '../state/press.js';
import type { Action } from '../../core/profile.js';
import { holdKeys } from './keys.js';
import { changeLayer } from './layer.js';
import { changeLayout } from './layout.js';
import { playMacro } from './macro.js';
import { startMove } from './move.js';
import { runCommands } from './run.js';
import { startTapHold } from './tap-hold.js';
import { countTaps } from './taps.js';
import { typeText } from './text.js';

/** Starts an action. Whatever must be undone later, the action records on `press`. */
export function perform(action: Action, press: Press, context: ActionContext): void {
  // An earlier part of the action may have ended the press, and then nothing would undo this one.
  if (!press.isHeld) return;
  switch (action.type) {
    case 'keys':
      return holdKeys(action, press, context);
    case 'tapHold':
      return startTapHold(action, press, context);
    case 'layer':
      return changeLayer(action, press, context);
    case 'taps':
      return countTaps(action, press, context);
    case 'macro':
      return playMacro(action, press, context);
    case 'text':
      return typeText(action, press, context);
    case 'run':
      return runCommands(action, press, context);
    case 'script':
      return context.callScript(action, press);
    case 'oneShot':
      return context.startOneShot(action, press);
    case 'all':
      press.keepsModifiers = true;
      return action.actions.forEach((part) => perform(part, press, context));
    case 'latch':
      return context.toggleLatch(action, press);
    case 'capsWord':
      context.noteKey(press);
      return context.typing.toggleCapsWord(action, press.time);
    case 'move':
      return startMove(action, press, context);
    case 'layout':
      return changeLayout(action, press, context);
    case 'control':
      context.noteKey(press);
      return action.command === 'pause' ? context.togglePause(press) : context.effect({ type: action.command });
    default:
      return action satisfies never;
  }
}
