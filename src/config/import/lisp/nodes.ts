// The bracketed syntax that kanata and KMonad share.
import { BrokenSource, Untranslatable, type Source, type SourceFile } from '../shared/source.js';

const DEEPEST_LIST = 100;

export interface Atom {
  text: string;
  isQuoted?: boolean;
  source: Source;
}

export interface List {
  items: Node[];
  source: Source;
}

export type Node = Atom | List;

export interface Token {
  length: number;
  /** Undefined for an opening bracket. */
  text?: string;
  isQuoted?: boolean;
  /** The first word of a list that this token opens. */
  head?: string;
}

/** Reads the word or string at `at`, in a list whose first word is `head`. Undefined if a string is not closed. */
export type Tokenizer = (text: string, at: number, head: string) => Token | undefined;

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export function parseLists(file: SourceFile, tokenAt: Tokenizer): List[] {
  const { text } = file;
  const open: List[] = [{ items: [], source: file.at(1) }];
  let source = file.at(1);
  for (let at = 0, length; at < text.length; at += length) {
    const list = open[open.length - 1];
    length = matchAt(/\s+|;;.*|#\|[^]*?\|#/y, text, at)?.[0].length ?? 0;
    if (length === 0 && text.startsWith('#|', at))
      throw new BrokenSource(source, 'this comment is not closed', 'End it with |#.');
    if (length === 0 && text[at] === ')') {
      if (open.length === 1)
        throw new BrokenSource(source, 'this ) closes nothing', 'Remove it, or add the ( that is missing.');
      open.pop();
      length = 1;
    } else if (length === 0) {
      const token = text[at] === '(' ? { length: 1 } : tokenAt(text, at, headOf(list));
      if (token === undefined) throw new BrokenSource(source, 'this string is not closed', 'End it with ".');
      const node = nodeOf(token, source);
      list.items.push(node);
      if (isList(node) && open.push(node) > DEEPEST_LIST)
        throw new BrokenSource(source, `lists are nested more than ${DEEPEST_LIST} deep`, 'Close some with ).');
      length = token.length;
    }
    const breaks = text.slice(at, at + length).split('\n').length - 1;
    if (breaks > 0) source = file.at(source.line + breaks);
  }
  if (open.length > 1) throw new BrokenSource(open[1].source, 'this ( is not closed', 'Add the ) that is missing.');
  return open[0].items.map(asBlock);
}

function nodeOf({ text, isQuoted, head }: Token, source: Source): Node {
  if (text !== undefined) return { text, isQuoted, source };
  return { items: head === undefined ? [] : [{ text: head, source }], source };
}

export function asBlock(node: Node): List {
  if (isList(node)) return node;
  throw new BrokenSource(
    node.source,
    `${node.text} stands outside all brackets`,
    'Move it into a block, or start a comment with ;;.',
  );
}

export const isList = (node: Node): node is List => 'items' in node;

/** The text of a word. For a list or nothing it is empty. */
export const textOf = (node: Node | undefined): string => (node === undefined || isList(node) ? '' : node.text);

export const headOf = (node: Node): string => (isList(node) ? textOf(node.items[0]) : '');

/** The names and values of a block such as `defalias`. */
export function pairsOf(items: Node[]): [Node, Node][] {
  if (items.length % 2 === 1)
    throw new BrokenSource(
      items[items.length - 1].source,
      'this block ends in a name without a value',
      'Give each name one value.',
    );
  return items.flatMap((item, index) => (index % 2 === 0 ? [[item, items[index + 1]] as [Node, Node]] : []));
}

export function numberOf(node: Node | undefined): number {
  if (!/^\d+(\.\d+)?$/.test(textOf(node))) throw new Untranslatable('a number is missing', node?.source);
  return Number(textOf(node));
}

/** To remaki a timeout of 0 means none at all. */
export const timeoutOf = (node: Node | undefined): number => Math.max(numberOf(node), 1);
