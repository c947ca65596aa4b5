import { isWheel } from '../../../keys/codes.js';
import type { ActionContext } from './context.js';
import type { Press } from '../state/press.js';
import type { KeysAction } from '../../core/profile.js';

export function holdKeys({ codes, onlyModifiers }: KeysAction, press: Press, context: ActionContext): void {
  const { node } = press;
  if (!onlyModifiers) context.noteKey(press);
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    // The Alt of Alt+Left is part of a shortcut. Only a key remapped to modifiers alone counts in chords.
    if (onlyModifiers) context.modifiers.add(press, code, node.outputs.key(code));
    else if (isWheel(code)) node.outputs.turnWheel(code);
    else press.holdKey(node.outputs.key(code));
  }
}
