// Finds keys and shortcuts by what the user types.
import { MODIFIERS, type Vocabulary } from '../../model/bindings.js';
import type { Control } from '../../model/protocol.js';

const MOST_RESULTS = 40;
const MODIFIER_WORDS = new Map([
  ...MODIFIERS.map((name): [string, string] => [name, name]),
  ...Object.entries({ control: 'ctrl', super: 'meta', win: 'meta' }),
]);

/** What most programs take them for. */
const SHORTCUTS = Object.entries({
  Copy: 'ctrl+c',
  Paste: 'ctrl+v',
  Cut: 'ctrl+x',
  Undo: 'ctrl+z',
  Redo: 'ctrl+shift+z',
  'Select all': 'ctrl+a',
  Save: 'ctrl+s',
  Find: 'ctrl+f',
  'New tab': 'ctrl+t',
  'Close tab': 'ctrl+w',
  'Reopen tab': 'ctrl+shift+t',
  'Next tab': 'ctrl+pagedown',
  'Previous tab': 'ctrl+pageup',
  'Go back': 'alt+left',
  'Go forward': 'alt+right',
  Reload: 'ctrl+r',
  'Switch window': 'alt+tab',
  'Close window': 'alt+f4',
});

export interface Result {
  names: string[];
  /** What the shortcut is for. */
  title?: string;
}

export function shortcuts(words: Vocabulary): Result[] {
  return SHORTCUTS.map(([title, keys]) => ({ title, names: search(keys, words.controls)[0].names }));
}

/** "ctrl+shift+t", "volume" or "close tab". A letter is the key that types it in the user's layout. */
export function search(query: string, controls: Control[], named: Result[] = []): Result[] {
  const whole = query.trim().toLowerCase();
  const modifiers: string[] = [];
  let rest = whole;
  for (let found; (found = /^(\w+)\s*[-+ ]\s*(.+)$/.exec(rest)) && MODIFIER_WORDS.has(found[1]); rest = found[2])
    modifiers.push(MODIFIER_WORDS.get(found[1]) as string);

  const keys = controls
    .map((control) => ({ control, rank: rankOf(control, rest) }))
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map(({ control, rank }) => ({ rank, names: [...new Set([...modifiers, control.name])] }));
  const titled =
    whole.length > 1 ? named.filter(({ title = '' }) => ` ${title.toLowerCase()}`.includes(` ${whole}`)) : [];
  // A common key that is named exactly comes before a shortcut, and a shortcut before the kernel's rare KEY_COPY.
  return [...keys.filter(({ rank }) => rank < 3), ...titled, ...keys.filter(({ rank }) => rank >= 3)].slice(
    0,
    MOST_RESULTS,
  );
}

function rankOf({ name, label, cap, aliases, group }: Control, query: string): number {
  const texts = [label, name, cap, ...aliases].map((text) => text.toLowerCase());
  const fit = [
    texts[0] === query,
    texts[1] === query,
    texts.includes(query),
    query.length > 1 && texts.some((text) => text.startsWith(query)),
    query.length > 1 && query.split(/\s+/).every((word) => texts.some((text) => text.includes(word))),
  ].indexOf(true);
  return fit < 0 ? Infinity : fit + (group === 'other' ? 3.5 : 0);
}
