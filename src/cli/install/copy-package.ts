// For install.sh: `node copy-package.js FOLDER` copies this package there with what it needs at run time, and no more.
// It follows Node's own lookup, so it works from a checkout and from any package manager's layout, with no network.
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { packagePath } from '../../common/package-path.js';

interface Manifest {
  files?: string[];
  cpu?: string[];
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

const manifestOf = (folder: string): Manifest =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;

/** The copy is readable by all and writable by its owner alone, whatever the source's modes. */
function copyTree(source: string, target: string): void {
  const stats = statSync(source);
  if (stats.isDirectory()) {
    mkdirSync(target, { recursive: true });
    for (const name of readdirSync(source))
      if (name !== 'node_modules') copyTree(join(source, name), join(target, name));
  } else {
    copyFileSync(source, target);
    chmodSync(target, stats.mode & 0o100 ? 0o755 : 0o644);
  }
}

function locate(name: string, from: string): string | undefined {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return realpathSync(folder);
  return from === '/' ? undefined : locate(name, dirname(from));
}

/** `visible` maps the names that `target` can already import to the folders that they came from. */
function copyDependencies(source: string, target: string, visible: Map<string, string>): void {
  const { dependencies = {}, optionalDependencies = {} } = manifestOf(source);
  const added = new Map<string, string>();
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    const folder = locate(name, source);
    const isOptional = name in optionalDependencies;
    if (folder === undefined && !isOptional)
      throw new Error(`the package ${name} is missing. Run "npm ci" in ${packagePath('')}`);
    // Of the optional ones only prebuilt binaries are wanted. The rest need a compiler.
    if (folder === undefined || (isOptional && manifestOf(folder).cpu === undefined)) continue;
    if (visible.get(name) !== folder) added.set(name, folder);
  }
  for (const [name, folder] of added) {
    copyTree(folder, join(target, 'node_modules', name));
    copyDependencies(folder, join(target, 'node_modules', name), new Map([...visible, ...added]));
  }
}

try {
  const [source, target] = [realpathSync(packagePath('')), process.argv[2]];
  for (const path of ['package.json', 'README.md', 'LICENSE', ...(manifestOf(source).files ?? [])]) {
    if (!existsSync(join(source, path))) continue;
    mkdirSync(dirname(join(target, path)), { recursive: true });
    copyTree(join(source, path), join(target, path));
  }
  copyDependencies(source, target, new Map());
} catch (error) {
  console.error(`install.sh: ${(error as Error).message}`);
  process.exitCode = 1;
}
