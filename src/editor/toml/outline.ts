// Where everything stands in a TOML text.
import { parseTOML, type AST } from 'toml-eslint-parser';
import { parseToml } from '../../config/syntax/toml.js';
import type { Value } from '../model/values.js';
import { masked } from './raw-text.js';

/** A binding that is switched off is a comment that starts so, on each of its lines. */
export const OFF_MARK = '#off ';
const LONGEST_OFF_BINDING = 200;

/** A number is a place in a list. */
export type Path = (string | number)[];
export type Holder = AST.TOMLTopLevelTable | AST.TOMLTable | AST.TOMLInlineTable;

export interface Pair {
  path: Path;
  node: AST.TOMLKeyValue;
  /** How much of the path is that of the table that holds it. The rest is its own, dotted key. */
  depth: number;
}

export interface OffPair {
  path: Path;
  value: Value;
  comments: AST.Comment[];
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((step, index) => path[index] === step);
}

export function isSamePath(a: Path, b: Path): boolean {
  return a.length === b.length && startsWith(a, b);
}

export class Outline {
  /** The text that the ranges are in, with plain line endings. */
  readonly source: string;
  readonly pairs: Pair[] = [];
  readonly holders: { path: Path; node: Holder }[] = [];
  readonly values: { path: Path; node: AST.TOMLContentNode }[] = [];
  readonly program: AST.TOMLProgram;

  /** Throws if the text is not TOML. */
  constructor(text: string) {
    this.source = masked(text);
    this.program = parseTOML(this.source, { tomlVersion: '1.1' });
    this.readHolder([], this.program.body[0]);
  }

  get headers(): { path: Path; node: AST.TOMLTable }[] {
    return this.holders.flatMap(({ path, node }) => (node.type === 'TOMLTable' ? [{ path, node }] : []));
  }

  get offPairs(): OffPair[] {
    const found: OffPair[] = [];
    const { headers } = this;
    let run: AST.Comment[] = [];
    for (const comment of this.program.comments) {
      const [start] = comment.range;
      if (!this.source.startsWith(OFF_MARK, start) || !this.startsLine(start)) continue;
      const goesOn = run.at(-1)?.loc.start.line === comment.loc.start.line - 1 && run.length < LONGEST_OFF_BINDING;
      run = goesOn ? [...run, comment] : [comment];
      const pair = solePair(run.map(({ value }) => value.slice(OFF_MARK.length - 1)).join('\n'));
      if (pair === undefined) continue;
      const section = headers.findLast(({ node }) => node.range[0] < start)?.path ?? [];
      found.push({ path: [...section, pair[0]], value: pair[1], comments: run });
      run = [];
    }
    return found;
  }

  lineStart(at: number): number {
    return at === 0 ? 0 : this.source.lastIndexOf('\n', at - 1) + 1;
  }

  startsLine(at: number): boolean {
    return this.source.slice(this.lineStart(at), at).trim() === '';
  }

  /** Just past the line's ending. */
  nextLine(at: number): number {
    return this.source.indexOf('\n', at) + 1 || this.source.length;
  }

  private readHolder(path: Path, node: Holder): void {
    this.holders.push({ path, node });
    for (const child of node.body) {
      if (child.type === 'TOMLTable') {
        this.readHolder(child.resolvedKey, child);
        continue;
      }
      const full = [...path, ...child.key.keys.map((key) => (key.type === 'TOMLBare' ? key.name : key.value))];
      this.pairs.push({ path: full, node: child, depth: path.length });
      this.readValue(full, child.value);
    }
  }

  private readValue(path: Path, node: AST.TOMLContentNode): void {
    this.values.push({ path, node });
    if (node.type === 'TOMLInlineTable') this.readHolder(path, node);
    if (node.type === 'TOMLArray') node.elements.forEach((item, index) => this.readValue([...path, index], item));
  }
}

function solePair(text: string): [string, Value] | undefined {
  try {
    const entries = Object.entries(parseToml(text));
    return entries.length === 1 ? (entries[0] as [string, Value]) : undefined;
  } catch {
    return undefined;
  }
}
