// kanata's list actions, apart from those that have a file of their own.
import { isList, numberOf, textOf, timeoutOf, type Node } from '../lisp/nodes.js';
import {
  inTurn,
  isNothing,
  isOnlyModifiers,
  launching,
  NOTHING,
  together,
  type Action,
  type Step,
} from '../shared/action.js';
import { Untranslatable } from '../shared/source.js';
import { CONDITION_FORMS } from './conditions.js';
import { MULTI_FORMS } from './multi.js';
import { FIRST_SEQUENCE_LAYER } from './sequences.js';
import { TAP_HOLD_FORMS } from './tap-hold.js';
import type { Form, Translation } from './translation.js';

const ARROWS: Record<string, string> = { '↑': 'UP', '↓': 'DOWN', '←': 'LEFT', '→': 'RIGHT' };
/** remaki gives speeds for this many milliseconds. */
const SPEED_UNIT = 5;
/** A CURSOR_ACCEL of 1 reaches full speed in this time. */
const RAMP_TIME = 50;
const FASTEST = 1000;
const LARGEST_SCALE = 100;
const MACRO_REPEAT = 10;

function stepsOf(t: Translation, nodes: Node[]): Step[] {
  const values = nodes.map((node) => t.config.names.value(node));
  const steps: Step[] = [];
  for (let at = 0; at < values.length; at++) {
    const [value, next] = [values[at], values[at + 1]];
    const { modifiers, rest } = t.prefixed(textOf(value));
    const inner = (list: Node): Step[] => t.config.stack.step(list, () => stepsOf(t, t.config.names.items(list)));
    if (/^\d+$/.test(textOf(value))) steps.push(numberOf(value));
    else if (modifiers.length > 0 && rest.startsWith('$'))
      steps.push(together(modifiers, inTurn(inner({ text: rest, source: value.source }))));
    else if (modifiers.length > 0 && rest === '' && next !== undefined)
      steps.push(together(modifiers, inTurn(inner(values[++at]))));
    else if (
      isList(value) &&
      t.config.names.keyNamed(textOf(value.items[0])) !== undefined &&
      !FORMS.some(([name]) => name.test(textOf(value.items[0])))
    )
      steps.push(...inner(value));
    else steps.push(t.action(value));
  }
  return steps;
}

function macro(t: Translation, values: Node[], name: string): Action {
  if (/cancel|⤫/.test(name)) t.differ('a macro always plays to its end');
  return inTurn(stepsOf(t, values), { repeat: /repeat|⟳/.test(name) ? MACRO_REPEAT : undefined });
}

function tapDance(t: Translation, [time, list]: Node[], name: string): Action {
  const actions = t.config.names.items(list).map((item) => t.action(item));
  if (actions.length < 2) return actions[0] ?? NOTHING;
  if (!name.endsWith('eager')) return { taps: actions, timeout: timeoutOf(time) };
  t.differ('the actions of an eager tap dance come together, once the taps are counted');
  const isFelt = (action: Action): boolean => !isNothing(action) && !isOnlyModifiers(action) && !('layer' in action);
  const taps = actions.map((action, index) => {
    const earlier = actions.slice(0, index).filter(isFelt);
    return earlier.length === 0 ? action : inTurn([...earlier, action], { hold_last: true });
  });
  return { taps, timeout: timeoutOf(time) };
}

function move(t: Translation, values: Node[], name: string): Action {
  const kind = /wheel|☸/.test(name) ? 'SCROLL' : 'CURSOR';
  const [first, second, , top] = values.map(numberOf);
  const speeds = name.includes('accel');
  if (speeds) t.differ('movement speeds up from rest, and stops at once');
  // An inertial wheel states its top speed in units of its own.
  const perMillisecond =
    speeds && kind === 'SCROLL' ? second / 200 : (speeds ? (top ?? second) : second) / Math.max(first, 1);
  t.config.tuning.want(`${kind}_SPEED`, perMillisecond * SPEED_UNIT, FASTEST);
  if (speeds && kind === 'CURSOR') t.config.tuning.want('CURSOR_ACCEL', RAMP_TIME / Math.max(second, 1), 1);
  const direction = /[a-z]+$/.exec(name)?.[0].toUpperCase() ?? ARROWS[name.slice(-1)];
  return { move: `${kind}_${direction}` };
}

