import { printable } from '../../common/printable.js';

export type Severity = 'error' | 'warning' | 'note';

export interface Diagnostic {
  severity: Severity;
  file: string;
  /** Null when the problem is with the file as a whole. */
  line: number | null;
  column: number | null;
  /** The line as written. */
  source: string | null;
  message: string;
  cure: string;
}

/** A function, where finding the cure costs something. */
export type Cure = string | (() => string);

/** Takes warnings about a value that is valid, but surely not what was meant. */
export interface Warner {
  /** Without a line, it is that of the binding or setting. */
  warn(message: string, cure: Cure, line?: number): void;
}

const MOST_PER_FILE = 50;
const LONGEST_TEXT = 400;

/** Thrown while compiling one binding or setting, which is then left out. The rest of the file works. */
export class Problem extends Error {
  /** Further problems of the same binding or setting. */
  readonly others: Problem[] = [];

  constructor(
    message: string,
    readonly cure: Cure,
    public line?: number,
    readonly column?: number,
  ) {
    super(message);
  }
}

/** Like `map`, but it goes on after a Problem, so that one round of mending is enough. */
export function mapAll<Item, T>(
  items: readonly Item[],
  read: (item: Item, index: number) => T,
  lineAt?: (item: Item, index: number) => number | undefined,
): T[] {
  const results: T[] = [];
  const problems: Problem[] = [];
  for (let index = 0; index < items.length && problems.length < MOST_PER_FILE; index++) {
    try {
      results.push(read(items[index], index));
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      for (const problem of [error, ...error.others.splice(0)]) {
        problem.line ??= lineAt?.(items[index], index);
        problems.push(problem);
      }
    }
  }
  const [first, ...others] = problems;
  if (problems.length === 0) return results;
  first.others.push(...others);
  throw first;
}

/** The same context, for a part of the value that may be on a later line. */
export function atLine<Context extends Warner | undefined>(context: Context, line: number | undefined): Context {
  if (context === undefined) return context;
  return { ...context, warn: (message: string, cure: Cure, inner = line) => context.warn(message, cure, inner) };
}

/** Collects the problems of one file. */
export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  private lines: string[] | undefined;

  constructor(
    readonly file: string,
    private readonly text = '',
  ) {}

  report(severity: Severity, line: number | null, message: string, cure: Cure, column: number | null = null): void {
    const count = this.diagnostics.length;
    if (count >= MOST_PER_FILE) {
      const last = (this.diagnostics[MOST_PER_FILE] ??= {
        severity,
        file: this.file,
        line: null,
        column: null,
        source: null,
        message: `more than ${MOST_PER_FILE} problems`,
        cure: 'Mend those above to see the rest.',
      });
      if (severity === 'error') last.severity = severity;
      return;
    }
    const source = line === null ? null : shorten((this.lines ??= this.text.split('\n'))[line - 1] ?? '');
    this.diagnostics.push({
      severity,
      file: this.file,
      line,
      column,
      source,
      message: shorten(message),
      cure: typeof cure === 'string' ? cure : cure(),
    });
  }

  at(line: number | null): Warner {
    return { warn: (message, cure, inner) => this.report('warning', inner ?? line, message, cure) };
  }

  /** Runs `compile`, and turns a Problem into an error at `line`. */
  attempt<T>(line: number | null, compile: () => T): T | undefined {
    try {
      return compile();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      for (const problem of [error, ...error.others])
        this.report('error', problem.line ?? line, problem.message, problem.cure, problem.column);
      return undefined;
    }
  }
}

/** About a file or folder as a whole. */
export function aboutFile(severity: Severity, path: string, message: string, cure: Cure): Diagnostic {
  const reporter = new Reporter(path);
  reporter.report(severity, null, message, cure);
  return reporter.diagnostics[0];
}

/** Each once, by file and line. A file that several others include is compiled for each of them. */
export function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(diagnostics.map((each) => [JSON.stringify([each.file, each.line, each.message]), each]));
  return [...distinct.values()].sort(
    (a, b) => (a.file < b.file ? -1 : Number(a.file > b.file)) || (a.line ?? 0) - (b.line ?? 0),
  );
}

export function formatDiagnostic({ severity, file, line, column, source, message, cure }: Diagnostic): string {
  const place = [file, line, column].filter((part) => part !== null).join(':');
  const gutter = `  ${line} | `;
  const lines = [`${place}: ${severity}: ${message}`];
  if (source !== null) lines.push(gutter + source);
  if (source !== null && column !== null && column <= LONGEST_TEXT)
    lines.push(`${' '.repeat(gutter.length + column - 1)}^`);
  return [...lines, `  ${cure}`].map(printable).join('\n');
}

function shorten(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}
