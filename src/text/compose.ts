// Finds dead-key and compose sequences. Before version 1.6 the library cannot list them, so they are found by trying keys.
import type { Handle, Xkbcommon } from './xkbcommon.js';

export const MULTI_KEY = 0xff20;

const COMPOSING = 1;
const COMPOSED = 2;
const COMMON_LOCALE = 'en_US.UTF-8';

/** The shortest run of keysyms for each character, among those that begin with one of `first` and go on with `others`. */
export function findSequences(xkb: Xkbcommon, first: number[], others: number[]): Map<string, number[]> {
  const table = xkb.composeTableNew(userLocale()) ?? xkb.composeTableNew(COMMON_LOCALE);
  if (table === null) return new Map();
  const state = xkb.composeNew(table, 0);
  try {
    return search(xkb, state, first, others);
  } finally {
    xkb.composeUnref(state);
    xkb.composeTableUnref(table);
  }
}

function search(xkb: Xkbcommon, state: Handle, first: number[], others: number[]): Map<string, number[]> {
  const sequences = new Map<string, number[]>();
  const buffer = Buffer.alloc(16);
  // The queue grows as it is walked, so short sequences come first.
  const prefixes: number[][] = [[]];
  for (const prefix of prefixes) {
    for (const keysym of prefix.length === 0 ? first : others) {
      xkb.composeReset(state);
      for (const earlier of prefix) xkb.composeFeed(state, earlier);
      xkb.composeFeed(state, keysym);
      const status = xkb.composeStatus(state);
      if (status === COMPOSING) prefixes.push([...prefix, keysym]);
      if (status !== COMPOSED) continue;
      const text = buffer.toString('utf8', 0, xkb.composeText(state, buffer, buffer.length));
      if (!sequences.has(text)) sequences.set(text, [...prefix, keysym]);
    }
  }
  return sequences;
}

/** The tables of other encodings hold only their own character set, and a service often has no locale at all. */
function userLocale(): string {
  const locale = process.env.LC_ALL || process.env.LC_CTYPE || process.env.LANG || '';
  const language = /^(\w+)\.utf-?8/i.exec(locale)?.[1];
  return language === undefined ? COMMON_LOCALE : `${language}.UTF-8`;
}
