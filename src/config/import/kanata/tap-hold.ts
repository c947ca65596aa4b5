import { headOf, isList, numberOf, textOf, timeoutOf, type Node } from '../lisp/nodes.js';
import type { TapHold } from '../shared/action.js';
import type { Key } from '../shared/keys.js';
import type { Form, Translation } from './translation.js';

/** kanata counts a pause in typing from the last release, and remaki from the last press. */
const USUAL_KEY_STROKE = 100;
const LEFT_HAND = /^([1-5qwertasdfgzxcvb]|grave|tab|capslock|esc|102nd|left(shift|ctrl|alt|meta))$/;

/** The value of a list such as `(require-prior-idle 150)` among the last values. */
function optionIn(values: Node[], name: string): Node | undefined {
  return values.filter(isList).find((list) => headOf(list) === name)?.items[1];
}

function tapHold(t: Translation, [tap, hold, ...rest]: Node[], fields: Omit<TapHold, 'tap' | 'hold'>): TapHold {
  const { names } = t.config;
  const action = { tap: t.action(tap), hold: t.action(hold), ...fields };
  if (!names.seesAllKeys)
    t.differ('keys outside defsrc wait for this key and can decide it, where kanata lets them pass unseen');
  const stated = optionIn(rest, 'require-prior-idle') ?? names.options.get('tap-hold-require-prior-idle');
  const idle = stated === undefined ? t.typingPause && t.typingPause + USUAL_KEY_STROKE : numberOf(names.value(stated));
  return { ...action, idle };
}

function timed(t: Translation, [again, time, ...rest]: Node[], decide: TapHold['decide']): TapHold {
  if (numberOf(again) > 0)
    t.differ('quick_tap counts from the release of the first tap, where kanata counts from its press');
  return tapHold(t, rest, { decide, timeout: timeoutOf(time), quick_tap: numberOf(again) });
}

/** The keys that force a tap are nearly always those of the same hand. */
function withTapKeys(t: Translation, action: TapHold, lists: Node[]): TapHold {
  const { names } = t.config;
  const keys = names.words(lists).flatMap((name): Key[] | Key => names.keyNamed(name) ?? []);
  if (keys.length === 0) return action;
  const sameHand = keys.filter((key) => LEFT_HAND.test(key) === LEFT_HAND.test(t.place.key));
  if (sameHand.length < keys.length / 2) {
    t.differ('the listed keys do not force a tap');
    return action;
  }
  t.differ('every key of the same hand forces a tap, instead of those that are listed');
  return { ...action, hands: 'opposite' };
}

const keysForm = (decide: TapHold['decide']): Form => [
  5,
  (t, values) => withTapKeys(t, timed(t, values, decide), values.slice(4)),
];
const timeoutForm = (decide: TapHold['decide']): Form => [
  5,
  (t, values) => {
    if (textOf(values[5]) === 'reset-timeout-on-press') t.differ('another key does not restart the timeout');
    return { ...timed(t, values, decide), on_timeout: t.action(values[4]) };
  },
];

export const TAP_HOLD_FORMS: [RegExp, Form][] = [
  [/^tap(-hold|⬓)$/, [4, (t, values) => timed(t, values, 'timeout')]],
  [/^tap(-hold-press|⬓↓)$/, [4, (t, values) => timed(t, values, 'press')]],
  [/^tap(-hold-release|⬓↑)$/, [4, (t, values) => timed(t, values, 'release')]],
  [/^tap(-hold-press-|⬓↓)timeout$/, timeoutForm('press')],
  [/^tap(-hold-release-|⬓↑)timeout$/, timeoutForm('release')],
  [/^tap(-hold-release-keys|⬓↑keys|-hold-release-tap-keys-release)$/, keysForm('release')],
  [/^tap(-hold-tap-keys|⬓tapkeys)$/, keysForm('timeout')],
  [
    /^tap-hold(-except-|⤫)keys$/,
    [
      5,
      (t, values) => {
        t.differ('the hold begins at the timeout, where kanata waits for another key');
        return withTapKeys(t, timed(t, values, 'timeout'), values.slice(4));
      },
    ],
  ],
  [
    /^tap-hold-opposite-hand(-release)?$/,
    [
      3,
      (t, [time, ...rest], name) => {
        t.differ('the hands are those of remaki, with its rules for the keys between them; LEFT_HAND changes them');
        const action = tapHold(t, rest, {
          decide: name.endsWith('release') ? 'release' : 'press',
          timeout: timeoutOf(time),
          hands: 'opposite',
        });
        return textOf(optionIn(rest.slice(2), 'timeout')) === 'hold' ? action : { ...action, on_timeout: action.tap };
      },
    ],
  ],
];
