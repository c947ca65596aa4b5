// KMonad's buttons.
import { kmonadKey } from '../lisp/key-names.js';
import type { LayerStack } from '../lisp/layer-stack.js';
import { headOf, isList, numberOf, textOf, timeoutOf, type Atom, type List, type Node } from '../lisp/nodes.js';
import {
  inTurn,
  isKeys,
  isNothing,
  isOnlyModifiers,
  isShortcut,
  keeping,
  NOTHING,
  onRelease,
  together,
  type Action,
  type Step,
  type TapHold,
} from '../shared/action.js';
import { isModifier, shiftedKeys, type Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import { Untranslatable } from '../shared/source.js';

const PREFIXES: Record<string, string> = { C: 'ctrl', A: 'alt', M: 'meta', S: 'shift' };

const PREFIXED = 'with a prefix';

export class Buttons {
  /** Whether any button types a character that KMonad would compose. */
  composes = false;

  constructor(
    readonly stack: LayerStack,
    readonly notes: Notes,
    private readonly aliases: ReadonlyMap<string, Node>,
    readonly options: { allowsCommands: boolean; composeKey: Key },
  ) {}

  /** Undefined for `_`, which leaves the key to the layer below. */
  cell(node: Node): Action | undefined {
    const alias = this.aliasOf(node);
    if (alias !== undefined) return this.stack.step(node, () => this.cell(alias));
    if (textOf(node) === '_') return undefined;
    const action = this.button(node);
    if (isShortcut(action))
      this.notes.differ('its modifiers do not apply to other keys that you press while it is down');
    return action;
  }

  button(node: Node): Action {
    return this.stack.step(node, () => {
      const alias = this.aliasOf(node);
      if (alias !== undefined) return this.button(alias);
      return isList(node) ? this.form(node) : this.word(node);
    });
  }

  steps(nodes: Node[]): Step[] {
    return nodes.map((node) => {
      const step = this.aliasOf(node) ?? node;
      if (isList(step) && headOf(step) === 'pause') return numberOf(step.items[1]);
      return /^P\d+$/.test(textOf(step)) ? Number(textOf(step).slice(1)) : this.button(step);
    });
  }

  private aliasOf(node: Node): Node | undefined {
    if (!/^@./.test(textOf(node))) return undefined;
    const alias = this.aliases.get(textOf(node).slice(1));
    if (alias === undefined) throw new Untranslatable(`there is no alias called ${textOf(node)}`, node.source);
    return alias;
  }

  private word({ text, source }: Atom): Action {
    if (text === 'XX' || text === '_' || /^P\d+$/.test(text)) return NOTHING;
    const [, side, letter, rest] = /^(R?)([CAMS])-(.*)$/s.exec(text) ?? [];
    if (letter !== undefined)
      return together(
        [`${side ? 'right' : 'left'}${PREFIXES[letter]}`],
        rest === '' ? NOTHING : this.button({ text: rest, source }),
      );
    const name = text.normalize().replace(/^\\(?=[()_\\]$)/, '');
    const key = kmonadKey(name);
    const keys = key === undefined ? shiftedKeys(name) : [key];
    if (keys !== undefined) return keys;
    if (/^\+.$/.test(name)) return inTurn([[this.options.composeKey], this.word({ text: name[1], source })]);
    if ([...name].length !== 1) throw new Untranslatable(`there is no key called ${text}`, source);
    this.composes = true;
    this.notes.differ(
      'a held Shift does not change an accented character, where KMonad shifts the keys that compose it',
    );
    return { text: name };
  }

  private form(list: List): Action {
    const name = headOf(list);
    const [, ...items] = list.items;
    if (name === PREFIXED) return items.map((item) => this.button(item)).reduce(wrapping);
    const keywordAt = items.findIndex((item) => /^:\w/.test(textOf(item)));
    const values = withPrefixesJoined(keywordAt < 0 ? items : items.slice(0, keywordAt));
    if (!Object.hasOwn(FORMS, name)) throw new Untranslatable(`remaki has nothing like ${name}`, list.source);
    const [least, translate] = FORMS[name];
    if (values.length < least) throw new Untranslatable(`${name} needs ${least} values`, list.source);
    return translate(this, values, keywordAt < 0 ? undefined : items[keywordAt + 1]);
  }
}

/** `C-(tap-macro a b)` is read as the word `C-` and a list. This makes them one button again. */
export function withPrefixesJoined(nodes: Node[]): Node[] {
  const joined: Node[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    if (last === undefined || !isList(node) || !/^(R?[CAMS]-)+$/.test(textOf(last))) joined.push(node);
    else
      joined[joined.length - 1] = { items: [{ text: PREFIXED, source: last.source }, last, node], source: last.source };
  }
  return joined;
}

/** KMonad plays a macro to its end before it does anything else, and remaki plays it alongside. */
function wrapping(outer: Action, inner: Action): Action {
  const takesTime = (action: Action): boolean => 'macro' in action || 'text' in action;
  if (isKeys(outer) && isOnlyModifiers(outer) && 'macro' in inner) return together(outer, keeping(outer, inner));
  if (!takesTime(outer) || !(takesTime(inner) || (isKeys(inner) && !inner.every(isModifier))))
    return together(outer, inner);
  return inTurn(['macro' in outer ? { ...outer, hold_last: undefined } : outer, inner], { hold_last: true });
}

/** `keyword` is the value after `:delay` or `:timeout-button`. No form has two. */
type Form = [least: number, translate: (b: Buttons, values: Node[], keyword?: Node) => Action];

const untimed = (decide: TapHold['decide']): Form => [
  2,
  (b, [tap, hold]) => ({ tap: b.button(tap), hold: b.button(hold), decide, timeout: 0 }),
];
const timed = (decide: TapHold['decide']): Form => [
  3,
  (b, [time, tap, hold], late) => ({
    tap: b.button(tap),
    hold: b.button(hold),
    decide,
    timeout: timeoutOf(time),
    on_timeout: late && b.button(late),
  }),
];
/** In KMonad, any event of another key decides such a button. */
const byAnyEvent = ([least, translate]: Form): Form => [
  least,
  (b, ...rest) => {
    b.notes.differ('letting go of an earlier key does not make this a hold');
    return translate(b, ...rest);
  },
];
const around: Form = [2, (b, values) => values.map((value) => b.button(value)).reduce(wrapping)];
const aroundNext: Form = [1, (b, [button]) => ({ oneshot: b.button(button) })];

const FORMS: Record<string, Form> = {
  'tap-next': byAnyEvent(untimed('press')),
  'tap-next-press': untimed('press'),
  'tap-next-release': untimed('release'),
  'tap-hold': timed('timeout'),
  'tap-hold-next': byAnyEvent(timed('press')),
  'tap-hold-next-press': timed('press'),
  'tap-hold-next-release': timed('release'),
  'multi-tap': [
    1,
    (b, values) => {
      const taps = values
        .filter((_, index) => index % 2 === 1 || index === values.length - 1)
        .map((value) => b.button(value));
      const times = values.slice(0, -1).flatMap((value, index) => (index % 2 === 0 ? [timeoutOf(value)] : []));
      return taps.length === 1 ? taps[0] : { taps, timeout: new Set(times).size === 1 ? times[0] : times };
    },
  ],

  around,
  'around-only': around,
  'around-when-alone': around,
  'around-implicit': around,
  'around-next': aroundNext,
  'around-next-single': aroundNext,
  'around-next-timeout': [
    3,
    (b, [time, button, late]) => {
      const action = b.button(late);
      return {
        oneshot: b.button(button),
        timeout: timeoutOf(time),
        on_timeout: isNothing(action) ? undefined : action,
      };
    },
  ],
  'sticky-key': [2, (b, [time, button]) => ({ oneshot: b.button(button), timeout: timeoutOf(time) })],

  'tap-macro': [1, (b, values, delay) => inTurn(b.steps(values), { delay: delay && numberOf(delay), hold_last: true })],
  'tap-macro-release': [
    1,
    (b, values, delay) =>
      inTurn(b.steps(values.slice(0, -1)), {
        delay: delay && numberOf(delay),
        release: b.button(values[values.length - 1]),
      }),
  ],
  'compose-seq': [1, (b, values) => inTurn([[b.options.composeKey], ...b.steps(values)])],
  pause: [1, () => NOTHING],
  'cmd-button': [
    1,
    (b, [press, release]) => {
      if (!b.options.allowsCommands)
        throw new Untranslatable('allow-cmd is off, so KMonad does not run this either', press.source);
      return release !== undefined && textOf(press) === ''
        ? onRelease({ run: textOf(release) })
        : { run: textOf(press), release: release && textOf(release) };
    },
  ],

  'layer-toggle': [1, (b, [layer]) => ({ layer: b.stack.onTop(layer) })],
  'momentary-layer': [1, (b, [layer]) => ({ layer: b.stack.onTop(layer) })],
  'layer-add': [1, (b, [layer]) => ({ push: b.stack.onTop(layer) })],
  'layer-rem': [1, (b, [layer]) => ({ pop: b.stack.onTop(layer) })],
  'layer-delay': [2, (b, [time, layer]) => ({ push: b.stack.onTop(layer), timeout: timeoutOf(time) })],
  'layer-next': [1, (b, [layer]) => ({ oneshot: { layer: b.stack.onTop(layer) } })],
  'layer-switch': [1, (b, [layer]) => b.stack.switchTo(layer)],
  'permanent-layer': [1, (b, [layer]) => b.stack.switchTo(layer)],
};
