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

const MOST_PER_FILE = 50;
const LONGEST_TEXT = 400;

/** Thrown while compiling one binding or setting, which is then left out. The rest of the file works. */
export class Problem extends Error {
  constructor(
    message: string,
    readonly cure: Cure,
    public line?: number,
    readonly column?: number,
  ) {
    super(message);
  }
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

  /** Runs `compile`, and turns a Problem into an error at `line`. */
  attempt<T>(line: number | null, compile: () => T): T | undefined {
    try {
      return compile();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.report('error', error.line ?? line, error.message, error.cure, error.column);
      return undefined;
    }
  }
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
