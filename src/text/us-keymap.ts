import { KEY_CAPSLOCK, KEY_LEFTCTRL, KEY_LEFTSHIFT } from '../keys/codes.js';
import type { Keymap, ModifierRoles, Stroke } from './keymap.js';

/** Runs of keys with consecutive codes: the first code, the plain characters and the shifted ones. */
const ROWS: [number, string, string][] = [
  [2, '1234567890-=', '!@#$%^&*()_+'],
  [15, '\tqwertyuiop[]\r', '\tQWERTYUIOP{}\r'],
  [30, "asdfghjkl;'`", 'ASDFGHJKL:"~'],
  [43, '\\zxcvbnm,./', '|ZXCVBNM<>?'],
  [57, ' ', ' '],
];

export const US_ROLES: ModifierRoles = { menuMask: KEY_LEFTCTRL, hasAltGr: false };

/** For a system without libxkbcommon. Code points stand in for keysyms. */
export function usKeymap(): Keymap {
  const strokes = new Map<number, Stroke>();
  const capsLockStrokes = new Map<number, Stroke>();
  const keysyms = new Map<string, number>();
  const characters: Keymap['characters'] = new Map();
  const add = (character: string, stroke: Stroke, capsLockStroke: Stroke): void => {
    const keysym = character.charCodeAt(0);
    keysyms.set(character, keysym);
    strokes.set(keysym, stroke);
    capsLockStrokes.set(keysym, capsLockStroke);
  };
  for (const [firstCode, plain, shifted] of ROWS) {
    for (const [index, character] of [...plain].entries()) {
      const [bare, withShift] = [[firstCode + index], [KEY_LEFTSHIFT, firstCode + index]];
      const isLetter = /[a-z]/.test(character);
      characters.set(firstCode + index, [character, shifted[index]]);
      add(shifted[index], withShift, isLetter ? bare : withShift);
      add(character, bare, isLetter ? withShift : bare);
    }
  }
  return {
    strokes,
    capsLockStrokes,
    keysyms,
    controlShift: [KEY_LEFTCTRL, KEY_LEFTSHIFT],
    capsLockToggle: [KEY_CAPSLOCK],
    characters,
    roles: US_ROLES,
  };
}
