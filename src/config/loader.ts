import { Catalog } from './catalog.js';
import { Problem, Reporter, type Diagnostic } from './syntax/diagnostics.js';
import { parseFile, type ConfigFile, type ParsedFile } from './file.js';

/** One file as found: its bytes, or why they could not be had. */
export interface ConfigEntry {
  name: string;
  path: string;
  content: Uint8Array | Problem;
}

interface Loaded extends ParsedFile {
  entry: ConfigEntry;
  lastGood: ConfigFile | undefined;
}

/** Compiles a folder again and again. A file that breaks keeps its last good version. */
export class ConfigLoader {
  private loaded = new Map<string, Loaded>();
  private catalog: Catalog | undefined;

  /** Returns the very same catalog if nothing has changed. */
  load(entries: readonly ConfigEntry[]): Catalog {
    const previous = this.loaded;
    const sorted = entries.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    this.loaded = new Map(sorted.map((entry) => [entry.path, loadEntry(entry, previous.get(entry.path))]));
    const isUnchanged =
      previous.size === this.loaded.size && [...this.loaded].every(([path, loaded]) => previous.get(path) === loaded);
    if (this.catalog !== undefined && isUnchanged) return this.catalog;

    const all = [...this.loaded.values()];
    this.catalog = new Catalog(
      all.flatMap(({ lastGood }) => lastGood ?? []),
      all.flatMap(({ diagnostics }) => diagnostics),
    );
    return this.catalog;
  }

  /** Makes the next load compile everything, since text depends on the keyboard layout as well as on the files. */
  invalidate(): void {
    this.catalog = undefined;
  }
}

function loadEntry(entry: ConfigEntry, previous: Loaded | undefined): Loaded {
  if (previous !== undefined && isSame(entry.content, previous.entry.content)) return previous;
  const { content } = entry;
  const parsed =
    content instanceof Problem
      ? { diagnostics: [diagnosticOf(entry.path, content)] }
      : parseFile(entry.name, entry.path, content);
  const { file, diagnostics } = parsed;
  if (file === undefined && previous?.lastGood !== undefined)
    diagnostics[0].cure += ' Until then, its last good version stays in use.';
  return { entry, file, diagnostics, lastGood: file ?? previous?.lastGood };
}

function isSame(a: ConfigEntry['content'], b: ConfigEntry['content']): boolean {
  if (a instanceof Problem || b instanceof Problem)
    return a instanceof Problem && b instanceof Problem && a.message === b.message;
  return Buffer.compare(a, b) === 0;
}

export function diagnosticOf(path: string, problem: Problem): Diagnostic {
  const reporter = new Reporter(path);
  reporter.report('error', null, problem.message, problem.cure);
  return reporter.diagnostics[0];
}
