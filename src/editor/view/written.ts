// What one file says, as it is written, and where.
import { OPAQUE_KEY } from '../../config/bindings.js';
import { groupBy } from '../../config/device-config.js';
import { BINDING_SECTIONS } from '../../config/file.js';
import { parseTrigger, type Trigger } from '../../config/language/controls.js';
import { Problem } from '../../config/syntax/diagnostics.js';
import { lineOf, parseToml } from '../../config/syntax/toml.js';
import type { BindingView, SettingView } from '../model/protocol.js';
import { asList, DEEPEST_VALUE, isValueTable, type Value, type ValueTable } from '../model/values.js';
import { OFF_MARK, Outline } from '../toml/outline.js';

/** The action that a plain value stands for, in the sections that makima has for one action each. */
const SHORT_FORMS: Record<string, string | undefined> = { commands: 'run', movements: 'move', scripts: 'script' };

export interface WrittenBinding extends Omit<BindingView, 'trigger' | 'caption'> {
  trigger: Trigger | undefined;
}

export interface Written {
  bindings: WrittenBinding[];
  settings: Record<string, SettingView>;
  match: Record<string, Value>;
  axes: Record<string, Value>;
  byLine: Map<number, WrittenBinding[]>;
}

const plain = (key: string): string => key.trim().toLowerCase();

export function readWritten(file: string, text: string): Written {
  const document = parseToml(text) as ValueTable;
  const written: Omit<Written, 'byLine'> = { bindings: [], settings: {}, match: {}, axes: {} };
  const add = (path: string[], value: Value, line: number, lastLine: number, isOff: boolean): void => {
    const [section, key] = [plain(path[0]), path[path.length - 1]];
    const layer = section === 'layers' && path.length === 3 && plain(key) !== OPAQUE_KEY ? plain(path[1]) : null;
    if (layer === null && !(path.length === 2 && BINDING_SECTIONS.some((name) => name === section))) return;
    const shortFor = isValueTable(value) ? undefined : SHORT_FORMS[section];
    const action = shortFor ? { [shortFor]: shortFor === 'move' ? (asList(value)[0] ?? '') : value } : value;
    written.bindings.push({
      path,
      file,
      line,
      lastLine,
      layer,
      trigger: triggerOf(key),
      value: asJson(action),
      shortFor,
      isOff,
    });
  };
  const addAll = (path: string[], table: Value): void => {
    if (!isValueTable(table)) return;
    for (const [key, value] of Object.entries(table)) {
      const line = lineOf(table, key) ?? 1;
      add([...path, key], value, line, lastLineOf(value, line), false);
    }
  };

  for (const [name, table] of Object.entries(document)) {
    if (!isValueTable(table))
      written.settings[name.trim().toUpperCase()] ??= { value: asJson(table), file, path: [name] };
    else if (plain(name) === 'layers') for (const layer of Object.keys(table)) addAll([name, layer], table[layer]);
    else if (plain(name) === 'match')
      for (const key of Object.keys(table)) written.match[plain(key)] = asJson(table[key]);
    else if (plain(name) === 'axes') written.axes = asJson(table) as ValueTable;
    else if (plain(name) !== 'settings') addAll([name], table);
    else
      for (const [key, value] of Object.entries(table))
        written.settings[key.trim().toUpperCase()] ??= { value: asJson(value), file, path: [name, key] };
  }
  for (const { path, value, comments } of text.includes(OFF_MARK) ? offPairsIn(text) : [])
    add(path.map(String), value, comments[0].loc.start.line, comments[comments.length - 1].loc.start.line, true);
  written.bindings.sort((a, b) => a.line - b.line);
  return { ...written, byLine: groupBy(written.bindings, ({ line }) => line) };
}

/** The two parsers may differ on an odd file, and remaki's own is the judge. */
function offPairsIn(text: string): Outline['offPairs'] {
  try {
    return new Outline(text).offPairs;
  } catch {
    return [];
  }
}

/** A date, a huge number or a bottomless list becomes text. The first two are text to a script as well. */
function asJson(value: unknown, depth = 0): Value {
  if (depth >= DEEPEST_VALUE) return '…';
  if (Array.isArray(value)) return value.map((item) => asJson(item, depth + 1));
  if (isValueTable(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asJson(item, depth + 1)]));
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'boolean' || Number.isFinite(value) ? (value as Value) : String(value);
}

function lastLineOf(value: Value, line: number, depth = 0): number {
  if (typeof value !== 'object' || depth >= DEEPEST_VALUE) return line;
  return Object.entries(value).reduce(
    (last, [key, item]) =>
      Math.max(last, lastLineOf(item, lineOf(value, Array.isArray(value) ? Number(key) : key) ?? line, depth + 1)),
    line,
  );
}

function triggerOf(key: string): Trigger | undefined {
  try {
    return parseTrigger(key);
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}
