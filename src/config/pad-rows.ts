// The user's own gamecontrollerdb.txt.
import { parseRow, RowError } from '../keys/pads/pad-row.js';
import { decodeText } from './syntax/decode.js';
import { Problem, Reporter, type Diagnostic } from './syntax/diagnostics.js';

export function readPadRows(path: string, content: Uint8Array | Problem): { text: string; diagnostics: Diagnostic[] } {
  const text = content instanceof Problem ? '' : decodeText(content).text;
  const reporter = new Reporter(path, text);
  if (content instanceof Problem) reporter.report('error', null, content.message, content.cure);
  text.split('\n').forEach((line, index) => {
    try {
      parseRow(line);
    } catch (error) {
      if (!(error instanceof RowError)) throw error;
      reporter.report(
        'warning',
        index + 1,
        `this row is ignored, because ${error.message}`,
        'Remove it, and let "remaki init --map" write a new one.',
      );
    }
  });
  return { text, diagnostics: reporter.diagnostics };
}
