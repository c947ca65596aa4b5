// What each reader makes of its source: the config files, before they have names or text.
import { isSame, type Action } from './action.js';
import type { Key } from './keys.js';
import type { Source } from './source.js';

export interface Rule {
  /** Each is a word such as `ctrl`, for either side, or a key. */
  modifiers: string[];
  /** More than one is a combo. */
  keys: Key[];
  action: Action;
  source: Source;
  /** In the source too, it lets no further modifier through. */
  isExact?: boolean;
}

export interface Layer {
  rules: Rule[];
  isOpaque?: boolean;
}

export type Match = Record<string, string[]>;
export type Settings = Record<string, number | boolean | string>;

/** One file, complete in itself. What it can inherit is worked out when it is written. */
export interface Sheet {
  app?: { label: string; match: Match };
  layout: number;
  /** What the source calls this layout. */
  layoutName?: string;
  settings: Settings;
  remap: Rule[];
  layers: Map<string, Layer>;
}

/** The files of one device. The first sheet is the main file. */
export interface Family {
  /** Tells it from the other families of the same import. */
  label?: string;
  match: Match;
  sheets: Sheet[];
}

export const ANY_KEYBOARD: Match = { kind: ['keyboard'] };

export const triggerId = ({ modifiers, keys }: Pick<Rule, 'modifiers' | 'keys'>): string =>
  `${modifiers.toSorted().join()}/${keys.toSorted().join()}`;

/** A later rule replaces an earlier one with the same trigger. */
export const lastOfEach = (rules: Rule[]): Rule[] => [
  ...new Map(rules.map((rule) => [triggerId(rule), rule])).values(),
];

export const isBare = ({ modifiers, keys }: Rule): boolean => modifiers.length === 0 && keys.length === 1;
export const isIdentity = (rule: Rule): boolean => isBare(rule) && isSame(rule.action, rule.keys);

export const rulesOf = ({ remap, layers }: Sheet): Rule[] => [
  ...remap,
  ...[...layers.values()].flatMap(({ rules }) => rules),
];

/** A layer that binds a key hides the combos below it that have this key, so it needs its own copy of them. */
export function withCombos(rules: Rule[], below: readonly Rule[]): Rule[] {
  const bound = new Set(rules.flatMap((rule) => (rule.keys.length === 1 ? rule.keys : [])));
  const taken = new Set(rules.map(triggerId));
  const isHidden = (rule: Rule): boolean => rule.keys.length > 1 && rule.keys.some((key) => bound.has(key));
  return [...rules, ...below.filter((rule) => isHidden(rule) && !taken.has(triggerId(rule)))];
}

/** remaki ignores the case of layer names, and other programs do not. */
export class LayerNames {
  private readonly given = new Map<string, string>();
  /** The TOML parser cannot hold a table called `constructor` or the like. */
  private readonly taken = new Set(Object.getOwnPropertyNames(Object.prototype).map((name) => name.toLowerCase()));

  of(name: string): string {
    const known = this.given.get(name);
    if (known !== undefined) return known;
    let unique = name.trim() || 'layer';
    while (this.taken.has(unique.toLowerCase())) unique += '_';
    this.taken.add(unique.toLowerCase());
    this.given.set(name, unique);
    return unique;
  }
}