function unicode(node: Node): Action {
  const [, digits] = /^U\+([\da-f]{1,5}|10[\da-f]{4})$/i.exec(textOf(node)) ?? [];
  if (textOf(node) === '') throw new Untranslatable('unicode needs a character', node.source);
  return { text: digits === undefined ? textOf(node) : String.fromCodePoint(parseInt(digits, 16)) };
}

function chordKey(t: Translation, [group, label]: Node[]): Action {
  const { names } = t.config;
  const [, , , ...pairs] =
    names.blocksOf(/^defchords$/).find(({ items }) => textOf(items[1]) === textOf(group))?.items ?? [];
  const at = pairs.findIndex((item, index) => index % 2 === 0 && names.words([item]).join(' ') === textOf(label));
  t.chordKeys.push(`${textOf(group)} ${textOf(label)}`);
  return at < 0 || at + 1 === pairs.length ? NOTHING : t.action(pairs[at + 1]);
}

export const FORMS: [RegExp, Form][] = [
  ...TAP_HOLD_FORMS,
  ...CONDITION_FORMS,
  ...MULTI_FORMS,
  [/^layer-(toggle|while-held)$/, [1, (t, [layer]) => ({ layer: t.config.stack.onTop(layer) })]],
  [/^layer-switch$/, [1, (t, [layer]) => t.config.stack.switchTo(layer)]],
  [
    /^(release-layer|layer↑)$/,
    [
      1,
      (t) => {
        t.differ('a held layer stays on until its key goes up');
        return NOTHING;
      },
    ],
  ],
  [
    /^one-shot(-press|-release|↓|↑)?(-pcancel|⤫)?$/,
    [
      2,
      (t, [time, action], name) => {
        if (/cancel|⤫/.test(name)) t.differ('pressing a one-shot key again does not cancel it');
        if (/release|↑/.test(name))
          t.differ('a one-shot applies to one key, even if a second goes down before that goes up');
        return { oneshot: t.action(action), timeout: timeoutOf(time) };
      },
    ],
  ],
  [/^one-shot-pause-processing$/, [1, () => NOTHING]],
  [/^tap-dance(-eager)?$/, [2, tapDance]],
  [/^macro(-repeat|⟳)?(-release-cancel|↑⤫)?((-and)?-cancel-on-press)?$/, [1, macro]],
  [/^(unicode|🔣)$/u, [1, (_, [character]) => unicode(character)]],
  [/^arbitrary-code$/, [1, (t, [code]) => [t.config.names.keyOfNumber(code)]]],
  [/^cmd$/, [1, (t, words) => launching(t.config.names.words(words))]],
  [/^cmd-log$/, [3, (t, words) => launching(t.config.names.words(words.slice(2)))]],
  [
    /^(caps-word|word⇪)(-custom)?(-toggle)?$/,
    [
      1,
      (t, [time], name) => {
        t.differ(
          `caps_word shifts letters and -, and goes on over digits, Backspace and Delete${name.includes('custom') ? ', whatever is listed' : ' only'}`,
        );
        return { caps_word: timeoutOf(time) };
      },
    ],
  ],
  [/^((mwheel|movemouse)(-accel)?-(up|down|left|right)|🖱(☸|accel)?[↑↓←→])$/u, [2, move]],
  [
    /^(movemouse-speed|🖱speed)$/u,
    [
      1,
      (t, [percent]) => {
        t.differ('the speed applies to every mouse that remaki reads, and to the wheel keys, too');
        return { pointer: Math.min(numberOf(percent) / 100, LARGEST_SCALE) };
      },
    ],
  ],
  [/^lrld-(num|file)$/, [1, (t, _, name) => t.reload(name)]],
  [
    /^on-(press|release)(-fakekey)?-delay$/,
    [
      1,
      (t) => {
        t.differ('there is no delay between the parts of this action');
        return NOTHING;
      },
    ],
  ],
  [/^chord$/, [2, chordKey]],
  [
    /^sequence$/,
    [
      0,
      (t, [time]) => {
        const { stack, names } = t.config;
        const first = stack.layers.find(({ name }) => name === FIRST_SEQUENCE_LAYER);
        if (first === undefined) return NOTHING;
        t.differ('a sequence swallows its keys, and the key that breaks it');
        const stated = time ?? names.options.get('sequence-timeout');
        return {
          oneshot: { layer: stack.onTop({ text: first.name, source: first.source }) },
          timeout: stated === undefined ? 1000 : timeoutOf(stated),
        };
      },
    ],
  ],
];
