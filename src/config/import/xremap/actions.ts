// The actions of a keymap, and of a modmap's press and release.
import { inTurn, isKeys, keeping, launching, NOTHING, together, type Action, type Step } from '../shared/action.js';
import { modifierKey, type Key } from '../shared/keys.js';
import { Untranslatable } from '../shared/source.js';
import { isOn, listOf, textOf, timeOf, type Value } from './document.js';
import { chordNamed, isReserved, keyNamed } from './names.js';

/** What an action may need of the file that it is written for. */
export interface Surroundings {
  isMarked: boolean;
  delay: number | undefined;
  mark(isSet: boolean): Action;
  mode(name: string): Action;
  escape(): Action;
  nested(value: Value): Action;
}

function chordKeys(text: string): Key[] {
  if (isReserved(text)) return [];
  const { modifiers, key } = chordNamed(text);
  return [...new Set([...modifiers.map(modifierKey), key])];
}

/** `held` has the keys that earlier actions pressed and did not release, and is kept up to date. */
export function stepsOf(value: Value | undefined, around: Surroundings, held: Key[]): Step[] {
  let untapped: Key | undefined;
  return listOf(value).flatMap((item): Step[] => {
    const [written = '', argument = item] =
      [...(item.fields ?? [])].find(([name]) => !name.startsWith('timeout')) ?? [];
    const name = written.toLowerCase();
    const pressed = untapped;
    untapped = undefined;
    if (name === 'press') held.push((untapped = keyNamed(textOf(argument))));
    if (name === 'press' || name === 'repeat') return [];
    if (name === 'sleep') return [timeOf(argument) ?? 0];
    if (name !== 'release') return [keeping(held, single(name, argument, item, around))];
    const key = keyNamed(textOf(argument));
    const down = [...held];
    if (!held.includes(key)) throw new Untranslatable('remaki cannot release a key that another binding pressed');
    held.splice(held.indexOf(key), 1);
    return pressed === undefined ? [] : [down];
  });
}

export function actionOf(value: Value | undefined, around: Surroundings): Action {
  const held: Key[] = [];
  const steps = stepsOf(value, around, held);
  if (held.length > 0) throw new Untranslatable('remaki cannot leave a key down for another binding to release');
  return joined(steps, around);
}

/** One key stays a plain key beside a change of mark or mode, so that it still repeats. */
export function joined(steps: Step[], { delay }: Surroundings): Action {
  const actions = steps.filter((step) => typeof step !== 'number');
  const isAtOnce =
    actions.length === steps.length && actions.filter((action) => isKeys(action) && action.length > 0).length <= 1;
  if (isAtOnce) return together(...actions);
  // As a step, a one-shot would be spent on nothing.
  const last = actions.at(-1);
  return last !== undefined && 'oneshot' in last
    ? together(inTurn(steps.slice(0, -1), { delay: 0 }), last)
    : inTurn(steps, { delay });
}

function single(name: string, argument: Value, item: Value, around: Surroundings): Action {
  switch (name) {
    case '':
      return item.text === undefined && item.list === undefined ? NOTHING : chordKeys(textOf(item));
    case 'launch':
      return launching(listOf(argument).map(textOf));
    case 'with_mark':
      return keeping(around.isMarked ? ['shift'] : [], chordKeys(textOf(argument)));
    case 'set_mark':
      return around.mark(isOn(argument));
    case 'set_mode':
      return around.mode(textOf(argument));
    case 'escape_next_key':
      return isOn(argument) ? around.escape() : NOTHING;
    case 'remap':
      return around.nested(item);
    default:
      if (name === 'action' && /^(exit|reload)/i.test(argument.text ?? ''))
        return { control: /^exit/i.test(textOf(argument)) ? 'exit' : 'reload' };
      throw new Untranslatable(`remaki has nothing like ${name === 'action' ? argument.text : name}`);
  }
}
