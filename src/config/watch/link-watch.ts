import { lstatSync, readlinkSync, watch, type FSWatcher } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';

const MOST_LINKS = 40;

/**
 * Watches the directory entries that decide what some paths lead to: each symlink on the way, and the final name
 * or the first that is missing. Nix and stow change a config by swapping such a link, far from the file itself.
 */
export class LinkWatch {
  private readonly watchers = new Map<string, FSWatcher>();
  private names = new Map<string, Set<string>>();

  constructor(private readonly onChange: () => void) {}

  /** False if some directory could not be watched. */
  follow(paths: readonly string[]): boolean {
    this.names = new Map();
    for (const [directory, name] of paths.flatMap(decidingEntries))
      this.names.set(directory, (this.names.get(directory) ?? new Set<string>()).add(name));
    // Every watch is made anew, since a directory may have been replaced by another of the same name.
    this.close();
    let isComplete = true;
    for (const directory of this.names.keys()) {
      try {
        const watcher = watch(directory, (event, name) => {
          // A directory that is itself moved or deleted is reported under its own name.
          if (
            name === null ||
            this.names.get(directory)?.has(name) ||
            (event === 'rename' && directory.endsWith(`/${name}`))
          )
            this.onChange();
        });
        this.watchers.set(directory, watcher.on('error', this.onChange));
      } catch {
        isComplete = false;
      }
    }
    return isComplete;
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
  }
}

function decidingEntries(path: string): [directory: string, name: string][] {
  const entries: [string, string][] = [];
  const remaining = path.split('/');
  let directory = '/';
  for (let name; entries.length < MOST_LINKS && (name = remaining.shift()) !== undefined;) {
    if (name === '' || name === '.' || name === '..') {
      if (name === '..') directory = dirname(directory);
      continue;
    }
    const entry = join(directory, name);
    try {
      if (lstatSync(entry).isSymbolicLink()) {
        const target = readlinkSync(entry);
        entries.push([directory, name]);
        remaining.unshift(...target.split('/'));
        if (isAbsolute(target)) directory = '/';
      } else if (remaining.some((rest) => rest !== '')) {
        directory = entry;
      } else {
        entries.push([directory, name]);
      }
    } catch {
      return [...entries, [directory, name]];
    }
  }
  return entries;
}
