import { isWheel } from '../../keys/codes.js';
import type { Engine } from '../engine.js';
import type { Press } from '../press.js';
import type { KeysAction } from '../core/profile.js';

export function holdKeys({ codes, onlyModifiers }: KeysAction, press: Press, engine: Engine): void {
  const { source } = press;
  if (!onlyModifiers) engine.noteKey(press);
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    // The Alt of Alt+Left is part of a shortcut. Only a key remapped to modifiers alone counts in chords.
    if (onlyModifiers) engine.modifiers.add(press, code, source.outputKey(code));
    else if (isWheel(code)) source.wheelPort(code).turnWheel(code);
    else press.holdKey(source.outputKey(code));
  }
}
