// Applies the page's edits to a file's bytes, and has remaki's own parser confirm that nothing else changed.
import { isDeepStrictEqual } from 'node:util';
import { decodeText } from '../../config/syntax/decode.js';
import { Problem } from '../../config/syntax/diagnostics.js';
import { parseToml } from '../../config/syntax/toml.js';
import { Refusal, UNFIT, type Edit } from '../model/protocol.js';
import { isValueTable, keyFor, TomlWriter, type Value, type ValueTable } from '../model/values.js';
import { isSamePath } from './outline.js';
import { readRaw, writeRaw } from './raw-text.js';
import { Splicer, valueAt } from './splicer.js';

const USE_TEXT = 'This change cannot be made without touching other lines. Make it in the text.';

export function applyEdits(bytes: Uint8Array, edits: Edit[]): Buffer {
  const { text, encoding } = readRaw(bytes);
  const expected = documentOf(bytes);
  if (expected === undefined) throw new Refusal(UNFIT, 'This file is not valid TOML. Mend it in the text first.');
  const splicer = new Splicer(text, new TomlWriter(encoding === 'latin1'));
  try {
    for (const edit of edits) apply(edit, splicer, expected);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(UNFIT, USE_TEXT);
  }
  const result = writeRaw({ text: splicer.text, encoding });
  if (!isDeepStrictEqual(withoutEmptyTables(documentOf(result)), withoutEmptyTables(expected)))
    throw new Refusal(UNFIT, USE_TEXT);
  return result;
}

/** Undefined if it is not TOML. */
export function documentOf(bytes: Uint8Array): ValueTable | undefined {
  try {
    return parseToml(decodeText(bytes).text) as ValueTable;
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

/** Makes the same change to the text and to `document`. */
function apply(edit: Edit, splicer: Splicer, document: ValueTable): void {
  const path = spelledAsIn(document, edit.path);
  const key = path[path.length - 1];
  const table = path
    .slice(0, -1)
    .reduce(
      (parent, step) => (Object.hasOwn(parent, step) ? parent[step] : (parent[step] = {})) as ValueTable,
      document,
    );
  const claim = (name: string, value: Value): void => {
    if (Object.hasOwn(table, name)) throw new Refusal(UNFIT, `${name} is taken already. Remove that one first.`);
    table[name] = value;
  };

  if (edit.op === 'set') {
    table[key] = structuredClone(edit.value);
    return splicer.set(path, edit.value);
  }
  const off = splicer.outline.offPairs.find((pair) => isSamePath(pair.path, edit.path));
  // The page may ask for a removal before it has seen that the binding is off.
  if (edit.op === 'remove' && off !== undefined && !Object.hasOwn(table, key)) return splicer.removeComments(off);
  if (edit.op === 'on' || edit.op === 'discard') {
    if (off === undefined) throw new Refusal(UNFIT, `${key} is not switched off.`);
    if (edit.op === 'discard') return splicer.removeComments(off);
    claim(edit.path[path.length - 1], off.value);
    return splicer.switchOn(off);
  }
  if (edit.op === 'rename') {
    if (edit.key === key) return;
    claim(edit.key, table[key]);
    splicer.rename(path, edit.key);
  } else if (edit.op === 'off') splicer.switchOff(path);
  else splicer.remove(path);
  delete table[key];
}

/** `remap` is the file's own `[Remap]`. */
function spelledAsIn(document: ValueTable, path: string[]): string[] {
  return path.reduce<string[]>((spelled, step) => {
    const table = valueAt(document, spelled);
    return [...spelled, (isValueTable(table) ? keyFor(table, step) : undefined) ?? step];
  }, []);
}

/** A table that only dotted keys made is gone with the last of them. */
function withoutEmptyTables(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutEmptyTables);
  if (!isValueTable(value)) return value;
  const entries = Object.entries(value).map(([key, field]) => [key, withoutEmptyTables(field)]);
  return Object.fromEntries(entries.filter(([, field]) => !isDeepStrictEqual(field, {})));
}
