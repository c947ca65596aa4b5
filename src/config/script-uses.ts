// Which scripts a config folder uses, and where their files are.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { actionsWithin, allBindings, type Profile, type ScriptAction } from '../engine/core/profile.js';
import type { Catalog } from './catalog.js';
import { SCRIPTS_FOLDER } from './language/scripts.js';
import { Reporter, type Diagnostic } from './syntax/diagnostics.js';

export function scriptPath(folder: string, name: string): string {
  return join(folder, SCRIPTS_FOLDER, name);
}

interface ScriptUse {
  script: ScriptAction;
  file: string;
  line: number;
}

export function scriptsIn(profile: Profile): ScriptUse[] {
  const bound = allBindings(profile).flatMap(({ action, file, line }) =>
    action.type === 'keys'
      ? []
      : [...actionsWithin(action)].flatMap((script) => (script.type === 'script' ? [{ script, file, line }] : [])),
  );
  return profile.everyEvent === null ? bound : [...bound, profile.everyEvent];
}

export function scriptUses(catalog: Catalog): ScriptUse[] {
  const uses = catalog.configs.flatMap(({ profiles }) => profiles.flatMap(scriptsIn));
  // A line that is inherited or included is in several profiles.
  return [...new Map(uses.map((use) => [JSON.stringify([use.file, use.line, use.script.name]), use])).values()];
}

export function isScriptThere(folder: string, name: string): boolean {
  try {
    return statSync(scriptPath(folder, name)).isFile();
  } catch {
    return false;
  }
}

export function missingScripts(catalog: Catalog, folder: string): Diagnostic[] {
  return scriptUses(catalog)
    .filter(({ script }) => !isScriptThere(folder, script.name))
    .flatMap(({ script, file, line }) => {
      const { path = file, text = '' } = catalog.fileCalled(file) ?? {};
      const reporter = new Reporter(path, text);
      reporter.report(
        'error',
        line,
        `there is no script ${SCRIPTS_FOLDER}/${script.name}`,
        `Create ${scriptPath(folder, script.name)}, or mend the name.`,
      );
      return reporter.diagnostics;
    });
}
