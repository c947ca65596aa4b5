// Shared by the tests of the installer, the package and the commands that the service starts.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PROJECT } from '../support/project.js';

/** The built package with its dependencies. Unlike a checkout, install.sh never builds in it. */
export function copyPackage(target) {
  execFileSync(process.execPath, [join(PROJECT, 'dist/src/cli/install/copy-package.js'), target]);
}

/** Whether the running Node needs the libraries beside it, as one from conda does. */
export const nodeHasOwnLibraries = process.report
  .getReport()
  .sharedObjects.some((path) => /\/bin\/\.\.\/lib\//.test(path));

/** Puts the running Node at `folder`/bin/node, and returns that path. */
export function copyNode(folder) {
  const node = join(folder, 'bin/node');
  mkdirSync(dirname(node), { recursive: true });
  copyFileSync(process.execPath, node);
  if (nodeHasOwnLibraries) symlinkSync(join(process.execPath, '../../lib'), join(folder, 'lib'));
  return node;
}

/** A folder that any user may write to, removed by the hook that `after` registers. */
export function openFolder(after) {
  const folder = mkdtempSync(join(tmpdir(), 'remaki-'));
  chmodSync(folder, 0o777);
  after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Undefined when the file, or the process that it describes, is not there. */
export function contentOf(path) {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** Whatever a shell or systemd might be tempted to expand. */
export const AWKWARD_TEXT = 'a "b" \'c\' $HOME ${USER} $$ $(id) `id` %h %% \\n ; é\nsecond line';
