// The forms of the page, read from the schemas in the parser's own tables.
import { basename } from 'node:path';
import { ACTION_FORMS } from '../../config/language/action-forms.js';
import { axesSchema } from '../../config/language/axes.js';
import { DEVICE_MATCH, WINDOW_MATCH } from '../../config/language/match.js';
import { SETTINGS, type SettingSpec } from '../../config/language/settings.js';
import { TIME_WITH_UNIT, type JsonSchema } from '../../config/syntax/values.js';
import type { Control, Field, Language, NamedField } from '../model/protocol.js';
import type { Value } from '../model/values.js';
import { hintFor } from './field-hints.js';
import { recipes } from './recipes.js';

const AXES = axesSchema();
const REFERENCES: Record<string, Field | undefined> = {
  action: { kind: 'action' },
  outputs: { kind: 'keys', of: 'outputs' },
  inputs: { kind: 'keys', of: 'inputs' },
  keys: { kind: 'keys', of: 'inputs' },
  axis: { kind: 'choice', choices: AXES.axis.enum as string[] },
};

export function languageOf(controls: Control[]): Language {
  return {
    actions: Object.entries(ACTION_FORMS).map(([name, { help, fields, required }]) => ({
      name,
      help,
      fields: Object.entries(fields).map(([field, { schema }]) => ({
        name: field,
        field: fieldFor(schema),
        help: hintFor(name, field),
        isRequired: required.includes(field),
      })),
    })),
    settings: namedFields(SETTINGS),
    deviceMatch: namedFields(DEVICE_MATCH),
    windowMatch: namedFields(WINDOW_MATCH),
    axes: { names: AXES.axis.enum as string[], field: axisField() },
    controls,
    recipes: recipes(),
  };
}

function axisField(): Field {
  const { anyOf } = AXES.section.additionalProperties as { anyOf: JsonSchema[] };
  const { properties } = anyOf.find(({ type }) => type === 'object') as { properties: Record<string, JsonSchema> };
  return {
    kind: 'table',
    fields: Object.entries(properties).map(([name, schema]) => ({ name, field: fieldFor(schema) })),
  };
}

type Described = Pick<SettingSpec<unknown>, 'help' | 'kind'> & { default?: unknown };

function namedFields(table: Record<string, Described>): NamedField[] {
  return Object.entries(table).map(([name, { kind, help, default: value }]) => {
    const field = fieldFor(kind.schema);
    // The default of a key is its code, which no file spells so.
    const isPlain = field.kind !== 'keys' && typeof value !== 'object';
    return { name, field, help, default: isPlain ? (value as Value) : undefined };
  });
}

/** What it does not know is edited as TOML. */
function fieldFor(schema: JsonSchema): Field {
  const { $ref, anyOf, type, title } = schema;
  if (typeof $ref === 'string') return REFERENCES[basename($ref)] ?? { kind: 'toml' };
  if (Array.isArray(anyOf)) return oneOf(anyOf as JsonSchema[]);
  if (Array.isArray(schema.enum))
    return schema.enum.includes(true) ? { kind: 'boolean' } : { kind: 'choice', choices: schema.enum.map(String) };
  if (type === 'number' || type === 'integer') return { kind: 'number', isTime: false };
  if (type === 'array') return { kind: 'list', item: fieldFor(schema.items as JsonSchema), takesOne: false };
  if (type === 'string') return { kind: title === 'layer' ? 'layer' : 'text' };
  return { kind: 'toml' };
}

function oneOf(schemas: JsonSchema[]): Field {
  // A pattern is another way to write a number: in quotes, or with a unit.
  const options = schemas.filter(({ pattern }) => pattern === undefined).map(fieldFor);
  const [first, second] = options;
  if (options.length === 1 && schemas.includes(TIME_WITH_UNIT)) return { kind: 'number', isTime: true };
  if (options.length <= 1) return first ?? { kind: 'text' };
  if (second.kind !== 'list' || second.item.kind !== first.kind) return { kind: 'either', options };
  return first.kind === 'keys' ? first : { ...second, takesOne: true };
}
