// A few words for each action, as it is written in a file.
import { ACTION_FORMS } from '../../config/language/action-forms.js';
import { LABEL_FIELD } from '../../config/language/actions.js';
import { modifierList, outputList } from '../../config/language/controls.js';
import { Problem } from '../../config/syntax/diagnostics.js';
import type { Vocabulary } from '../model/bindings.js';
import type { Caption } from '../model/protocol.js';
import { asList, fieldOf, isValueTable, type Value } from '../model/values.js';
import { sentenceCase } from '../model/words.js';
import { nameOf } from './controls.js';

type Words = Pick<Caption, 'text' | 'short'>;

const ARROWS: Record<string, string> = { up: '↑', down: '↓', left: '←', right: '→' };
const same = (text: string): Words => ({ text, short: text });

/** The controls that a text such as "ctrl+c" names, if it names any. */
export function spelledControls(text: string): string[] | undefined {
  for (const list of [outputList, modifierList]) {
    try {
      return list.read(text, '').map(nameOf);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
    }
  }
  return undefined;
}

export function captionOf(value: Value, words: Vocabulary): Caption {
  const label = fieldOf(value, LABEL_FIELD);
  if (typeof label === 'string' && label !== '') return same(label);
  const [tap, hold] = [fieldOf(value, 'tap'), fieldOf(value, 'hold')];
  if (tap !== undefined && hold !== undefined) return { ...describe(tap, words), hold: describe(hold, words) };
  return describe(value, words);
}

function describe(value: Value, words: Vocabulary): Words {
  if (!isValueTable(value)) return describeKeys(value, words);
  const name = Object.keys(ACTION_FORMS).find((form) => fieldOf(value, form) !== undefined);
  if (name === undefined) return same('?');
  const main = fieldOf(value, name) as Value;
  const plain = asList(main).map(plainText).join('; ');
  const joined = (between: string): Words => {
    const steps = asList(main).flatMap((step) => (typeof step === 'number' ? [] : [describe(step, words)]));
    return { text: steps.map(({ text }) => text).join(between), short: steps.map(({ short }) => short).join(between) };
  };
  switch (name) {
    case 'keys':
    case 'tap':
      return describe(main, words);
    case 'all':
      return joined(' + ');
    case 'taps':
      return joined(' / ');
    case 'macro':
      return joined(', ');
    case 'text':
      return { text: `Type “${plain}”`, short: `“${plain}”` };
    case 'run':
      return { text: `Run ${plain}`, short: plain.trim().split(/\s/)[0] };
    case 'layer':
      return { text: `Layer ${plain}`, short: plain };
    case 'layout':
      return same(/^\d/.test(plain) ? `Layout ${plain}` : `${sentenceCase(plain)} layout`);
    case 'control':
      return { text: `${sentenceCase(plain)} remaki`, short: sentenceCase(plain) };
    case 'move':
      return { text: sentenceCase(plain), short: sentenceCase(plain).replace(/\w+$/, (way) => ARROWS[way] ?? way) };
  }
  const takesAction = '$ref' in ACTION_FORMS[name].fields[name].schema;
  const inner = takesAction ? describe(main, words) : same(plain);
  return { text: `${sentenceCase(name)} ${inner.text}`.trim(), short: `${sentenceCase(name)} ${inner.short}`.trim() };
}

function plainText(value: Value): string {
  return typeof value === 'object' ? '…' : String(value);
}

function describeKeys(value: Value, words: Vocabulary): Words {
  const names = asList(value).flatMap((item) => spelledControls(plainText(item)) ?? [plainText(item)]);
  const controls = names.map((name) => words.control(name));
  if (controls.length === 0) return { text: 'Nothing', short: 'Off' };
  const short = controls.map(({ cap }) => cap).join('+');
  return { text: controls.length === 1 ? controls[0].label : short, short };
}
