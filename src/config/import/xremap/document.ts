// An xremap file as YAML values that know their lines.
import { isAlias, isMap, isScalar, isSeq, LineCounter, parseDocument, type Document, type Node } from 'yaml';
import { BrokenSource, Untranslatable, type Source, type SourceFile } from '../shared/source.js';

/** Anchors can double in size at each step. This keeps a small file from taking hours. */
const MOST_VALUES = 100_000;
const DEEPEST_VALUE = 50;

export interface Value {
  source: Source;
  /** Set for a word, a number or a switch. With `list` and `fields` unset too, the value is null. */
  text?: string;
  list?: Value[];
  /** Each value has the line of its name. */
  fields?: Map<string, Value>;
}

export function readDocument(file: SourceFile): Value {
  const lines = new LineCounter();
  // xremap lets a later entry replace an earlier one. Nothing here needs YAML's types, and `1` or `no` may be a key.
  const document = parseDocument(file.text, {
    lineCounter: lines,
    uniqueKeys: false,
    schema: 'failsafe',
    prettyErrors: false,
  });
  const sourceAt = (offset = 0): Source => file.at(lines.linePos(offset).line);
  const [error] = document.errors;
  if (error !== undefined)
    throw new BrokenSource(
      sourceAt(error.pos[0]),
      `this is not YAML: ${error.message}`,
      error.code === 'TAB_AS_INDENT' ? 'Indent with spaces.' : 'Check the indentation, quotes and colons here.',
    );
  return new Reader(document, sourceAt).value(document.contents, file.at(1), 0);
}

class Reader {
  private count = 0;
  /** The library searches the whole document for each anchor. */
  private readonly targets = new Map<unknown, unknown>();

  constructor(
    private readonly document: Document,
    private readonly sourceAt: (offset?: number) => Source,
  ) {}

  value(node: unknown, source: Source, depth: number): Value {
    if (++this.count > MOST_VALUES || depth > DEEPEST_VALUE)
      throw new BrokenSource(
        source,
        'this config is nested too deeply, or its anchors expand too far',
        'Look for an anchor that is used within itself.',
      );
    const placeOf = (inner: unknown): Source => this.sourceAt((inner as Node | null)?.range?.[0] ?? 0);
    if (isAlias(node)) {
      const target = this.targets.get(node) ?? node.resolve(this.document);
      this.targets.set(node, target);
      if (target === undefined)
        throw new BrokenSource(
          source,
          `there is no anchor called ${node.source}`,
          `Define &${node.source} further up.`,
        );
      return this.value(target, source, depth + 1);
    }
    if (isSeq(node)) return { source, list: node.items.map((item) => this.value(item, placeOf(item), depth + 1)) };
    if (!isMap(node)) {
      const text = isScalar(node) ? String(node.value) : '';
      return isScalar(node) && (node.type !== 'PLAIN' || !/^(~|null|Null|NULL|)$/.test(text))
        ? { source, text }
        : { source };
    }
    const fields = new Map<string, Value>();
    for (const pair of node.items) {
      const name = this.value(pair.key, source, depth + 1).text ?? '';
      const value = this.value(pair.value, placeOf(pair.key), depth + 1);
      const merged = name === '<<' ? listOf(value).flatMap((each) => [...(each.fields ?? [])]) : undefined;
      if (merged === undefined) fields.set(name, value);
      for (const [key, each] of merged ?? []) if (!fields.has(key)) fields.set(key, each);
    }
    return { source, fields };
  }
}

/** xremap takes one value wherever it takes a list. */
export function listOf(value: Value | undefined): Value[] {
  return value?.list ?? (value?.text === undefined && value?.fields === undefined ? [] : [value]);
}

export function textOf(value: Value): string {
  if (value.text === undefined) throw new Untranslatable('a word belongs here');
  return value.text;
}

export const isOn = (value: Value | undefined): boolean => /^true$/i.test(value?.text ?? '');

export function timeOf(value: Value | undefined): number | undefined {
  if (value?.text !== undefined && !/^\d+$/.test(value.text))
    throw new Untranslatable(`${value.text} is not a time`, value.source);
  return value?.text === undefined ? undefined : Number(value.text);
}
