// Tells the user of config mistakes that the daemon finds as it runs.
import { basename } from 'node:path';
import type { Log } from '../common/log.js';
import type { Catalog } from '../config/catalog.js';
import { formatDiagnostic, type Diagnostic } from '../config/syntax/diagnostics.js';
import { unmatchedFiles } from '../config/review/unmatched.js';
import type { DeviceInfo } from '../keys/device.js';
import type { ErrorNotifier } from '../session/notify.js';

const MOST_UNPLUGGED = 20;

/** Not by line number, so that an old error is not news when lines are added above it. */
const identity = ({ file, source, message }: Diagnostic): string => JSON.stringify([file, source, message]);

export class ConfigAlerts {
  private known: Set<string>;
  private logged = new Set<string>();

  constructor(
    problemsAtStart: readonly Diagnostic[],
    private readonly log: Log,
    private readonly notifier: ErrorNotifier,
  ) {
    this.known = new Set(problemsAtStart.map(identity));
  }

  /** Nobody watches the log while they edit, so an error that a save brings goes to the desktop. */
  showNewErrors(problems: readonly Diagnostic[]): void {
    const errors = problems.filter((problem) => problem.severity === 'error' && !this.known.has(identity(problem)));
    this.known = new Set(problems.map(identity));
    if (errors.length === 0) return;
    const [{ file, line, source, message, cure }] = errors;
    const more = errors.length > 1 ? [`"remaki check" shows ${errors.length - 1} more.`] : [];
    this.notifier.show(`Error in ${basename(file)}${line === null ? '' : `, line ${line}`}`, [
      ...(source === null ? [] : [source.trim()]),
      message,
      cure,
      ...more,
    ]);
  }

  /** Each once, for as long as it stays true. */
  logUnmatched(catalog: Catalog, devices: readonly DeviceInfo[]): void {
    const { misnamed, unplugged } = unmatchedFiles(catalog, devices);
    const notes = [...misnamed, ...unplugged.slice(0, MOST_UNPLUGGED)].map(formatDiagnostic);
    for (const note of notes) if (!this.logged.has(note)) this.log.block(note);
    this.logged = new Set(notes);
  }
}
