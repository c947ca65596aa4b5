// Warnings about actions with scope = "all", which only the whole folder can judge.
import { didYouMean } from '../common/suggest.js';
import { actionsWithin, allBindings, type Profile } from '../engine/core/profile.js';
import type { ConfigFile } from './file.js';
import { Reporter, type Diagnostic } from './syntax/diagnostics.js';

export function lintScopes(
  profiles: readonly Profile[],
  fileCalled: (name: string) => ConfigFile | undefined,
): Diagnostic[] {
  const layerNames = [...new Set(profiles.flatMap(({ layers }) => layers.map(({ name }) => name)))];
  // A line that is inherited or included is in several profiles.
  const found = new Map<string, Diagnostic>();
  for (const { action: root, file, line } of profiles.flatMap(allBindings)) {
    if (root.type === 'keys') continue;
    const warn = (message: string, cure: string): void => {
      const { path = file, text = '' } = fileCalled(file) ?? {};
      const reporter = new Reporter(path, text);
      reporter.report('warning', line, message, cure);
      found.set(JSON.stringify([file, line, message]), reporter.diagnostics[0]);
    };
    for (const action of actionsWithin(root)) {
      if (action.type === 'layer' && action.isForAll && !layerNames.includes(action.name)) {
        warn(
          `no file has a layer called "${action.name}"`,
          didYouMean(action.name, layerNames) ?? `Add a [layers.${action.name}] section to the other device's file.`,
        );
      } else if (action.type === 'layout' && action.isForAll && typeof action.pick === 'number') {
        if (profiles.some(({ layout }) => layout === action.pick)) continue;
        warn(`no device has a layout ${action.pick}`, `Create a file whose name ends in ::${action.pick}.toml.`);
      }
    }
  }
  return [...found.values()];
}
