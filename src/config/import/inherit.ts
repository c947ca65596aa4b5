import { isSame } from './shared/action.js';
import { isBare, rulesOf, triggerId, type Layer, type Rule, type Sheet } from './shared/draft.js';

/** The sheet as what it changes in `parent`, if it can be said so and is shorter for it. Settings always carry over. */
export function overParent(sheet: Sheet, parent: Sheet): Sheet {
  const settings = Object.fromEntries(
    Object.entries(sheet.settings).filter(([name, value]) => parent.settings[name] !== value),
  );
  const whole = { ...sheet, settings };
  // Binding a key to itself takes a binding back. Nothing takes back a chord, a combo or a binding in a layer.
  const extra = missingFrom(sheet.remap, parent.remap);
  const hasExtraLayer = [...parent.layers].some(
    ([name, { rules }]) => missingFrom(sheet.layers.get(name)?.rules ?? [], rules).length > 0,
  );
  if (!extra.every(isBare) || hasExtraLayer) return whole;

  const layers = new Map<string, Layer>();
  for (const [name, layer] of sheet.layers) {
    const rules = changed(layer.rules, parent.layers.get(name)?.rules ?? []);
    if (rules.length > 0 || !parent.layers.has(name)) layers.set(name, { ...layer, rules });
  }
  const remap = [...changed(sheet.remap, parent.remap), ...extra.map((rule) => ({ ...rule, action: rule.keys }))];
  const partial = { ...sheet, settings: { INHERIT: true, ...settings }, remap, layers };
  return rulesOf(partial).length < rulesOf(whole).length ? partial : whole;
}

function missingFrom(rules: Rule[], others: Rule[]): Rule[] {
  const ids = new Set(rules.map(triggerId));
  return others.filter((rule) => !ids.has(triggerId(rule)));
}

function changed(rules: Rule[], inherited: Rule[]): Rule[] {
  const actions = new Map(inherited.map((rule) => [triggerId(rule), rule.action]));
  return rules.filter((rule) => !isSame(rule.action, actions.get(triggerId(rule))));
}
