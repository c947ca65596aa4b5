// How a config names a script, and where its file is.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { actionsWithin, allBindings, type Profile, type ScriptAction } from '../engine/profile.js';
import type { Catalog } from './catalog.js';
import { Problem, Reporter, type Diagnostic } from './diagnostics.js';
import { isTable } from './toml.js';
import { describeValue, textValue, type ValueKind } from './values.js';

/** In [scripts], the trigger that stands for every event of the device. */
export const EVERY_EVENT = '*';
export const SCRIPTS_FOLDER = 'scripts';
export const MODULE_NAME = /\.[mc]?js$/;

/** Reads to the file's name within the scripts folder. */
export const scriptName: ValueKind<string> = {
  schema: textValue.schema,
  read(value, name) {
    const file = textValue.read(value, name).trim().replace(/^(\.\/)?(scripts\/)?/, '');
    if (file.includes('\0') || file.split('/').some((part) => ['', '.', '..'].includes(part))) {
      throw new Problem(`${describeValue(value)} is not a file in ${SCRIPTS_FOLDER}/`, 'Write "hello" for scripts/hello.js. For a file elsewhere, put a symlink there.');
    }
    return MODULE_NAME.test(file) ? file : `${file}.js`;
  },
};

/** Reads to JSON. */
export const scriptParams: ValueKind<string> = {
  schema: {},
  read(value, name) {
    try {
      return JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
    } catch {
      throw new Problem(`${name} is nested too deep`, `Flatten this ${isTable(value) ? 'table' : 'list'}.`);
    }
  },
};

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
    action.type === 'keys' ? [] : [...actionsWithin(action)].flatMap((script) => (script.type === 'script' ? [{ script, file, line }] : [])));
  return profile.everyEvent === null ? bound : [...bound, profile.everyEvent];
}

export function scriptUses(catalog: Catalog): ScriptUse[] {
  return catalog.configs.flatMap(({ profiles }) => profiles.flatMap((profile) => scriptsIn(profile).filter(({ file }) => file === profile.file)));
}

export function isScriptThere(folder: string, name: string): boolean {
  try {
    return statSync(scriptPath(folder, name)).isFile();
  } catch {
    return false;
  }
}

export function missingScripts(catalog: Catalog, folder: string): Diagnostic[] {
  return scriptUses(catalog).filter(({ script }) => !isScriptThere(folder, script.name)).flatMap(({ script, file, line }) => {
    const { path = file, text = '' } = catalog.files.find(({ name }) => name === file) ?? {};
    const reporter = new Reporter(path, text);
    reporter.report('error', line, `there is no script ${SCRIPTS_FOLDER}/${script.name}`, `Create ${scriptPath(folder, script.name)}, or mend the name.`);
    return reporter.diagnostics;
  });
}
