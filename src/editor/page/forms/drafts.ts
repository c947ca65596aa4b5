// A value while its form is being filled in.
import type { ActionSpec, Field } from '../../model/protocol.js';
import { isValueTable, keyFor, type Value } from '../../model/values.js';
import { session } from '../state/session.js';

/** Null stands for what has not been chosen yet. */
export type Draft = string | number | boolean | null | Draft[] | DraftTable;
export interface DraftTable {
  [key: string]: Draft;
}

export const LABEL = 'label';

export function isComplete(draft: Draft): draft is Value {
  return draft !== null && (typeof draft !== 'object' || Object.values(draft).every(isComplete));
}

export function isDraftTable(draft: Draft | undefined): draft is DraftTable {
  return isValueTable(draft);
}

export function draftField(table: DraftTable, name: string): Draft | undefined {
  const key = keyFor(table, name);
  return key === undefined ? undefined : table[key];
}

/** Undefined takes the field out. */
export function withField(table: DraftTable, name: string, value: Draft | undefined): DraftTable {
  const key = keyFor(table, name) ?? name;
  const changed = { ...table, [key]: value };
  if (value === undefined) delete changed[key];
  return changed as DraftTable;
}

/** Plain keys are the short form of `{ keys = … }`. */
export function asTable(action: Draft): DraftTable {
  return isDraftTable(action) ? action : { keys: action };
}

export function simplest(table: DraftTable): Draft {
  return Object.keys(table).join() === 'keys' ? table.keys : table;
}

/** Undefined if no form can show all of it. */
export function specOf(table: DraftTable): ActionSpec | undefined {
  const written = Object.keys(table).map((key) => key.toLowerCase());
  return session.value.language.actions.find(
    ({ name, fields }) =>
      written.includes(name) && written.every((key) => key === LABEL || fields.some((field) => field.name === key)),
  );
}

/** `inner` is the action that there was, which becomes the first one inside the new one. */
export function blankAction({ fields }: ActionSpec, inner: Draft): DraftTable {
  const required = fields.filter(({ isRequired }) => isRequired);
  return Object.fromEntries(required.map(({ name, field }, index) => [name, blank(field, index === 0 ? inner : null)]));
}

export function blank(field: Field, inner: Draft = null): Draft {
  if (field.kind === 'action') return inner;
  if (field.kind === 'keys') return isDraftTable(inner) ? null : inner;
  if (field.kind === 'either') return field.options[0].kind === 'action' ? inner : null;
  return field.kind === 'list' && !field.takesOne ? [blank(field.item, inner)] : null;
}

/** The controls that a text or a list of them names. */
export function namesIn(value: Draft | undefined): string[] {
  const { spellings } = session.value.view;
  return [value ?? []].flat().flatMap((item) => {
    const text = typeof item === 'object' ? '' : String(item);
    return Object.hasOwn(spellings, text) ? spellings[text] : text.split('+').filter(Boolean);
  });
}

/** A number if it is one. "0.2s" stays text, for the parser to judge. */
export function numberOrText(text: string): number | string {
  return Number.isFinite(Number(text)) ? Number(text) : text.trim();
}
