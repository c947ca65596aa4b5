// The JSON Schema of a config file, from the tables that the parser reads. Only key names may be in any case.
import { ACTION_FORMS, movementName, type ActionForm } from './language/action-forms.js';
import { axesSchema } from './language/axes.js';
import { commandList } from './language/commands.js';
import { LABEL_FIELD } from './language/actions.js';
import { OPAQUE_KEY, SWALLOW_KEY } from './bindings.js';
import { isOutput, outputList } from './language/controls.js';
import type { BindingSection } from './file.js';
import { DEVICE_MATCH, WINDOW_MATCH } from './language/match.js';
import { EVERY_EVENT, scriptName } from './language/scripts.js';
import { SETTINGS, type SettingSpec } from './language/settings.js';
import { booleanValue, textValue, type JsonSchema } from './syntax/values.js';
import { ABS_MT_SLOT, EV_ABS, KEY_COUNT } from '../keys/codes.js';
import { controlCode, controlNames, eventCode, eventNames, shortName, shortNames } from '../keys/names.js';

const NUMBERED_KEY = `${anyCase('CODE')}_(?:\\d+|0x[0-9A-Fa-f]+)`;

const ref = (name: string): JsonSchema => ({ $ref: `#/definitions/${name}` });

function mapValues<T>(table: Record<string, T>, convert: (value: T) => JsonSchema): Record<string, JsonSchema> {
  return Object.fromEntries(Object.entries(table).map(([name, value]) => [name, convert(value)]));
}

function closedTable(description: string, properties: Record<string, JsonSchema>): JsonSchema {
  return { description, type: 'object', properties, additionalProperties: false };
}

/** A schema's pattern takes no flags. */
function anyCase(name: string): string {
  return name.replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
}

function bothSpellings(names: string[]): string[] {
  return [...new Set([...names, ...shortNames(names)])];
}

/** The list is what an editor offers. The pattern admits names that are joined, and no text at all. */
function joinedNames(names: string[], others: string[], joiners: string, lead = ''): JsonSchema {
  const stems = names.filter((name) => name.startsWith('KEY_')).map(shortName);
  const rest = shortNames(names.filter((name) => !name.startsWith('KEY_')));
  const key = `(?:${anyCase('KEY_')})?(?:${stems.map(anyCase).join('|')})`;
  const one = `\\s*(?:${[key, ...rest.map(anyCase), ...others].join('|')})\\s*`;
  return {
    type: 'string',
    anyOf: [{ enum: bothSpellings(names) }, { pattern: `^(?:${lead}${one}(?:[${joiners}]${one})*)?$` }],
  };
}

function actionTable({ help, fields, required }: ActionForm, extra: Record<string, JsonSchema> = {}): JsonSchema {
  const label = { ...textValue.schema, description: 'A note for the reader of the file.' };
  return {
    ...closedTable(help, { ...mapValues(fields, ({ schema }) => schema), [LABEL_FIELD]: label, ...extra }),
    required,
  };
}

function bindings(description: string, value: string, extra: Record<string, JsonSchema> = {}): JsonSchema {
  return {
    description,
    type: 'object',
    propertyNames: { minLength: 1, anyOf: [ref('inputs'), ...Object.keys(extra).map((name) => ({ const: name }))] },
    properties: { ...extra, ...Object.fromEntries(bothSpellings(controlNames()).map((name) => [name, ref(value)])) },
    additionalProperties: ref(value),
  };
}

/** Lists and keys have defaults that are codes, which a file does not spell that way. */
function setting({ kind, help, default: value }: SettingSpec<unknown>): JsonSchema {
  const isRef = '$ref' in kind.schema;
  const isPlain = !isRef && value !== undefined && typeof value !== 'object';
  return { description: help, ...(isRef ? { allOf: [kind.schema] } : kind.schema), ...(isPlain && { default: value }) };
}

export function configSchema(): JsonSchema {
  const namesWhere = (fits: (control: number) => boolean): string[] =>
    controlNames().filter((name) => fits(controlCode(name) as number));
  const axes = eventNames(EV_ABS).filter((name) => (eventCode(name)?.code as number) < ABS_MT_SLOT);
  const threshold = `(?:${axes.join('|')})\\s*[<>]\\s*-?\\d+(?:\\.\\d+)?\\s*%?`;
  const swallow = { ...booleanValue.schema, description: 'The events go to the script alone.' };
  const everyEvent = {
    description: 'A script that takes every event.',
    anyOf: [scriptName.schema, actionTable(ACTION_FORMS.script, { [SWALLOW_KEY]: swallow })],
  };
  const opaque = { ...booleanValue.schema, description: 'Keys that the layer does not bind do nothing.' };
  const matchKeys = (
    keys: Record<string, { help: string; kind: { schema: JsonSchema } }>,
  ): Record<string, JsonSchema> => mapValues(keys, ({ help, kind }) => ({ description: help, ...kind.schema }));
  const sections: Record<BindingSection, JsonSchema> = {
    remap: bindings('Triggers, and the keys or action of each.', 'action'),
    commands: bindings('Triggers, and the commands that each runs through sh -c.', 'command'),
    movements: bindings('Triggers that move the cursor, or scroll.', 'movement'),
    scripts: bindings('Triggers, and the module in scripts/ that each calls.', 'script', { [EVERY_EVENT]: everyEvent }),
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'remaki config',
    ...closedTable('The bindings and settings of one device, app or layout.', {
      ...sections,
      layers: {
        description: 'Named layers: [layers.nav].',
        type: 'object',
        additionalProperties: bindings('A layer.', 'action', { [OPAQUE_KEY]: opaque }),
      },
      axes: axesSchema().section,
      settings: closedTable(
        'Those of the main file apply unless this one states them.',
        mapValues<SettingSpec<unknown>>(SETTINGS, setting),
      ),
      match: {
        anyOf: [
          closedTable('In a main file: its devices.', matchKeys(DEVICE_MATCH)),
          closedTable('In an app file: its windows.', matchKeys(WINDOW_MATCH)),
        ],
      },
    }),
    definitions: {
      axis: axesSchema().axis,
      inputs: joinedNames(controlNames(), [NUMBERED_KEY, threshold], '-+', '-?'),
      outputs: joinedNames(namesWhere(isOutput), [NUMBERED_KEY], '-+,'),
      keys: joinedNames(
        namesWhere((control) => control < KEY_COUNT),
        [NUMBERED_KEY, '\\d+'],
        '-+,',
      ),
      table: { anyOf: Object.values(ACTION_FORMS).map((form) => actionTable(form)) },
      action: { anyOf: [outputList.schema, ref('table')] },
      command: { anyOf: [commandList.schema, ref('table')] },
      movement: {
        anyOf: [
          movementName.schema,
          { type: 'array', items: movementName.schema, minItems: 1, maxItems: 1 },
          ref('table'),
        ],
      },
      script: { anyOf: [scriptName.schema, ref('table')] },
    },
  };
}
