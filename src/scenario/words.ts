import { Problem } from '../config/syntax/diagnostics.js';
import { didYouMean } from '../common/suggest.js';
import * as C from '../keys/codes.js';
import { eventCode, eventNames, spelledLike } from '../keys/names.js';

/** Splits at spaces, keeps "quoted text" whole, and stops at a comment. */
export function splitWords(line: string): string[] {
  const words: string[] = [];
  for (const [word] of line.matchAll(/(?:"(?:\\.|[^"\\])*"|[^\s"])+|"/g)) {
    if (word.startsWith('#')) break;
    if (word === '"') throw new Problem('a quote is not closed', 'Add the closing ".');
    words.push(word);
  }
  return words;
}

/** Quoted text has the escapes of JSON. */
export function unquote(word: string): string {
  if (!word.startsWith('"')) return word;
  try {
    return JSON.parse(word) as string;
  } catch {
    throw new Problem(`${word} is not valid quoted text`, 'Write \\" for a quote and \\\\ for a backslash.');
  }
}

export function readInteger(word: string | undefined, what: string, min = -(2 ** 31), max = 2 ** 31 - 1): number {
  const number = /^(-?\d+|0x[\da-f]+)$/i.test(word ?? '') ? Number(word) : NaN;
  if (number >= min && number <= max) return number;
  throw new Problem(
    `${what} is ${word === undefined ? 'missing' : `"${word}"`}`,
    `Write a whole number from ${min} to ${max}.`,
  );
}

export function readEventName(name: string, type?: number): { type: number; code: number } {
  const event = eventCode(name);
  const limit = event?.type === C.EV_ABS ? C.ABS_COUNT : C.KEY_COUNT;
  if (event !== undefined && (type === undefined || event.type === type) && event.code < limit) return event;
  const types = type === undefined ? [C.EV_KEY, C.EV_REL, C.EV_ABS, C.EV_MSC, C.EV_SW] : [type];
  throw new Problem(
    `there is no ${type === C.EV_KEY ? 'key' : 'event'} called ${name}`,
    () =>
      didYouMean(name, spelledLike(name, types.flatMap(eventNames))) ??
      "Use the kernel's names, as remaki monitor shows them.",
  );
}
