import type { Step } from '../shared/action.js';
import type { Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import { Untranslatable } from '../shared/source.js';
import { keyNamed, keySequence } from './names.js';

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '\\': '\\', '(': '(', ')': ')' };

export const unescaped = (text: string): string =>
  text.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole);

/** The steps of `macro(...)`, `C-a` or a single character. Undefined if the text is none of them. */
export function macroSteps(text: string, notes: Notes): Step[] | undefined {
  const [, body] = /^macro\((.*)\)$/s.exec(text) ?? [];
  if (body === undefined) {
    const keys = keySequence(text);
    return keys === undefined
      ? [...text.normalize()].length === 1
        ? [typed(text.normalize(), notes)]
        : undefined
      : [keys];
  }
  const tokens = unescaped(body)
    .split(' ')
    .filter((token) => token !== '');
  return tokens.flatMap((token): Step[] => {
    const keys = keySequence(token);
    if (keys !== undefined) return [keys];
    if (/^\d+ms$/.test(token)) return [parseInt(token)];
    if (token.includes('+')) return [heldAsOne(token)];
    if (/[ -~]/.test(token))
      notes.differ(
        'words are typed for your keyboard layout and without held modifiers, where keyd sends the keys of a US keyboard',
      );
    return [typed(token, notes)];
  });
}

function typed(text: string, notes: Notes): Step {
  if (/[^\s -~]/.test(text))
    notes.differ('a character that your layout lacks is typed as UNICODE_INPUT says, not through keyd.compose');
  return { text };
}

function heldAsOne(token: string): Key[] {
  return token.split('+').map((name) => {
    const key = keyNamed(name);
    if (key === undefined) throw new Untranslatable(`${token} joins something that is not a key`);
    return key;
  });
}
