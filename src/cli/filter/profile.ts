import { resolve } from 'node:path';
import { formatDiagnostic, Reporter } from '../../config/syntax/diagnostics.js';
import { readEntry } from '../../config/folder.js';
import { emptyProfile } from '../../config/link.js';
import { ConfigLoader } from '../../config/loader.js';
import type { Log } from '../../common/log.js';
import { allBindings, type Profile } from '../../engine/core/profile.js';
import { ABS_WHEEL_CW, isEitherSide } from '../../keys/codes.js';
import type { FilterOptions } from './options.js';

/** The config file under the flags. Problems are logged; undefined means that nothing in the file can be used. */
export function loadProfile({ config, settings }: FilterOptions, log: Log): Profile | undefined {
  const profile = config === undefined ? emptyProfile() : readProfile(resolve(config), log);
  return profile && { ...profile, settings: { ...profile.settings, ...settings } };
}

function readProfile(path: string, log: Log): Profile | undefined {
  const catalog = new ConfigLoader().load([readEntry(path)]);
  const diagnostics = [...catalog.diagnostics];
  const profile = catalog.configs[0]?.profiles.find(({ file }) => file !== '');
  for (const { controls, modifiers, file, line } of profile === undefined ? [] : allBindings(profile)) {
    if (![...controls, ...modifiers].some((control) => control >= ABS_WHEEL_CW && !isEitherSide(control))) continue;
    const source = catalog.fileCalled(file);
    const reporter = new Reporter(source?.path ?? path, source?.text);
    reporter.report(
      'warning',
      line,
      'remaki filter passes sticks, rings and other axes on untouched, so this never fires',
      'Use the daemon for this device.',
    );
    diagnostics.push(...reporter.diagnostics);
  }
  for (const diagnostic of diagnostics) log.block(formatDiagnostic(diagnostic));
  return profile;
}
