// Changes a TOML text by replacing the least of it that will do.
import { isDeepStrictEqual } from 'node:util';
import { getStaticTOMLValue, type AST } from 'toml-eslint-parser';
import { Refusal, UNFIT } from '../model/protocol.js';
import { isValueTable, type TomlWriter, type Value, type ValueTable } from '../model/values.js';
import { isSamePath, OFF_MARK, Outline, startsWith, type Holder, type OffPair, type Path } from './outline.js';
import { lineEnding } from './raw-text.js';

type List = AST.TOMLArray | AST.TOMLInlineTable;

const itemsOf = (list: List): AST.TOMLNode[] => (list.type === 'TOMLArray' ? list.elements : list.body);

export function valueAt(root: unknown, path: Path): Value | undefined {
  return path.reduce<unknown>(
    (value, step) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, step)
        ? (value as ValueTable)[step]
        : undefined,
    root,
  ) as Value | undefined;
}

export class Splicer {
  private parsed: Outline | undefined;
  private readonly ending: string;

  constructor(
    public text: string,
    private readonly writer: TomlWriter,
  ) {
    this.ending = lineEnding(text);
  }

  get outline(): Outline {
    return (this.parsed ??= new Outline(this.text));
  }

  set(path: Path, value: Value): void {
    const old = valueAt(getStaticTOMLValue(this.outline.program), path);
    if (old === undefined) return this.insert(path, value);
    if (isDeepStrictEqual(old, value)) return;
    const node = this.valueNode(path);
    if (
      isValueTable(old) &&
      isValueTable(value) &&
      (node === undefined || Object.keys(old).some((key) => key in value))
    )
      return this.setFields(path, old, value);
    if (node?.type === 'TOMLArray' && Array.isArray(value)) return this.setItems(path, old as Value[], value);
    if (node !== undefined) return this.splice(...node.range, this.writer.value(value));
    this.remove(path);
    this.insert(path, value);
  }

  /** Comments stay, even one at the end of the line. */
  remove(path: Path): void {
    for (const off of this.outline.offPairs.reverse())
      if (off.path.length > path.length && startsWith(off.path, path)) this.removeComments(off);
    for (;;) {
      const { pairs, headers } = this.outline;
      const node = pairs.findLast((pair) => pair.depth < path.length && startsWith(pair.path, path))?.node;
      const header = headers.findLast((table) => startsWith(table.path, path))?.node;
      if (node?.parent.type === 'TOMLInlineTable') this.removeItem(node.parent, node);
      else if (node !== undefined) this.removeStatement(...node.range);
      else if (header === undefined) return;
      else if (header.body.length > 0) this.removeStatement(...header.body[0].range);
      else this.removeStatement(...header.range);
    }
  }

  rename(path: Path, key: string): void {
    const { pairs, headers } = this.outline;
    const places = [...pairs, ...headers.map((header) => ({ ...header, depth: 0 }))]
      .filter((place) => place.depth < path.length && startsWith(place.path, path))
      .map(({ node, depth }) => node.key.keys[path.length - 1 - depth].range);
    for (const range of places.sort(([a], [b]) => b - a)) this.splice(...range, this.writer.key(key));
  }

  switchOff(path: Path): void {
    const { outline } = this;
    const pair = outline.pairs.find((candidate) => isSamePath(candidate.path, path));
    if (pair?.node.parent.type !== 'TOMLTable' || pair.depth !== path.length - 1)
      throw new Refusal(UNFIT, 'Only a binding on a line of its own can be switched off. Comment it out in the text.');
    const [start, end] = pair.node.range;
    for (let line = outline.lineStart(end - 1); line > start; line = outline.lineStart(line - 1))
      this.splice(line, line, OFF_MARK);
    this.splice(start, start, OFF_MARK);
  }

  switchOn({ comments }: OffPair): void {
    for (const { range } of comments.toReversed()) this.splice(range[0], range[0] + OFF_MARK.length, '');
  }

  removeComments({ comments }: OffPair): void {
    this.removeStatement(comments[0].range[0], comments[comments.length - 1].range[1]);
  }

  private valueNode(path: Path): AST.TOMLContentNode | undefined {
    return this.outline.values.find((value) => isSamePath(value.path, path))?.node;
  }

  private setFields(path: Path, old: ValueTable, value: ValueTable): void {
    for (const [key, field] of Object.entries(value)) this.set([...path, key], field);
    for (const key of Object.keys(old)) if (!Object.hasOwn(value, key)) this.remove([...path, key]);
  }

  /** The items at both ends that are as before are left alone. */
  private setItems(path: Path, old: Value[], items: Value[]): void {
    const list = (): AST.TOMLArray => this.valueNode(path) as AST.TOMLArray;
    let kept = 0;
    while (kept < Math.min(old.length, items.length) && isDeepStrictEqual(old.at(-1 - kept), items.at(-1 - kept)))
      kept++;
    const [had, wanted] = [old.length - kept, items.length - kept];
    for (let index = had - 1; index >= wanted; index--) this.removeItem(list(), list().elements[index]);
    for (let index = 0; index < wanted; index++) {
      if (index >= had) this.insertItem(list(), index, this.writer.value(items[index]));
      else if (!isDeepStrictEqual(old[index], items[index])) this.set([...path, index], items[index]);
    }
  }

