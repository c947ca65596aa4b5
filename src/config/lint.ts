// Warnings about configs that are valid but cannot do what they seem to.
import { actionsWithin, allBindings, type Action, type Binding, type Profile } from '../engine/core/profile.js';
import { isModifierKey, isMomentary, LSTICK_UP, RSTICK_UP } from '../keys/codes.js';
import { lintPads } from './language/pad-lint.js';
import { inputName, triggerKey, triggerName } from './language/controls.js';
import type { Reporter } from './syntax/diagnostics.js';
import type { ConfigFile } from './file.js';
import { STICK_NAMES, type SettingValues } from './language/settings.js';

interface Subject {
  file: ConfigFile;
  profile: Profile;
  stated: Partial<SettingValues>;
  /** Before the layout key took its place among them. */
  bindings: Binding[];
  layouts: ReadonlySet<number>;
}

export function lintProfile(subject: Subject, reporter: Reporter): void {
  const { file, profile, stated } = subject;
  const said = new Set<string>();
  // One missing setting can affect many lines, and is said once.
  const warn = (line: number, message: string, cure: string): void => {
    if (!said.has(cure)) reporter.report('warning', line || null, message, cure);
    said.add(cure);
  };

  for (const binding of allBindings(profile)) {
    if (binding.file !== file.name) continue;
    for (const control of [...binding.modifiers, ...binding.controls]) {
      const side = control < LSTICK_UP || control >= RSTICK_UP + 4 ? -1 : Number(control >= RSTICK_UP);
      if (side < 0 || profile.settings.sticks[side].mode === 'bind') continue;
      warn(
        binding.line,
        `${inputName(control)} never fires, because the stick is set to "${profile.settings.sticks[side].mode}"`,
        `Add ${STICK_NAMES[side]} = "bind" to [settings].`,
      );
    }
    const waste = lintTrigger(binding, profile);
    if (waste !== undefined) warn(binding.line, ...waste);
    for (const action of actionsWithin(binding.action)) {
      const problem = lintAction(action, subject);
      if (problem !== undefined) warn(binding.line, ...problem);
    }
  }

  lintPads(file.name, profile, warn);

  for (const name of STICK_NAMES) {
    const mode = file.settings[name] && stated[name];
    if ((mode !== 'cursor' && mode !== 'scroll') || stated[`${name}_SENSITIVITY`] !== undefined) continue;
    warn(
      file.settingLines[name] ?? 0,
      `this ${mode} stick has no sensitivity, so it does not move`,
      `Add ${name}_SENSITIVITY = 6 to [settings].`,
    );
  }

  const switcher = stated.LAYOUT_SWITCHER;
  const shadowed =
    switcher &&
    subject.bindings.find((binding) => binding.file === file.name && triggerKey(binding) === triggerKey(switcher));
  if (shadowed)
    warn(
      shadowed.line,
      `${triggerName(shadowed)} is the LAYOUT_SWITCHER, which wins`,
      'Bind another key, or change LAYOUT_SWITCHER.',
    );
}

function lintTrigger(binding: Binding, profile: Profile): [message: string, cure: string] | undefined {
  const {
    action,
    controls: [control],
  } = binding;
  const name = inputName(control);
  if (isMomentary(control) && (action.type === 'tapHold' || action.type === 'taps')) {
    return [
      `each step of ${name} is one tap, so only the first action ever fires`,
      `Bind ${name} to that action alone.`,
    ];
  }
  const isBare = binding.controls.length === 1 && binding.modifiers.length === 0 && !binding.chained;
  const needsHolding =
    action.type === 'tapHold' ||
    (action.type === 'keys' && action.onlyModifiers) ||
    (action.type === 'layer' && action.change === 'hold');
  if (!isBare || !needsHolding || isModifierKey(control)) return undefined;
  const neighbours = profile.layers.find(({ bindings }) => bindings.includes(binding))?.bindings ?? profile.bindings;
  const chord = neighbours.find(({ modifiers }) => modifiers.includes(control));
  return (
    chord && [
      `${name} starts the chord ${triggerName(chord)}, so it is silent while held and this binding can only be tapped`,
      `Write that chord with the modifier that ${name} becomes, or move it to a layer that ${name} holds.`,
    ]
  );
}

function lintAction(action: Action, { profile, layouts }: Subject): [message: string, cure: string] | undefined {
  if (action.type === 'move' && (action.scrolls ? profile.settings.scrollSpeed : profile.settings.cursorSpeed) === 0) {
    return [
      'this movement has no speed, so it does nothing',
      `Add ${action.scrolls ? 'SCROLL_SPEED = 10' : 'CURSOR_SPEED = 5'} to [settings].`,
    ];
  }
  if (action.type === 'layout' && !action.isForAll && typeof action.pick === 'number' && !layouts.has(action.pick)) {
    return [`this device has no layout ${action.pick}`, `Create a file whose name ends in ::${action.pick}.toml.`];
  }
  if (action.type === 'layer' && (action.change === 'toggle' || action.change === 'push') && action.timeout === 0) {
    const layer = profile.layers.find(({ name }) => name === action.name);
    const leadsOut = (inner: Action): boolean =>
      inner.type === 'layer' || inner.type === 'control' || inner.type === 'layout';
    if (layer?.opaque && !layer.bindings.some((binding) => [...actionsWithin(binding.action)].some(leadsOut))) {
      return [
        `no key leaves the opaque layer "${layer.name}" once it is on`,
        `Bind { pop = "${layer.name}" } in [layers.${layer.name}].`,
      ];
    }
  }
  return undefined;
}
