import type { Action, Binding, EveryEvent, Layer } from '../engine/core/profile.js';
import { isModifierKey } from '../keys/codes.js';
import { moveAction, movementName } from './language/action-forms.js';
import { parseAction, type FileContext } from './language/actions.js';
import { commandList } from './language/commands.js';
import { warnOfModifiers, warnOfWheelKeys } from './language/name-advice.js';
import { parseTrigger, triggerKey, triggerName, type Trigger } from './language/controls.js';
import { Problem, type Reporter } from './syntax/diagnostics.js';
import { BINDING_SECTIONS, type BindingSection, type ConfigFile } from './file.js';
import { EVERY_EVENT } from './language/scripts.js';
import { SETTINGS } from './language/settings.js';
import { didYouMean } from '../common/suggest.js';
import { isTable, lineOf, type Table } from './syntax/toml.js';
import { booleanValue } from './syntax/values.js';

export const OPAQUE_KEY = 'opaque';
export const SWALLOW_KEY = 'swallow';

type SharedContext = Omit<FileContext, 'warn'>;

/** How each section reads a value that is not an inline table. */
const PLAIN_VALUES: Record<BindingSection, (value: unknown, context: FileContext) => Action> = {
  remap: (value, context) => parseAction(value, 'the value', context),
  commands: (value, context) => ({
    type: 'run',
    onPress: commandList.read(value, 'the command', context),
    onRelease: [],
    whileLocked: context.whileLocked,
  }),
  movements: (value) =>
    moveAction(movementName.read(Array.isArray(value) && value.length === 1 ? value[0] : value, 'the movement')),
  scripts: (value, context) => parseAction({ script: value }, 'the script', context),
};

/** The bindings of one file's sections, or of one layer, by trigger. */
class BindingSet {
  readonly byTrigger = new Map<string, Binding>();
  /** One that is ill chosen is said once. */
  private readonly modifiers = new Set<number>();

  constructor(
    private readonly file: ConfigFile,
    private readonly context: SharedContext,
    private readonly reporter: Reporter,
  ) {}

  add(section: BindingSection, table: Table, key: string): void {
    const { reporter } = this;
    const line = lineOf(table, key) ?? 1;
    if (Object.hasOwn(SETTINGS, key.toUpperCase()))
      return reporter.report('error', line, `${key} is a setting`, 'Move it under [settings].');
    const context: FileContext = { ...this.context, ...reporter.at(line) };
    const trigger = reporter.attempt(line, () => this.readTrigger(key, line));
    const action = reporter.attempt(line, () =>
      PLAIN_VALUES[isTable(table[key]) ? 'remap' : section](table[key], context),
    );
    if (trigger === undefined || action === undefined) return;
    const rival = this.byTrigger.get(triggerKey(trigger));
    if (rival !== undefined)
      return context.warn(
        `${triggerName(trigger)} is also bound on line ${rival.line}, which wins`,
        'Remove one of the two.',
      );
    this.byTrigger.set(triggerKey(trigger), makeBinding(trigger, action, section === 'remap', this.file.name, line));
  }

  private readTrigger(key: string, line: number): Trigger {
    const trigger = parseTrigger(key);
    const newModifiers = trigger.modifiers.filter((modifier) => !this.modifiers.has(modifier));
    for (const modifier of newModifiers) this.modifiers.add(modifier);
    warnOfModifiers(newModifiers, this.reporter.at(line));
    warnOfWheelKeys(key, this.reporter.at(line));
    if (trigger.controls.some(isModifierKey) && !trigger.controls.every(isModifierKey)) {
      this.reporter.report(
        'warning',
        line,
        'with +, these keys must go down at the same moment',
        `To hold the modifier first, write ${key.replaceAll('+', '-')}.`,
      );
    }
    return trigger;
  }
}

/** One place builds them, so that all have the same shape and the key path stays monomorphic. */
export function makeBinding(
  { controls, modifiers, chained }: Trigger,
  action: Action,
  ignoresModifiers: boolean,
  file: string,
  line: number,
): Binding {
  return { controls, modifiers, chained, ignoresModifiers, action, file, line };
}

export function compileBindings(file: ConfigFile, context: SharedContext, reporter: Reporter): Binding[] {
  const set = new BindingSet(file, context, reporter);
  // The order of the sections is their precedence.
  for (const section of BINDING_SECTIONS) {
    for (const { table } of file.sections.filter(({ name }) => name === section)) {
      for (const key of Object.keys(table))
        if (section !== 'scripts' || key !== EVERY_EVENT) set.add(section, table, key);
    }
  }
  return [...set.byTrigger.values()];
}

/** Undefined if the file does not say. */
export function compileEveryEvent(
  file: ConfigFile,
  context: SharedContext,
  reporter: Reporter,
): EveryEvent | undefined {
  const { table } = file.sections.find((section) => section.name === 'scripts' && EVERY_EVENT in section.table) ?? {};
  if (table === undefined) return undefined;
  const line = lineOf(table, EVERY_EVENT) ?? 1;
  return reporter.attempt(line, () => {
    const value = table[EVERY_EVENT];
    const { [SWALLOW_KEY]: swallow = false, ...action } = isTable(value) ? value : { script: value };
    const script = parseAction(action, 'the script', { ...context, warn: () => undefined });
    if (script.type !== 'script')
      throw new Problem('only a script can take every event', 'Write "*" = "name" for scripts/name.js.');
    return { script, swallows: booleanValue.read(swallow, SWALLOW_KEY), file: file.name, line };
  });
}

/** `inherited` layers of the same name show through. */
export function compileLayers(
  file: ConfigFile,
  inherited: readonly Layer[],
  context: SharedContext,
  reporter: Reporter,
): Layer[] {
  const layers = new Map(inherited.map((layer) => [layer.name, layer]));
  for (const { name, table } of file.layers) {
    const set = new BindingSet(file, context, reporter);
    let opaque = layers.get(name)?.opaque ?? false;
    for (const key of Object.keys(table)) {
      const line = lineOf(table, key) ?? 1;
      if (key.toLowerCase() === OPAQUE_KEY)
        opaque = reporter.attempt(line, () => booleanValue.read(table[key], key)) ?? opaque;
      else if (typeof table[key] === 'boolean')
        reporter.report(
          'error',
          line,
          `a layer has no option "${key}"`,
          didYouMean(key, [OPAQUE_KEY]) ?? `Its one option is ${OPAQUE_KEY}.`,
        );
      else set.add('remap', table, key);
    }
    layers.set(name, {
      name,
      opaque,
      bindings: overlay(layers.get(name)?.bindings ?? [], [...set.byTrigger.values()]),
    });
  }
  return [...layers.values()];
}

export function overlay(under: readonly Binding[], over: Binding[]): Binding[] {
  if (under.length === 0) return over;
  const taken = new Set(over.map(triggerKey));
  return [...under.filter((binding) => !taken.has(triggerKey(binding))), ...over];
}
