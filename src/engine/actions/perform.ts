import type { Engine } from '../engine.js';
import type { Press } from '../press.js';
import type { Action } from '../core/profile.js';
import { holdKeys } from './keys.js';
import { changeLayer } from './layer.js';
import { playMacro } from './macro.js';
import { runCommands } from './run.js';
import { startTapHold } from './tap-hold.js';
import { countTaps } from './taps.js';
import { typeText } from './text.js';

/** Starts an action. Whatever must be undone later, the action records on `press`. */
export function perform(action: Action, press: Press, engine: Engine): void {
  // An earlier part of the action may have ended the press, and then nothing would undo this one.
  if (!press.isHeld) return;
  switch (action.type) {
    case 'keys':
      return holdKeys(action, press, engine);
    case 'tapHold':
      return startTapHold(action, press, engine);
    case 'layer':
      return changeLayer(action, press, engine);
    case 'taps':
      return countTaps(action, press, engine);
    case 'macro':
      return playMacro(action, press, engine);
    case 'text':
      return typeText(action, press, engine);
    case 'run':
      return runCommands(action, press, engine);
    case 'script':
      return engine.scripts.trigger(action, press);
    case 'oneShot':
      return engine.oneShots.start(action, press);
    case 'all':
      return action.actions.forEach((part) => perform(part, press, engine));
    case 'move':
      engine.noteKey(press);
      return engine.motion.startMove(action, press);
    case 'layout':
      engine.noteKey(press);
      return press.source.unit.pickLayout(action.pick, press.source);
    case 'control':
      engine.noteKey(press);
      return action.command === 'pause'
        ? engine.changePause(!engine.isPaused, press)
        : engine.sink.effect({ type: action.command });
    default:
      return action satisfies never;
  }
}
