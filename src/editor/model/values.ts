// TOML values as they travel between the page and the files.

export type Value = string | number | boolean | Value[] | ValueTable;
export interface ValueTable {
  [key: string]: Value;
}

export const DEEPEST_VALUE = 64;

export function isValueTable(value: unknown): value is ValueTable {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** The key under which a table holds `name`, since a config may write it in any case. */
export function keyFor(table: object, name: string): string | undefined {
  if (Object.hasOwn(table, name)) return name;
  return Object.keys(table).find((key) => key.trim().toLowerCase() === name.toLowerCase());
}

export function fieldOf(value: Value | undefined, name: string): Value | undefined {
  const key = isValueTable(value) ? keyFor(value, name) : undefined;
  return key === undefined ? undefined : (value as ValueTable)[key];
}

export function asList(value: Value | undefined): Value[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value];
}

/** JSON's escapes are TOML's too. `beyond` matches what else must be escaped. */
function quoted(text: string, beyond: RegExp): string {
  return JSON.stringify(text).replace(beyond, (character) => {
    const hex = (character.codePointAt(0) as number).toString(16).toUpperCase();
    return hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`;
  });
}

/** Writes keys and values as TOML. A file in no Unicode encoding takes only ASCII. */
export class TomlWriter {
  private readonly escaped: RegExp;

  constructor(isAscii = false) {
    this.escaped = isAscii ? /[^ -~]/gu : /[\p{Cc}\u2028\u2029\uFEFF]/gu;
  }

  key(...parts: string[]): string {
    return parts.map((part) => (/^[\w-]+$/.test(part) ? part : quoted(part, this.escaped))).join('.');
  }

  value(value: Value): string {
    if (typeof value === 'string') return quoted(value, this.escaped);
    if (Array.isArray(value)) return `[${value.map((item) => this.value(item)).join(', ')}]`;
    if (typeof value !== 'object') return String(value);
    const pairs = Object.entries(value).map(([key, field]) => this.pair([key], field));
    return pairs.length === 0 ? '{}' : `{ ${pairs.join(', ')} }`;
  }

  pair(key: string[], value: Value): string {
    return `${this.key(...key)} = ${this.value(value)}`;
  }
}
