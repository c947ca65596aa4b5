import { createRequire } from 'node:module';
import { Problem } from './diagnostics.js';
import { tomlCure } from './toml-advice.js';

export type Table = Record<string, unknown>;

type Step = () => unknown;

/** The parts of @iarna/toml's state machine that are overridden below. */
interface TomlParser {
  line: number;
  col: number;
  obj: Table;
  ctx: Table;
  char: number;
  /** That of the innermost table or list. `itemLine` is ours: where its latest item began. */
  state: { resultTable: Table | null; resultArr: unknown[] | null; itemLine: number };
  call(step: Step): unknown;
  parseComment: Step;
  parseInlineList(): unknown;
  parseInlineTable(): unknown;
  parseInlineTableNext(): unknown;
  parseInlineTablePostComma(): unknown;
  recordInlineTableValue(pair: { key: string[]; value: unknown }): unknown;
  parse(text: string): void;
  finish(): Table;
  parseAssignStatement(): unknown;
  recordAssignStatement(pair: { key: string[]; value: unknown }): unknown;
  parseTableMore(keyword: string): unknown;
  parseListMore(keyword: string): unknown;
  recordInlineListValue(value: unknown): unknown;
}

const BaseParser = createRequire(import.meta.url)('@iarna/toml/lib/toml-parser.js') as new () => TomlParser;

const BLANKS = [...' \t\r\n'].map((blank) => blank.charCodeAt(0));
const COMMENT_SIGN = '#'.charCodeAt(0);

const lines = new WeakMap<object, Map<string | number, number>>();

function remember(container: object, key: string | number, line: number): void {
  const known = lines.get(container) ?? new Map<string | number, number>();
  if (!known.has(key)) lines.set(container, known.set(key, line));
}

function rememberPath(table: Table, path: string[], line: number): void {
  for (const key of path) {
    remember(table, key, line);
    table = table[key] as Table;
  }
}

/** The line of a table's entry or a list's item. */
export function lineOf(container: object, key: string | number): number | undefined {
  return lines.get(container)?.get(key);
}

/** The library reads TOML 1.0. As in 1.1, an inline table may here span lines, hold comments and end in a comma. */
class Toml11Parser extends BaseParser {
  override parseInlineTable(): unknown {
    return this.afterBlanks(() => super.parseInlineTable());
  }

  override parseInlineTableNext(): unknown {
    return this.afterBlanks(() => super.parseInlineTableNext());
  }

  override parseInlineTablePostComma(): unknown {
    return this.parseInlineTable();
  }

  private afterBlanks(step: Step): unknown {
    if (BLANKS.includes(this.char)) return null;
    return this.char === COMMENT_SIGN ? this.call(this.parseComment) : step();
  }
}

/** The library keeps no positions, so they are noted as it goes. */
class LocatingParser extends Toml11Parser {
  statementLine = 0;

  override parseAssignStatement(): unknown {
    this.statementLine = this.line + 1;
    return super.parseAssignStatement();
  }

  override recordAssignStatement(pair: { key: string[]; value: unknown }): unknown {
    const path = [...pair.key];
    const table = this.ctx;
    const result = super.recordAssignStatement(pair);
    rememberPath(table, path, this.statementLine);
    this.statementLine = 0;
    return result;
  }

  override parseTableMore(keyword: string): unknown {
    remember(this.ctx, keyword, this.line + 1);
    return super.parseTableMore(keyword);
  }

  override parseListMore(keyword: string): unknown {
    remember(this.ctx, keyword, this.line + 1);
    return super.parseListMore(keyword);
  }

  override parseInlineList(): unknown {
    this.state.itemLine = this.line + 1;
    return super.parseInlineList();
  }

  override recordInlineListValue(value: unknown): unknown {
    const { state } = this;
    const { itemLine } = state;
    const result = super.recordInlineListValue(value);
    if (state.resultArr !== null) remember(state.resultArr, state.resultArr.length - 1, itemLine);
    return result;
  }

  override parseInlineTable(): unknown {
    this.state.itemLine = this.line + 1;
    return super.parseInlineTable();
  }

  override recordInlineTableValue(pair: { key: string[]; value: unknown }): unknown {
    const path = [...pair.key];
    const { resultTable, itemLine } = this.state;
    const result = super.recordInlineTableValue(pair);
    rememberPath(resultTable as Table, path, itemLine);
    return result;
  }
}

export function parseToml(text: string): Table {
  const parser = new LocatingParser();
  try {
    parser.parse(text);
    return parser.finish();
  } catch (error) {
    const sourceLines = text.split('\n');
    const start = parser.statementLine;
    const line = Math.min(parser.line + 1, text.trimEnd().split('\n').length);
    const source = sourceLines[line - 1];
    // The library counts the first line's columns from 1, and the others' from 0.
    const column =
      line <= parser.line ? source.length + 1 : Math.min(parser.col + (parser.line === 0 ? 0 : 1), source.length + 1);
    const reason = (error as Error).message;
    const where = start > 0 && start < line ? ` (in the value that starts on line ${start})` : '';
    throw new Problem(
      `this is not valid TOML${where}: ${reason.replace(/^Unknown character "\d+"/, 'unexpected character').replace('inline array', 'list or table')}`,
      tomlCure({ reason, source, column, beganEarlier: where !== '' }),
      line,
      Math.max(column, 1),
    );
  }
}

export function isTable(value: unknown): value is Table {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}
