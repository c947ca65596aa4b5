import type { Action } from '../../engine/core/profile.js';
import { controlCode } from '../../keys/names.js';
import { ACTION_FORMS, keysAction, type ActionContext } from './action-forms.js';
import { outputList } from './controls.js';
import { atLine, mapAll, Problem } from '../syntax/diagnostics.js';
import { didYouMean, orList } from '../../common/suggest.js';
import { isTable, lineOf, type Table } from '../syntax/toml.js';
import { describeValue } from '../syntax/values.js';

export const DEEPEST_NESTING = 16;

/** Any action may carry one, for the reader of the file. */
export const LABEL_FIELD = 'label';

export type FileContext = Omit<ActionContext, 'nested'>;

export function parseAction(value: unknown, name: string, context: FileContext, depth = 0): Action {
  if (
    typeof value === 'string' &&
    controlCode(value) === undefined &&
    context.layerNames?.includes(value.toLowerCase())
  )
    throw new Problem(`${value} is a layer, not a key`, `Write { layer = "${value}" }, or toggle in place of layer.`);
  if (typeof value === 'string' && /^caps[-_ ]?word$/i.test(value))
    throw new Problem(`${value} is an action, not a key`, 'Write { caps_word = 5000 }.');
  if (typeof value === 'string' || (Array.isArray(value) && value.every((item) => typeof item === 'string'))) {
    return keysAction(outputList.read(value, name, context));
  }
  if (Array.isArray(value)) {
    throw new Problem(
      'a plain list holds key names only',
      'For actions and pauses write { macro = [...] } (in turn) or { all = [...] } (together).',
    );
  }
  if (!isTable(value))
    throw new Problem(
      `${name} is ${describeValue(value)}`,
      `Write keys in quotes, as in "${typeof value === 'number' && value < 10 ? value : 'esc'}", or [] to swallow the input.`,
    );
  if (depth >= DEEPEST_NESTING)
    throw new Problem(
      `actions are nested more than ${DEEPEST_NESTING} deep`,
      'Flatten this binding, or split it over layers.',
    );
  return parseTable(value, { ...context, nested: (inner, field, here) => parseAction(inner, field, here, depth + 1) });
}

function parseTable(table: Table, context: ActionContext): Action {
  const written = new Map(Object.keys(table).map((key) => [key.toLowerCase(), key]));
  written.delete(LABEL_FIELD);
  const fields = [...written.keys()];
  const [name, other] = fields.filter((field) => Object.hasOwn(ACTION_FORMS, field));
  if (name === undefined) throw nameless(fields);
  if (other !== undefined)
    throw new Problem(
      `${name} and ${other} are two actions`,
      `Join them: { all = [{ ${name} = … }, { ${other} = … }] }.`,
    );

  const form = ACTION_FORMS[name];
  const scope = table[written.get('scope') ?? ''];
  if (typeof scope === 'string' && scope.trim().toLowerCase() === 'all') context = { ...context, layerNames: null };
  const values: Record<string, unknown> = {};
  // An action may run over several lines.
  const lineAt = ([, key]: string[]): number | undefined => lineOf(table, key);
  const readField = ([field, key]: string[]): void => {
    if (!Object.hasOwn(form.fields, field)) {
      const known = Object.keys(form.fields);
      throw new Problem(
        `a ${name} action has no field "${key}"`,
        () => didYouMean(field, known) ?? `It takes ${orList(known)}.`,
      );
    }
    values[field] = form.fields[field].read(table[key], field, atLine(context, lineOf(table, key)));
  };
  mapAll([...written], readField, lineAt);
  const missing = form.required.find((field) => !written.has(field));
  if (missing !== undefined) throw new Problem(`a ${name} action needs "${missing}"`, `Add ${missing} = "KEY_…".`);
  return form.build(values, context);
}

function nameless(fields: string[]): Problem {
  const names = Object.keys(ACTION_FORMS);
  const everyField = new Set(Object.values(ACTION_FORMS).flatMap((form) => Object.keys(form.fields)));
  const stranger = fields.find((field) => !everyField.has(field));
  const all = `An action has one of ${orList(names)}.`;
  if (stranger === undefined) return new Problem('this table names no action', all);
  return new Problem(`no action has a field "${stranger}"`, () => didYouMean(stranger, names) ?? all);
}
