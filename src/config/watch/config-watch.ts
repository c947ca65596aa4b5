import { realpathSync, statSync } from 'node:fs';
import type { FSWatcher } from 'chokidar';
import type { Catalog } from '../catalog.js';
import { formatDiagnostic, Problem, type Diagnostic } from '../syntax/diagnostics.js';
import { DEFAULT_FOLDER, existingFolder, isFolderEntry, readFolder, type FolderChoice } from '../folder.js';
import { ignoredFiles, isMeantAsToml } from '../ignored-files.js';
import { ConfigLoader, diagnosticOf, type ConfigEntry } from '../loader.js';
import { missingScripts } from '../script-uses.js';
import { LinkWatch } from './link-watch.js';
import type { Log } from '../../common/log.js';

/** An editor saves in several steps, and the file may be empty or missing in between. */
const QUIET_MS = 100;
const LONGEST_DELAY_MS = 500;
const POLL_MS = 700;

/** The config folder, kept loaded: wherever it is, whenever it appears, and however it is changed. */
export class ConfigWatch {
  catalog: Catalog;
  /** Undefined while the built-in default applies. */
  folder: string | undefined;
  private readonly loader = new ConfigLoader();
  private readonly links = new LinkWatch(() => this.reloadSoon());
  private entries: ConfigEntry[] = [];
  private folderProblem: Diagnostic | undefined;
  private diskProblems: Diagnostic[] = [];
  private watched: { identity: string; watcher: Promise<FSWatcher> } | undefined;
  private said = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private firstChangeAt: number | undefined;
  private isWatchBroken = false;

  constructor(
    private readonly choice: FolderChoice,
    private readonly log: Log,
    private readonly onChange: (catalog: Catalog) => void,
  ) {
    this.catalog = this.load();
    this.report();
  }

  get problems(): Diagnostic[] {
    return [
      ...(this.folderProblem === undefined ? [] : [this.folderProblem]),
      ...this.catalog.diagnostics,
      ...this.diskProblems,
    ];
  }

  /** `isForced` compiles even files that have not changed. */
  reload(isForced: boolean): void {
    if (isForced) this.loader.invalidate();
    const previous = this.catalog;
    this.catalog = this.load();
    if (this.catalog !== previous)
      this.log.line(`reloaded ${this.catalog.files.length} config file${this.catalog.files.length === 1 ? '' : 's'}`);
    this.report();
    if (this.catalog !== previous) this.onChange(this.catalog);
  }

  close(): void {
    clearTimeout(this.timer);
    this.links.close();
    void this.watched?.watcher.then((watcher) => watcher.close());
  }

  private reloadSoon(): void {
    this.firstChangeAt ??= performance.now();
    this.reloadIn(Math.min(QUIET_MS, this.firstChangeAt + LONGEST_DELAY_MS - performance.now()));
  }

  private reloadIn(ms: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.reload(false), Math.max(ms, 1));
  }

  private load(): Catalog {
    clearTimeout(this.timer);
    this.firstChangeAt = undefined;
    const { candidates, isExplicit } = this.choice;
    this.folder = isExplicit ? candidates[0] : existingFolder(this.choice);
    // Watching starts before reading, so that no change falls between the two.
    const paths = (): string[] => [
      ...candidates,
      ...this.loader.includedPaths,
      ...(this.folder === undefined ? [] : this.entries.map(({ path }) => path)),
    ];
    this.links.follow(paths());
    this.watchFolder();
    try {
      this.entries = readFolder(this.folder ?? DEFAULT_FOLDER);
      this.folderProblem = undefined;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      // The last good config stays.
      this.folderProblem = diagnosticOf(this.folder ?? DEFAULT_FOLDER, error);
    }
    const watchedIncludes = new Set(this.loader.includedPaths);
    const catalog = this.loader.load(this.entries);
    // A mount raises no event, so a folder that cannot be read is polled, as is one that cannot be watched.
    if (!this.links.follow(paths()) || this.isWatchBroken || this.folderProblem !== undefined) this.reloadIn(POLL_MS);
    // A file that is newly included was read before it was watched.
    if (this.loader.includedPaths.some((path) => !watchedIncludes.has(path))) this.reloadSoon();
    return catalog;
  }

  private watchFolder(): void {
    const target = this.folder === undefined ? undefined : identify(this.folder);
    if (target?.identity === this.watched?.identity) return;
    void this.watched?.watcher.then((watcher) => watcher.close());
    this.watched = undefined;
    if (target !== undefined) this.watched = { identity: target.identity, watcher: this.startWatcher(target.path) };
  }

  /** The first load does not wait for it, so the folder is read again once it is ready. */
  private async startWatcher(folder: string): Promise<FSWatcher> {
    const { watch } = await import('chokidar');
    const changed = (): void => this.reloadSoon();
    const ignored = (path: string): boolean =>
      path !== folder && ![isFolderEntry, isMeantAsToml].some((fits) => fits(path.slice(folder.length + 1)));
    const watcher = watch(folder, { depth: 0, ignoreInitial: true, followSymlinks: false, atomic: false, ignored });
    return watcher
      .on('all', changed)
      .on('ready', changed)
      .on('error', () => {
        this.isWatchBroken = true;
        changed();
      });
  }

  /** Says each thing once, for as long as it stays true. */
  report(): void {
    const folder = this.folder ?? DEFAULT_FOLDER;
    this.diskProblems = [...missingScripts(this.catalog, folder), ...ignoredFiles(this.catalog, folder)];
    const where =
      this.folder === undefined
        ? `no config folder yet, so the built-in default applies: a gamepad is a mouse, except in games. Hold its home button for a second to turn that off or on. Run "remaki init" to start ${this.choice.candidates[0]}; even an empty folder there ends the default`
        : `config folder: ${this.folder}${this.entries.length === 0 && !this.folderProblem ? ' (it has no .toml files yet; run "remaki init")' : ''}`;
    const problems = this.problems.map(formatDiagnostic);
    if (!this.said.has(where)) this.log.line(where);
    for (const text of problems) if (!this.said.has(text)) this.log.block(text);
    this.said = new Set([where, ...problems]);
  }
}

function identify(folder: string): { path: string; identity: string } | undefined {
  try {
    const path = realpathSync(folder);
    const stats = statSync(path);
    return stats.isDirectory()
      ? { path, identity: `${path}:${stats.dev}:${stats.ino}:${stats.birthtimeMs}` }
      : undefined;
  } catch {
    return undefined;
  }
}
