// Keys as the importers handle them: each by its one short name, such as `a`, `leftctrl` or `BTN_LEFT`.
import { codesBetween, isModifierKey, isMouseButton, isWheel, KEY_COMPOSE, KEY_ESC } from '../../../keys/codes.js';
import { controlCode, controlName, keyCode, shortName } from '../../../keys/names.js';

export type Key = string;

export const MODIFIER_WORDS = ['ctrl', 'alt', 'shift', 'meta'];

export const keyOfCode = (code: number): Key => shortName(controlName(code));

/** By the kernel's name, with or without `KEY_`. The common words of remaki do not count: other programs have their own. */
export function kernelKey(name: string): Key | undefined {
  const code = keyCode(/^(KEY|BTN|CODE)_/i.test(name) ? name : `KEY_${name}`);
  return code === undefined ? undefined : keyOfCode(code);
}

/** Reads `key=alias=alias key=alias`, where `key` is a short name. An alias cannot hold `=`. */
export function aliasTable(listing: string): Map<string, Key> {
  const words = listing.trim().split(/\s+/);
  return new Map(words.map((word) => word.split('=')).flatMap(([key, ...names]) => names.map((name) => [name, key])));
}

const US_KEYS =
  'grave 1 2 3 4 5 6 7 8 9 0 minus equal leftbrace rightbrace backslash semicolon apostrophe comma dot slash';
const US_PLAIN = "`1234567890-=[]\\;',./";
const US_SHIFTED = '~!@#$%^&*()_+{}|:"<>?';

/** The key that has this character on a US keyboard, without Shift. */
export function plainKey(character: string): Key | undefined {
  if (/^[a-z]$/.test(character)) return character;
  return character.length === 1 ? US_KEYS.split(' ')[US_PLAIN.indexOf(character)] : undefined;
}

/** Shift and the key that has this character on a US keyboard. */
export function shiftedKeys(character: string): Key[] | undefined {
  if (/^[A-Z]$/.test(character)) return ['leftshift', character.toLowerCase()];
  const key = character.length === 1 ? US_KEYS.split(' ')[US_SHIFTED.indexOf(character)] : undefined;
  return key === undefined ? undefined : ['leftshift', key];
}

export const TYPING_KEYS: Key[] = [...'abcdefghijklmnopqrstuvwxyz', ...US_KEYS.split(' '), 'space', 'enter', 'tab'];

/** Those of a full-size keyboard. */
export const KEYBOARD_KEYS: Key[] = codesBetween(KEY_ESC, KEY_COMPOSE)
  .map(keyOfCode)
  .filter((key) => !/^(CODE_\d+|linefeed|macro|power|scale|kp(jpcomma|plusminus))$/.test(key));

export const isModifier = (key: Key): boolean => isModifierKey(controlCode(key) ?? 0);

export function isOnMouse(key: Key): boolean {
  const code = controlCode(key) ?? 0;
  return isMouseButton(code) || isWheel(code);
}

/** `ctrl` for `ctrl`, `leftctrl` and `rightctrl`. */
export const modifierWord = (modifier: string): string => modifier.replace(/^(left|right)/, '');

/** The key to send for a modifier of a trigger. */
export const modifierKey = (modifier: string): Key =>
  MODIFIER_WORDS.includes(modifier) ? `left${modifier}` : modifier;

/** Whether holding `held` satisfies a trigger that asks for `wanted`. */
export const satisfies = (held: string, wanted: string): boolean => held === wanted || modifierWord(held) === wanted;