  private insert(path: Path, value: Value): void {
    const { holders, pairs } = this.outline;
    const parent = path.slice(0, -1);
    const nearest = holders
      .filter((holder) => startsWith(parent, holder.path))
      .reduce((a, b) => (b.path.length > a.path.length ? b : a));
    const isEmptyTable = isValueTable(value) && Object.keys(value).length === 0;
    // A table that dotted keys have made may not get a header too.
    const dotted = pairs.findLast((pair) => pair.depth < parent.length && startsWith(pair.path, parent));
    const pair = (depth: number): string => this.writer.pair(path.slice(depth) as string[], value);

    if (nearest.node.type === 'TOMLInlineTable')
      return this.insertItem(nearest.node, nearest.node.body.length, pair(nearest.path.length));
    if (isEmptyTable) return this.appendSection(path, []);
    if (nearest.path.length === parent.length) return this.addTo(nearest.node, pair(parent.length));
    if (dotted !== undefined) return this.addLineAfter(dotted.node, pair(dotted.depth));
    this.appendSection(parent, [pair(parent.length)]);
  }

  private addTo(table: Holder, line: string): void {
    const last = table.body.findLast((child) => child.type === 'TOMLKeyValue');
    if (last !== undefined || table.type === 'TOMLTable') return this.addLineAfter(last ?? table, line);
    const start = this.text.startsWith('\uFEFF') ? 1 : 0;
    this.splice(start, start, line + this.ending);
  }

  private addLineAfter({ range: [start, end] }: AST.TOMLNode, line: string): void {
    const at = this.outline.nextLine(end);
    const indented = this.indentAt(start) + line;
    if (this.outline.source[at - 1] === '\n') this.splice(at, at, indented + this.ending);
    else this.append(this.ending + indented);
  }

  private appendSection(path: Path, lines: string[]): void {
    const before = this.outline.source.replace(/[ \r]/g, '');
    const gap = before === '' || before.endsWith('\n\n') ? 0 : before.endsWith('\n') ? 1 : 2;
    const section = [`[${this.writer.key(...(path as string[]))}]`, ...lines, ''];
    this.append(this.ending.repeat(gap) + section.join(this.ending));
  }

  /** Before the Control-Z with which DOS editors end a file. */
  private append(text: string): void {
    const at = this.text.length - Number(this.text.endsWith('\x1a'));
    this.splice(at, at, text);
  }

  private insertItem(list: List, index: number, item: string): void {
    const items = itemsOf(list);
    const [open, close] = list.range;
    if (items.length === 0)
      return this.splice(
        open + 1,
        open + 1,
        list.type === 'TOMLInlineTable' && close - open === 2 ? ` ${item} ` : item,
      );
    const neighbour = items[Math.min(index, items.length - 1)];
    const [start, end] = neighbour.range;
    const hasOwnLine = this.outline.startsLine(start);
    if (index < items.length)
      return this.splice(start, start, `${item},${hasOwnLine ? this.ending + this.indentAt(start) : ' '}`);
    const comma = this.commaAfter(end);
    if (!hasOwnLine || this.outline.nextLine(comma ?? end) >= close) return this.splice(end, end, `, ${item}`);
    const at = this.outline.nextLine(comma ?? end);
    this.splice(at, at, `${this.indentAt(start)}${item}${comma === undefined ? '' : ','}${this.ending}`);
    if (comma === undefined) this.splice(end, end, ',');
  }

  private removeItem(list: List, item: AST.TOMLNode): void {
    const { source } = this.outline;
    const [start, end] = item.range;
    const previous = itemsOf(list)[itemsOf(list).indexOf(item) - 1];
    const after = this.commaAfter(end);
    const before = after === undefined && previous !== undefined ? this.commaAfter(previous.range[1]) : undefined;
    if (before !== undefined && /^, *$/.test(source.slice(before, start))) return this.splice(before, end, '');
    if (after !== undefined) this.splice(after, after + 1, '');
    this.removeStatement(start, end, source.slice(0, after) + source.slice((after ?? source.length) + 1));
    if (before !== undefined) this.splice(before, before + 1, '');
  }

  /** With its whole line, if nothing else stands there. */
  private removeStatement(start: number, end: number, source = this.outline.source): void {
    const [rest, lineEnd] = /^[ \t]*(\r?\n|$)?/.exec(source.slice(end)) as RegExpExecArray;
    const indent = /[ \t]*$/.exec(this.text.slice(source.lastIndexOf('\n', start) + 1, start))?.[0] ?? '';
    const isAlone = lineEnd !== undefined && source.slice(source.lastIndexOf('\n', start) + 1, start).trim() === '';
    if (isAlone) this.splice(start - indent.length, end + rest.length, '');
    else this.splice(start, end + rest.length - (lineEnd?.length ?? 0), '');
  }

  private commaAfter(at: number): number | undefined {
    const next = this.outline.program.tokens.find(({ range }) => range[0] >= at);
    return next?.type === 'Punctuator' && next.value === ',' ? next.range[0] : undefined;
  }

  private indentAt(at: number): string {
    return /[ \t]*$/.exec(this.text.slice(this.outline.lineStart(at), at))?.[0] ?? '';
  }

  private splice(start: number, end: number, text: string): void {
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    this.parsed = undefined;
  }
}
