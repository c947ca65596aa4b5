import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { Problem, type Diagnostic } from '../../config/syntax/diagnostics.js';
import { chooseFolder, DEFAULT_FOLDER, existingFolder, readEntry, readFolder } from '../../config/folder.js';
import { ConfigLoader, diagnosticOf } from '../../config/loader.js';
import type { Catalog } from '../../config/catalog.js';
import { realPath } from '../../config/includes.js';
import { ignoredFiles } from '../../config/ignored-files.js';
import { misfits } from '../../config/review/misfits.js';
import { unmatchedFiles } from '../../config/review/unmatched.js';
import type { DeviceInfo } from '../../keys/device.js';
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
  const choice = chooseFolder((isFile ? undefined : target) ?? (options.config as string | undefined), sessionUser());
  const folder = choice.isExplicit ? choice.candidates[0] : (existingFolder(choice) ?? DEFAULT_FOLDER);
  const verdict = isFile ? checkFile(resolve(target), folder) : checkFolder(folder);
  const [errors, warnings] = ['error', 'warning'].map(
    (level) => verdict.problems.filter(({ severity }) => severity === level).length,
  );

  if (options.json) {
    console.log(JSON.stringify({ ...verdict, errors, warnings }, null, 2));
  } else {
    if (verdict.folder === DEFAULT_FOLDER)
      console.log(`There is no config folder at ${printable(choice.candidates[0])}, so the built-in default applies.`);
    printDiagnostics(verdict.problems, process.stdout);
    const notes = verdict.problems.length - errors - warnings;
    const counts = [count(errors, 'error'), count(warnings, 'warning'), ...(notes > 0 ? [count(notes, 'note')] : [])];
    const result = verdict.problems.length === 0 ? 'no problems' : counts.join(', ');
    console.log(`${count(verdict.files.length, 'file')} in ${printable(verdict.folder)}: ${result}.`);
  }
  return errors > 0 ? 1 : 0;
};

export function checkFolder(folder: string): Verdict {
  return examine(folder).verdict;
}

function examine(folder: string): { verdict: Verdict; catalog?: Catalog } {
  try {
    const entries = readFolder(folder);
    const catalog = new ConfigLoader().load(entries);
    const devices = connectedDevices();
    const problems = [
      ...catalog.diagnostics,
      ...missingScripts(catalog, folder),
      ...ignoredFiles(catalog, folder),
      ...unmatchedFiles(catalog, devices).misnamed,
      ...misfits(catalog, devices),
    ];
    return { verdict: { folder, files: entries.map(({ name }) => name), problems }, catalog };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { verdict: { folder, files: [], problems: [diagnosticOf(folder, error)] } };
  }
}

/** A file is judged with all that it includes, and where it is used: under another file, or among its neighbours. */
function checkFile(path: string, configFolder: string): Verdict {
  const [folder, name, real] = [dirname(path), basename(path), realPath(path)];
  const loader = new ConfigLoader();
  const alone = loader.load([readEntry(path)]).diagnostics;
  const concerned = new Set([path, ...loader.includedPaths].map(realPath));
  const [beside, ...around] = [...new Set([folder, dirname(folder), configFolder])].map(examine);
  const context =
    [beside, ...around].find(({ catalog }) =>
      catalog?.files.some(({ included }) => included.some((file) => realPath(file.path) === real)),
    ) ?? (beside.verdict.files.includes(name) ? beside : undefined);
  const isConcerned = ({ file }: Diagnostic): boolean => concerned.has(realPath(file));
  // Outside the config folder a file may have any name, as one for `remaki filter` does.
  const misnamed = realPath(folder) === realPath(configFolder) ? beside.verdict.problems.filter(isConcerned) : [];
  const problems = context?.verdict.problems.filter(isConcerned) ?? [...misnamed, ...alone];
  return { folder, files: [name], problems };
}

function connectedDevices(): DeviceInfo[] {
  return listNodes().flatMap((node) => {
    try {
      const info = readInfoFromSysfs(node);
      return info.phys.startsWith(OWN_PHYS_PREFIX) ? [] : [info];
    } catch {
      return [];
    }
  });
}
