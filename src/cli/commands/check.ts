import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { Problem, type Diagnostic } from '../../config/syntax/diagnostics.js';
import { isConfigName } from '../../config/syntax/file-name.js';
import { chooseFolder, DEFAULT_FOLDER, existingFolder, readEntry, readFolder } from '../../config/folder.js';
import { ConfigLoader, diagnosticOf } from '../../config/loader.js';
import { missingScripts } from '../../config/script-uses.js';
import { OWN_PHYS_PREFIX } from '../../engine/emit/virtual-devices.js';
import { listNodes, readInfoFromSysfs } from '../../linux/sysfs.js';
import { printable } from '../../common/printable.js';
import { sessionUser } from '../../session/user.js';
import type { CommandRunner } from '../shared/command.js';
import { count, printDiagnostics } from '../shared/style.js';

interface Verdict {
  folder: string;
  files: string[];
  problems: Diagnostic[];
}

export const run: CommandRunner = ({ options, operands: [target] }) => {
  const isFile = target !== undefined && statSync(target, { throwIfNoEntry: false })?.isDirectory() !== true;
  const choice = chooseFolder(isFile ? undefined : (target ?? (options.config as string | undefined)), sessionUser());
  const folder = choice.isExplicit ? choice.candidates[0] : (existingFolder(choice) ?? DEFAULT_FOLDER);
  const verdict = isFile ? checkFile(resolve(target)) : checkFolder(folder);
  const [errors, warnings] = ['error', 'warning'].map(
    (level) => verdict.problems.filter(({ severity }) => severity === level).length,
  );

  if (options.json) {
    console.log(JSON.stringify({ ...verdict, errors, warnings }, null, 2));
  } else {
    if (verdict.folder === DEFAULT_FOLDER)
      console.log(`There is no config folder at ${printable(choice.candidates[0])}, so the built-in default applies.`);
    printDiagnostics(verdict.problems, process.stdout);
    const result = errors + warnings === 0 ? 'no problems' : `${count(errors, 'error')}, ${count(warnings, 'warning')}`;
    console.log(`${count(verdict.files.length, 'file')} in ${printable(verdict.folder)}: ${result}.`);
  }
  return errors > 0 ? 1 : 0;
};

export function checkFolder(folder: string): Verdict {
  try {
    const entries = readFolder(folder);
    const catalog = new ConfigLoader().load(entries);
    const problems = [
      ...catalog.diagnostics,
      ...missingScripts(catalog, folder),
      ...catalog.nearMisses(connectedNames()),
    ];
    return { folder, files: entries.map(({ name }) => name), problems };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { folder, files: [], problems: [diagnosticOf(folder, error)] };
  }
}

/** Its neighbours are read too, since it may inherit from them. */
function checkFile(path: string): Verdict {
  const folder = dirname(path);
  const whole = isConfigName(basename(path)) ? checkFolder(folder) : undefined;
  const problems = whole?.files.includes(basename(path))
    ? whole.problems.filter(({ file }) => file === path)
    : new ConfigLoader().load([readEntry(path)]).diagnostics;
  return { folder, files: [basename(path)], problems };
}

function connectedNames(): string[] {
  return listNodes().flatMap((node) => {
    try {
      const { name, phys } = readInfoFromSysfs(node);
      return phys.startsWith(OWN_PHYS_PREFIX) ? [] : [name];
    } catch {
      return [];
    }
  });
}
