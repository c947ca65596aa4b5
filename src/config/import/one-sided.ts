// In all four programs a chord lets further modifiers through. In remaki, one that names only sides does not.
import { keeping } from './shared/action.js';
import { triggerId, type Family, type Rule } from './shared/draft.js';
import { MODIFIER_WORDS, modifierWord } from './shared/keys.js';
import type { Notes } from './shared/notes.js';

/** Adds `shift-rightalt-h` beside `rightalt-h`, which covers capitals and selecting text. */
export function withShiftedChords(family: Family, notes: Notes): Family {
  function extended(rules: Rule[]): Rule[] {
    const taken = new Set(rules.map(triggerId));
    return rules.flatMap((rule) => {
      const { modifiers, action, source } = rule;
      if (rule.isExact || modifiers.length === 0 || modifiers.some((modifier) => MODIFIER_WORDS.includes(modifier)))
        return [rule];
      notes.differAt(
        source,
        'a chord with the left or right key of a modifier lets no further modifier through but Shift',
      );
      const shifted = { ...rule, modifiers: [...modifiers, 'shift'], action: keeping(['shift'], action) };
      const hasShift = [...modifiers, ...rule.keys].some((key) => modifierWord(key) === 'shift');
      return hasShift || taken.has(triggerId(shifted)) ? [rule] : [rule, shifted];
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
