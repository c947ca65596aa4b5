// In all four programs a chord lets further modifiers through. In remaki, one that names only sides does not.
import { groupBy } from '../device-config.js';
import { isKeys, keeping } from './shared/action.js';
import { type Family, type Rule } from './shared/draft.js';
import { MODIFIER_WORDS, modifierWord, satisfies } from './shared/keys.js';
import type { Notes } from './shared/notes.js';

const CURSOR_KEY = /^(left|right|up|down|home|end|page(up|down)|backspace|delete)$/;

/** Adds `rightalt-shift-h` beside `rightalt-h` for capitals and selecting text, and `ctrl-rightalt-h` to go by words. */
export function withFurtherModifiers(family: Family, notes: Notes): Family {
  function extended(rules: Rule[]): Rule[] {
    const byKeys = groupBy(rules, ({ keys }) => keys.join());
    return rules.flatMap((rule) => {
      const { modifiers, action, source } = rule;
      if (rule.isExact || modifiers.length === 0 || modifiers.some((modifier) => MODIFIER_WORDS.includes(modifier)))
        return [rule];
      notes.differAt(
        source,
        'a chord with the left or right key of a modifier lets no further modifier through but Shift, and Control if it sends a cursor key',
      );
      const movesCursor = isKeys(action) && action.length === 1 && CURSOR_KEY.test(action[0]);
      const added = (movesCursor ? ['shift', 'ctrl'] : ['shift'])
        .filter((word) => ![...modifiers, ...rule.keys].some((key) => modifierWord(key) === word))
        .map((word) => ({ ...rule, modifiers: [...modifiers, word], action: keeping([word], action) }));
      const rivals = byKeys.get(rule.keys.join()) ?? [];
      return [rule, ...added.filter((each) => !rivals.some((rival) => isStatedBy(rival, each)))];
    });
  }

  const sheets = family.sheets.map((sheet) => {
    const layers = new Map(
      [...sheet.layers].map(([name, layer]) => [name, { ...layer, rules: extended(layer.rules) }]),
    );
    return { ...sheet, remap: extended(sheet.remap), layers };
  });
  return { ...family, sheets };
}

/** An added chord must not outrank one that the source has for the same modifiers, such as `alt-shift-h`. */
const isStatedBy = (stated: Rule, { modifiers }: Rule): boolean =>
  stated.modifiers.length === modifiers.length &&
  stated.modifiers.every((wanted) => modifiers.some((held) => satisfies(held, wanted)));
