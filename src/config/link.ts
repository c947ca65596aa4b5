// Turns the files of one device into profiles: inheritance, settings and the layout key.
import {
  activationControls,
  allBindings,
  forLayout,
  type Binding,
  type EveryEvent,
  type Layer,
  type Profile,
} from '../engine/core/profile.js';
import type { AxisJoin } from '../engine/core/axis-join.js';
import { compileAxes } from './language/axes.js';
import { BTN_0 } from '../keys/codes.js';
import { modifierRoles } from '../text/resolve.js';
import { compileBindings, compileEveryEvent, compileLayers, makeBinding, overlay } from './bindings.js';
import { thresholdOf } from './language/controls.js';
import { Reporter, type Diagnostic } from './syntax/diagnostics.js';
import { isMainFile, partsOf, type ConfigFile } from './file.js';
import { lintProfile } from './lint.js';
import { DEFAULT_VALUES, engineSettings, textSettings, type SettingValues } from './language/settings.js';

export interface LinkedFile {
  file: ConfigFile;
  profile: Profile;
}

interface Compiled {
  /** The settings that it states or inherits, without defaults. */
  stated: Partial<SettingValues>;
  /** Without the layout key, which each file gets from its own settings. */
  bindings: Binding[];
  layers: Layer[];
  axes: AxisJoin[];
  everyEvent: EveryEvent | null;
}

/** For a device that has only app files, while none of its apps is focused. */
export function emptyProfile(stated: Partial<SettingValues> = {}): Profile {
  return {
    file: '',
    layout: 0,
    settings: engineSettings({ ...DEFAULT_VALUES, ...stated }, { menuMask: 0, hasAltGr: false }),
    bindings: [],
    layers: [],
    thresholds: [],
    axes: [],
    everyEvent: null,
  };
}

export function linkFiles(files: readonly ConfigFile[], diagnostics: Diagnostic[]): LinkedFile[] {
  // A file comes after any that it can inherit from.
  const ordered = files.toSorted((a, b) => Number(a.app !== null) - Number(b.app !== null) || a.layout - b.layout);
  const main = ordered.find(isMainFile);
  const appless = ordered.filter((file) => file.app === null);
  const layouts = new Set(files.map((file) => file.layout));
  const compiled = new Map<ConfigFile, Compiled>();

  return ordered.map((file) => {
    const parts = partsOf(file);
    const reporters = new Map(parts.map((part) => [part.name, new Reporter(part.path, part.text)]));
    const reporterOf = ({ name }: ConfigFile): Reporter => reporters.get(name) as Reporter;
    const own = settingsOf(file);
    const parent = own.INHERIT
      ? file.app !== null && appless.length > 0
        ? forLayout(appless, file.layout)
        : main
      : undefined;
    const under = parent && compiled.get(parent);
    if (file.settings.INHERIT && under === undefined) {
      reporterOf(file).report(
        'warning',
        file.settingLines.INHERIT ?? null,
        'there is no file for this one to inherit from',
        isMainFile(file)
          ? 'Set INHERIT in the app and layout files instead.'
          : `Create ${file.device}.toml, or remove INHERIT.`,
      );
    }

    const stated = { ...(main && settingsOf(main)), ...under?.stated, ...own };
    const values = { ...DEFAULT_VALUES, ...stated };
    const context = {
      layerNames: [...(under?.layers ?? []), ...parts.flatMap((part) => part.layers)].map(({ name }) => name),
      text: textSettings(values),
      whileLocked: values.WHILE_LOCKED,
    };
    let { bindings, layers, axes, everyEvent } = under ?? { bindings: [], layers: [], axes: [], everyEvent: null };
    for (const part of parts) {
      bindings = overlay(bindings, compileBindings(part, context, reporterOf(part)));
      layers = compileLayers(part, layers, context, reporterOf(part));
      axes = compileAxes(part.axes, part.name, axes, reporterOf(part));
      everyEvent = compileEveryEvent(part, context, reporterOf(part)) ?? everyEvent;
    }
    compiled.set(file, { stated, bindings, layers, axes, everyEvent });

    const switcherFile =
      [main, parent, file]
        .flatMap((each) => (each ? partsOf(each) : []))
        .findLast((candidate) => candidate.settingLines.LAYOUT_SWITCHER !== undefined) ?? file;
    const profile = assemble(
      file,
      values,
      overlay(bindings, layoutSwitcher(switcherFile, values, bindings, layouts.size)),
      layers,
      axes,
      everyEvent,
    );
    for (const part of parts) {
      lintProfile({ file: part, profile, stated, bindings, layouts }, reporterOf(part));
      diagnostics.push(...reporterOf(part).diagnostics);
    }
    return { file, profile };
  });
}

function settingsOf(file: ConfigFile): Partial<SettingValues> {
  return partsOf(file).reduce((lower, { settings }) => ({ ...lower, ...settings }), {});
}

function assemble(
  file: ConfigFile,
  values: SettingValues,
  bindings: Binding[],
  layers: Layer[],
  axes: AxisJoin[],
  everyEvent: EveryEvent | null,
): Profile {
  const settings = engineSettings(values, modifierRoles(values.XKB_LAYOUT));
  const controls = new Set([
    ...allBindings({ bindings, layers }).flatMap((binding) => [...binding.controls, ...binding.modifiers]),
    ...settings.customModifiers,
    ...activationControls(settings),
  ]);
  const thresholds = [...controls].flatMap((control) => thresholdOf(control) ?? []);
  return { file: file.name, layout: file.layout, settings, bindings, layers, thresholds, axes, everyEvent };
}

function layoutSwitcher(file: ConfigFile, values: SettingValues, bindings: Binding[], layoutCount: number): Binding[] {
  let trigger = values.LAYOUT_SWITCHER;
  if (trigger === undefined) {
    const isTaken =
      values.CUSTOM_MODIFIERS.includes(BTN_0) ||
      bindings.some(
        ({ controls, modifiers, chained }) =>
          modifiers.includes(BTN_0) ||
          (modifiers.length === 0 && !chained && controls.length === 1 && controls[0] === BTN_0),
      );
    trigger = layoutCount > 1 && !isTaken ? { controls: [BTN_0], modifiers: [], chained: false } : null;
  }
  return trigger === null
    ? []
    : [
        makeBinding(
          trigger,
          { type: 'layout', pick: 'next', isForAll: false },
          true,
          file.name,
          file.settingLines.LAYOUT_SWITCHER ?? 0,
        ),
      ];
}
