// Writes a sheet the way a person would.
import { printable } from '../../common/printable.js';
import { isKeys, type Action } from './shared/action.js';
import type { Match, Rule, Sheet } from './shared/draft.js';
import { isModifier, MODIFIER_WORDS, modifierWord, type Key } from './shared/keys.js';

/** Fields that need not be written when they have this value. */
const TAP_HOLD_DEFAULTS: Record<string, unknown> = { timeout: 200, decide: 'release', idle: 0, quick_tap: 0 };

const TIME_FIELDS = /^(timeout|idle|quick_tap|caps_word|COMBO_TIMEOUT)$/;
const SHORTEST_USUAL_TIME = 10;

export interface Line {
  text: string;
  rule?: Rule;
}

export function sheetLines({ remap, layers, settings }: Sheet, match: Match): Line[] {
  const bindings = (rules: Rule[]): Line[] =>
    rules.map((rule) => ({ text: `${nameText(triggerText(rule))} = ${actionText(rule.action)}`, rule }));
  const section = (heading: string, lines: Line[]): Line[] => [{ text: '' }, { text: `[${heading}]` }, ...lines];
  const filled = (heading: string, lines: Line[]): Line[] => (lines.length === 0 ? [] : section(heading, lines));
  const globs = Object.entries(match).filter(([, list]) => list.length > 0);
  return [
    ...filled(
      'match',
      globs.map(([name, list]) => ({ text: `${name} = ${valueText(list.length === 1 ? list[0] : list)}` })),
    ),
    ...filled(
      'settings',
      Object.entries(settings).map(([name, value]) => ({ text: `${name} = ${fieldText(name, value)}` })),
    ),
    ...filled('remap', bindings(remap)),
    ...[...layers].flatMap(([name, { rules, isOpaque }]) =>
      section(`layers.${nameText(name)}`, [...(isOpaque ? [{ text: 'opaque = true' }] : []), ...bindings(rules)]),
    ),
  ];
}

function triggerText({ modifiers, keys }: Rule): string {
  const rank = (modifier: string): number => MODIFIER_WORDS.indexOf(modifierWord(modifier));
  return [...modifiers.toSorted((a, b) => rank(a) - rank(b)), keys.join('+')].join('-');
}

const nameText = (name: string): string => (/^[\w-]+$/.test(name) ? name : valueText(name));

/** JSON's escapes are TOML's too, apart from those for half of a surrogate pair. */
function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`;
  return printable(JSON.stringify(typeof value === 'string' ? value.replace(/\p{Cs}/gu, '\uFFFD') : value));
}

function keysText(keys: Key[]): string {
  const names = keys.map((key) => (key.startsWith('left') && isModifier(key) ? modifierWord(key) : key));
  return names.length === 0 ? '[]' : valueText(names.join('+'));
}

function actionText(action: Action): string {
  if (isKeys(action)) return keysText(action);
  const fields = Object.entries(action).filter(
    ([name, value]) => value !== undefined && !('tap' in action && TAP_HOLD_DEFAULTS[name] === value),
  );
  return `{ ${fields.map(([name, value]) => `${name} = ${fieldText(name, value)}`).join(', ')} }`;
}

/** With a unit, `check` does not ask whether so short a time was meant as seconds. */
const timeText = (time: unknown): string =>
  Number(time) > 0 && Number(time) < SHORTEST_USUAL_TIME ? `"${Number(time)}ms"` : String(time);

function fieldText(name: string, value: unknown): string {
  if (TIME_FIELDS.test(name)) return Array.isArray(value) ? `[${value.map(timeText).join(', ')}]` : timeText(value);
  if (typeof value !== 'object') return valueText(value);
  if (!['macro', 'all', 'taps'].includes(name)) return actionText(value as Action);
  const items = (value as (Action | number)[]).map((item) =>
    typeof item === 'number' ? String(item) : actionText(item),
  );
  // Among the steps of a macro, "1" would be a pause.
  return `[${items.map((item) => (name === 'macro' ? item.replace(/^"(\d)"$/, '"KEY_$1"') : item)).join(', ')}]`;
}
