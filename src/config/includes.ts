// Follows INCLUDE from file to file.
import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { ConfigFile } from './file.js';
import { readEntry } from './folder.js';
import type { ConfigEntry } from './loader.js';
import { Problem, Reporter, type Diagnostic } from './syntax/diagnostics.js';
import { includedName } from './syntax/file-name.js';

const DEEPEST_INCLUDE = 32;

export class Includes {
  readonly diagnostics: Diagnostic[] = [];
  /** Every place on the disk where an included file was looked for. */
  readonly paths = new Set<string>();
  private readonly given: Map<string, ConfigEntry>;
  private readonly read = new Map<string, ConfigEntry>();

  constructor(
    entries: readonly ConfigEntry[],
    private readonly parse: (entry: ConfigEntry) => ConfigFile | undefined,
  ) {
    this.given = new Map(entries.map((entry) => [entry.name, entry]));
  }

  /** All that lies under a file, lowest first. One that is reached twice counts once, in its first place. */
  under(root: ConfigFile): ConfigFile[] {
    if (root.settings.INCLUDE === undefined) return [];
    const found = new Map<string, ConfigFile>();
    const visit = (file: ConfigFile, chain: ConfigFile[]): void => {
      const reporter = new Reporter(file.path, file.text);
      for (const { path, line } of file.settings.INCLUDE ?? []) {
        reporter.attempt(line ?? file.settingLines.INCLUDE ?? null, () => {
          const entry = this.find(file, path);
          if (entry.content instanceof Problem)
            throw new Problem(`${path} cannot be included: ${entry.content.message}`, missingCure(path, entry));
          const identity = realPath(entry.path);
          if (found.has(identity)) return;
          refuseCycle(chain, identity);
          const included = this.parse(entry);
          if (included === undefined) return;
          visit(included, [...chain, included]);
          found.set(identity, included);
        });
      }
      this.diagnostics.push(...reporter.diagnostics);
    };
    visit(root, [root]);
    return [...found.values()];
  }

  /** A file that was given as text, as in a scenario, has no place on the disk, and includes only others like it. */
  private find(from: ConfigFile, written: string): ConfigEntry {
    const name = includedName(isAbsolute(written) ? written : join(dirname(from.name), written));
    const known = this.given.get(name) ?? this.read.get(name);
    if (known !== undefined) return known;
    let entry: ConfigEntry = { name, path: name, content: new Problem('there is no such file', 'Add it.') };
    // Nix links each file on its own, so neighbours lie beside the link. A link into dotfiles has them beside its target.
    for (const base of isAbsolute(from.path) ? [from.path, realPath(from.path)] : []) {
      const path = resolve(dirname(base), written);
      this.paths.add(path);
      const tried = { ...readEntry(path), name };
      if (base === from.path || !(tried.content instanceof Problem)) entry = tried;
      if (!(entry.content instanceof Problem)) break;
    }
    this.read.set(name, entry);
    return entry;
  }
}

function refuseCycle(chain: ConfigFile[], identity: string): void {
  const start = chain.findIndex(({ path }) => realPath(path) === identity);
  if (start >= 0) {
    const names = [...chain.slice(start), chain[start]].map(({ name }) => name);
    throw new Problem(`INCLUDE goes round in a cycle: ${names.join(' includes ')}`, 'Remove one of these includes.');
  }
  if (chain.length > DEEPEST_INCLUDE)
    throw new Problem(`includes are nested more than ${DEEPEST_INCLUDE} deep`, 'List the files in one INCLUDE.');
}

function missingCure(written: string, { path }: ConfigEntry): string {
  if (/^~|[$*]/.test(written)) return 'Write the path out, since ~, $ and * are not expanded.';
  return `Paths start from the including file's folder, so remaki looked for ${path}.`;
}

/** Equal for all the ways to one file. */
export function realPath(path: string): string {
  try {
    return isAbsolute(path) ? realpathSync(path) : path;
  } catch {
    return path;
  }
}
