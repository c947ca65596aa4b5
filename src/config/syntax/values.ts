// The kinds of value that settings and action fields take. Each knows how to read itself and how to describe itself to an editor.
import { FULL_TILT } from '../../engine/decode/stick.js';
import { atLine, mapAll, Problem, type Warner } from './diagnostics.js';
import { parseDuration } from '../../common/duration.js';
import { didYouMean, orList } from '../../common/suggest.js';
import { isTable, lineOf } from './toml.js';

export type JsonSchema = Record<string, unknown>;

export interface ValueKind<T> {
  /** `name` is the setting or field, for the message. */
  read(value: unknown, name: string, warner?: Warner): T;
  schema: JsonSchema;
}

export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  return Array.isArray(value)
    ? 'a list'
    : isTable(value)
      ? 'a table'
      : value instanceof Date
        ? 'a date'
        : String(value);
}

/** makima wants every value in quotes, so each kind takes that form too. */
export const booleanValue: ValueKind<boolean> = {
  schema: { enum: [true, false, 'true', 'false'] },
  read(value, name) {
    const word = typeof value === 'string' ? value.trim().toLowerCase() : value;
    if (word === true || word === 'true') return true;
    if (word === false || word === 'false') return false;
    throw new Problem(`${name} is ${describeValue(value)}`, 'Write true or false.');
  },
};

export function numberValue(min: number, max: number, unit = ''): ValueKind<number> {
  return {
    schema: {
      anyOf: [
        { type: 'number', minimum: min, maximum: max },
        { type: 'string', pattern: '^\\s*[-+]?(\\d+\\.?\\d*|\\.\\d+)\\s*$' },
      ],
    },
    read(value, name) {
      const number =
        typeof value === 'string' && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value.trim()) ? Number(value) : value;
      if (typeof number === 'number' && number >= min && number <= max) return number;
      const hint =
        typeof value === 'string' && /^\s*-?\d+,\d+\s*[a-z]*\s*$/.test(value) ? ', with a point for decimals' : '';
      throw new Problem(
        `${name} is ${describeValue(value)}`,
        `Write a number ${unit && `of ${unit} `}from ${min} to ${max}${hint}.`,
      );
    },
  };
}

/** Tilt counts to 128, but most other programs give a deadzone as a fraction of 1. */
export function deadzoneValue(max: number): ValueKind<number> {
  const plain = numberValue(0, max);
  return {
    schema: plain.schema,
    read(value, name, warner) {
      const tilt = plain.read(value, name);
      if (tilt > 0 && tilt < 1)
        warner?.warn(
          `${name} is ${tilt} out of ${FULL_TILT}, which is next to none`,
          `If you mean ${Math.round(tilt * 100)}% of the travel, write ${Math.round(tilt * FULL_TILT)}. For none, write 0.`,
        );
      return tilt;
    },
  };
}

/** A time with its unit, for the schema. */
export const TIME_WITH_UNIT = { type: 'string', pattern: '^\\s*((\\d+\\.?\\d*|\\.\\d+)\\s*(ms|s|sec|m|min|h)\\s*)+$' };

/** Milliseconds, or text with a unit. A bare number outside `usual` was probably counted in another unit. */
export function timeValue(min: number, max: number, usual: [number, number] = [10, max]): ValueKind<number> {
  const plain = numberValue(min, max, 'milliseconds');
  const [least, most] = usual;
  const ifSeconds = (number: number): string =>
    `If you mean seconds, write "${number}s" or ${parseDuration(`${number}s`)}.`;
  return {
    schema: { anyOf: [plain.schema, TIME_WITH_UNIT] },
    read(value, name, warner) {
      const withUnit = typeof value === 'string' ? parseDuration(value) : NaN;
      if (withUnit >= min && withUnit <= max) return withUnit;
      if (typeof value === 'number' && value >= 0.001 && value < min)
        throw new Problem(`${name} is ${value}, and counts milliseconds`, ifSeconds(value));
      const ms = plain.read(value, name);
      const isOddFraction = ms < 10 && !Number.isInteger(ms) && ms * 1000 <= most;
      if (ms >= 0.001 && (ms < least || isOddFraction))
        warner?.warn(`${name} is only ${ms} milliseconds`, `${ifSeconds(ms)} If not, write "${ms}ms".`);
      if (ms > most)
        warner?.warn(
          `${name} is ${ms} milliseconds, or ${ms / 1000} s, which is far too long for typing`,
          `Keep it below ${most}. If you do mean it, write "${ms}ms".`,
        );
      return ms;
    },
  };
}

const HOUR = 3_600_000;
/** A time in which a person acts. */
export const milliseconds = timeValue(0, HOUR);
/** A time between outputs, which may well be very short. */
export const pauseTime = timeValue(0, HOUR, [1, HOUR]);

export function choiceValue<const T extends string>(...choices: T[]): ValueKind<T> {
  return {
    schema: { enum: choices },
    read(value, name) {
      const choice = choices.find(
        (word) => typeof value === 'string' && word.toLowerCase() === value.trim().toLowerCase(),
      );
      if (choice !== undefined) return choice;
      const all = `Write ${orList(choices.map((word) => `"${word}"`))}.`;
      throw new Problem(`${name} is ${describeValue(value)}`, () =>
        [typeof value === 'string' && didYouMean(value, choices), all].filter(Boolean).join(' '),
      );
    },
  };
}

export const textValue: ValueKind<string> = {
  schema: { type: 'string' },
  read(value, name) {
    if (typeof value === 'string') return value;
    throw new Problem(`${name} is ${describeValue(value)}`, 'Write text in quotes.');
  },
};

/** One value, or a list of them. */
export function listOf<T>(kind: ValueKind<T>): ValueKind<T[]> {
  return {
    schema: { anyOf: [kind.schema, { type: 'array', items: kind.schema }] },
    read: (value, name, warner) =>
      Array.isArray(value)
        ? mapItems(value, (item, line) => kind.read(item, name, atLine(warner, line)))
        : [kind.read(value, name, warner)],
  };
}

/** A list can run over many lines, so a problem gets the line of its own item. */
export function mapItems<T>(list: unknown[], read: (item: unknown, line: number | undefined) => T): T[] {
  const lineAt = (_item: unknown, index: number): number | undefined => lineOf(list, index);
  return mapAll(list, (item, index) => read(item, lineAt(item, index)), lineAt);
}
