// Checks of what a program passes in. Each error names the cure.
import { inspect } from 'node:util';
import { outputList } from '../config/language/controls.js';
import { Problem } from '../config/syntax/diagnostics.js';
import { didYouMean, orList } from '../common/suggest.js';
import { KEY_COUNT } from '../keys/codes.js';
import { controlName } from '../keys/names.js';

export const shown = (value: unknown): string =>
  inspect(value, { depth: 1, maxStringLength: 80, maxArrayLength: 4, breakLength: Infinity });

/** Runs one of the config's parsers on an argument. */
export function parsed<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new TypeError(`${error.message}. ${typeof error.cure === 'string' ? error.cure : error.cure()}`, {
      cause: error,
    });
  }
}

export function oneOf(what: string, word: unknown, known: readonly string[]): string {
  if (known.includes(word as string)) return word as string;
  throw new TypeError(
    `there is no ${what} ${shown(word)}. ${didYouMean(String(word), known) ?? `Use ${orList(known)}.`}`,
  );
}

/** A misspelt field must not pass: a filter without it would grab more than was meant. */
export function checkFields(what: string, object: unknown, known: readonly string[]): void {
  if (typeof object !== 'object' || object === null || Array.isArray(object)) {
    throw new TypeError(`expected an object with ${orList(known)}, not ${shown(object)}`);
  }
  for (const field of Object.keys(object)) oneOf(what, field, known);
}

export function checkType(what: string, value: unknown, type: 'string' | 'function'): void {
  if (typeof value !== type) throw new TypeError(`${what} must be a ${type}, not ${shown(value)}`);
}

export function numberWithin(what: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  throw new TypeError(`${what} must be a number from ${min} to ${max}, not ${shown(value)}`);
}

/** Each name may be several keys joined by dashes. */
export function keyCodes(names: readonly string[]): number[] {
  for (const name of names) checkType('a key name', name, 'string');
  const codes = parsed(() => outputList.read(names, 'the key'));
  const wheel = codes.find((code) => code >= KEY_COUNT);
  if (wheel !== undefined) throw new TypeError(`${controlName(wheel)} is not a key. Name a KEY_ or BTN_ code.`);
  if (codes.length === 0) throw new TypeError('a key name is missing. Name a key, such as KEY_A.');
  return codes;
}
