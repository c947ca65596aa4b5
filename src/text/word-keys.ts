import { codesBetween, KEY_BACKSPACE } from '../keys/codes.js';
import type { Keymap } from './keymap.js';

/** The keys of a word that is typed in capitals. */
export interface WordKeys {
  /** Shift makes capitals of these. */
  letters: number[];
  /** The key that gives `-`, and with Shift `_`. It is 0 if there is none. */
  minus: number;
  /** All that continue a word without Shift, and with it. */
  plain: number[];
  shifted: number[];
}

const KEY_DELETE = 111;
const KEYPAD_DIGITS = [...codesBetween(71, 73), ...codesBetween(75, 77), ...codesBetween(79, 82)];
const IN_A_WORD = /^[\p{L}\p{M}\p{Nd}_-]$/u;

export function wordKeys({ characters }: Keymap): WordKeys {
  const where = (test: (plain: string, shifted: string) => boolean): number[] =>
    [...characters].flatMap(([code, [plain, shifted]]) => (test(plain, shifted) ? [code] : []));
  const editing = [KEY_BACKSPACE, KEY_DELETE];
  return {
    letters: where((plain, shifted) => /\p{Ll}/u.test(plain) && /\p{Lu}/u.test(shifted)),
    minus: where((plain, shifted) => plain === '-' && shifted === '_')[0] ?? 0,
    plain: [...where((plain) => IN_A_WORD.test(plain)), ...editing, ...KEYPAD_DIGITS],
    shifted: [...where((_plain, shifted) => IN_A_WORD.test(shifted)), ...editing],
  };
}
