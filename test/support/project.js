import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const PROJECT = join(import.meta.dirname, '../..');
export const MAIN = join(PROJECT, 'dist/src/cli/main.js');

/** The built program and the packages that it needs at run time, relative to PROJECT. */
export function runtimePaths() {
  const { packages } = JSON.parse(readFileSync(join(PROJECT, 'package-lock.json'), 'utf8'));
  const needed = Object.keys(packages).filter((path) => path && !packages[path].dev);
  return ['package.json', 'dist', 'configs', 'integrations', ...needed].filter((path) =>
    existsSync(join(PROJECT, path)),
  );
}
