import { USER_FILE } from '../keys/pads/known-pads.js';
import { Catalog } from './catalog.js';
import { Includes } from './includes.js';
import { readPadRows } from './pad-rows.js';
import { isOnlyIncluded } from './syntax/file-name.js';
import { Problem, Reporter, type Diagnostic } from './syntax/diagnostics.js';
import { parseFile, type ConfigFile, type ParsedFile } from './file.js';

/** One file as found: its bytes, or why they could not be had. */
export interface ConfigEntry {
  /** Its path from the config folder. */
  name: string;
  /** Absolute, unless the file is not on the disk. */
  path: string;
  content: Uint8Array | Problem;
}

interface Loaded extends ParsedFile {
  entry: ConfigEntry;
  lastGood: ConfigFile | undefined;
}

const NO_ROWS = new Uint8Array();

/** Compiles a folder again and again. A file that breaks keeps its last good version. */
export class ConfigLoader {
  private loaded = new Map<string, Loaded>();
  private catalog: Catalog | undefined;
  private includeProblems = '';
  private padRows: ConfigEntry['content'] = NO_ROWS;
  /** Where the last load looked for included files. */
  includedPaths: string[] = [];

  /** Reads what the entries include. Returns the very same catalog if nothing has changed. */
  load(entries: readonly ConfigEntry[]): Catalog {
    const previous = this.loaded;
    this.loaded = new Map();
    const parse = (entry: ConfigEntry): ConfigFile | undefined => {
      const key = `${entry.name}\0${entry.path}`;
      const loaded = this.loaded.get(key) ?? loadEntry(entry, previous.get(key));
      this.loaded.set(key, loaded);
      return loaded.lastGood;
    };
    const includes = new Includes(entries, parse);
    const files = entries
      .filter(({ name }) => !isOnlyIncluded(name) && name !== USER_FILE)
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => parse(entry) ?? [])
      .map((file) => ({ ...file, included: includes.under(file) }));
    this.includedPaths = [...includes.paths];

    const includeProblems = JSON.stringify(includes.diagnostics);
    const { path = '', content: padRows = NO_ROWS } = entries.find(({ name }) => name === USER_FILE) ?? {};
    const isUnchanged =
      isSame(padRows, this.padRows) &&
      includeProblems === this.includeProblems &&
      previous.size === this.loaded.size &&
      [...this.loaded].every(([key, loaded]) => previous.get(key) === loaded);
    if (this.catalog !== undefined && isUnchanged) return this.catalog;

    this.includeProblems = includeProblems;
    this.padRows = padRows;
    const rows = readPadRows(path, padRows);
    const diagnostics = [...this.loaded.values()].flatMap((loaded) => loaded.diagnostics);
    this.catalog = new Catalog(files, [...diagnostics, ...includes.diagnostics, ...rows.diagnostics], rows.text);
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
