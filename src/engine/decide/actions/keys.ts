import { isModifierKey, isWheel } from '../../../keys/codes.js';
import type { KeysAction } from '../../core/profile.js';
import type { Press } from '../state/press.js';
import type { ActionContext } from './context.js';

export function holdKeys({ codes, onlyModifiers }: KeysAction, press: Press, context: ActionContext): void {
  const { outputs } = press.node;
  if (!onlyModifiers) context.noteKey(press);
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    if (!isModifierKey(code)) {
      context.typing.beforeKey(press, code);
      if (isWheel(code)) outputs.turnWheel(code);
      else press.holdKey(outputs.key(code));
    } else if (onlyModifiers) {
      context.modifiers.add(press, code, outputs.key(code));
    } else {
      // The Alt of Alt+Left is part of a shortcut. Only a key remapped to modifiers alone counts in chords.
      context.typing.holdModifier(press, outputs.key(code));
    }
  }
}
