import { formatDiagnostic, type Diagnostic } from '../../config/syntax/diagnostics.js';
import { printable } from '../../common/printable.js';

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
const SEVERITY_COLOURS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;

/** Colours only a terminal, and never under NO_COLOR. */
export function paint(style: keyof typeof CODES, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  const isWanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return isWanted ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text;
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], stream: NodeJS.WriteStream): void {
  for (const diagnostic of diagnostics) {
    const label = `${diagnostic.severity}:`;
    stream.write(
      `${formatDiagnostic(diagnostic).replace(` ${label}`, ` ${paint(SEVERITY_COLOURS[diagnostic.severity], label, stream)}`)}\n\n`,
    );
  }
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** JSON that is safe on a terminal too: printable's escapes are also JSON's. */
export function jsonLine(value: unknown): string {
  return printable(JSON.stringify(value));
}
