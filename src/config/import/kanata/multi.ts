// `multi`, and the virtual keys that are mostly used within it.
import { headOf, isList, numberOf, textOf, timeoutOf, type List, type Node } from '../lisp/nodes.js';
import { inTurn, isKeys, isShortcut, NOTHING, onRelease, together, type Action } from '../shared/action.js';
import { Untranslatable } from '../shared/source.js';
import type { Form, Translation } from './translation.js';

/** A layer that ends after a pause this short is there to keep home-row modifiers out of typing. */
const LONGEST_TYPING_PAUSE = 300;
const VIRTUAL_KEY_FORM = /^on(-press|↓|-release|↑|-idle|-physical-idle)(-?fakekey)?$/;

interface VirtualKeyUse {
  when: 'press' | 'release' | 'idle';
  verb: string;
  target: Node;
  time: Node | undefined;
}

/** Reads both `(on-idle 20 tap-vkey name)` and the older `(on-idle-fakekey name tap 20)`. */
function useOf(t: Translation, name: string, values: Node[]): VirtualKeyUse {
  const when = name.includes('idle') ? 'idle' : /press|↓/.test(name) ? 'press' : 'release';
  const isOld = name.endsWith('fakekey');
  const [time, verb, key] = isOld
    ? [values[2], values[1], values[0]]
    : when === 'idle'
      ? values
      : [undefined, ...values];
  if (key === undefined) throw new Untranslatable(`${name} needs more values`);
  return { when, verb: textOf(verb).split('-')[0], target: t.config.names.virtualKey(key), time };
}

function useIn(t: Translation, node: Node): VirtualKeyUse | undefined {
  if (!isList(node) || !VIRTUAL_KEY_FORM.test(headOf(node))) return undefined;
  return useOf(
    t,
    headOf(node),
    node.items.slice(1).map((item) => t.config.names.value(item)),
  );
}

function operate(t: Translation, { when, verb, target }: VirtualKeyUse): Action {
  if (when === 'idle') throw new Untranslatable('remaki cannot act when the keyboard falls idle');
  const action = t.action(target);
  const change = changeOf(action, verb);
  if (change === undefined)
    throw new Untranslatable('remaki holds a key only while another is held, or from one press to the next');
  return when === 'press' ? change : onRelease(change);
}

function changeOf(action: Action, verb: string): Action | undefined {
  if ('layer' in action)
    return verb === 'toggle'
      ? { toggle: action.layer }
      : verb === 'press'
        ? { push: action.layer }
        : { pop: action.layer };
  if (verb === 'tap') return inTurn([action]);
  if (verb === 'toggle') return { latch: action };
  const isHeld = (isKeys(action) && action.length > 0) || 'all' in action || 'move' in action;
  return isHeld ? undefined : verb === 'press' ? action : NOTHING;
}

function partsOf(t: Translation, nodes: Node[]): Node[] {
  return nodes.flatMap((node) =>
    t.config.stack.step(node, () => {
      const part = t.config.names.action(node);
      return isList(part) && headOf(part) === 'multi' ? partsOf(t, part.items.slice(1)) : [part];
    }),
  );
}

/** A switch to a layer, and back once the keyboard is idle. */
function timedSwitch(t: Translation, away: List, back: VirtualKeyUse): Action {
  if (numberOf(back.time) > LONGEST_TYPING_PAUSE) {
    t.differ('the layer ends a fixed time after it began, where kanata waits until you are idle');
    return { push: t.config.stack.onTop(t.config.names.value(away.items[1] ?? away)), timeout: timeoutOf(back.time) };
  }
  t.differ('idle keeps holds out of fast typing, instead of a switch to a layer without them');
  t.typingPause = timeoutOf(back.time);
  return NOTHING;
}

function multi(t: Translation, values: Node[]): Action {
  const parts = partsOf(t, values);
  const uses = parts.map((part) => useIn(t, part));
  const away = parts.filter(isList).find((part) => headOf(part) === 'layer-switch');
  const back = away && uses.find((use) => use?.when === 'idle' && headOf(use.target) === 'layer-switch');
  const isPaired = (use: VirtualKeyUse): boolean =>
    ['press', 'release'].every((step) =>
      uses.some((other) => other?.target === use.target && other.when === step && other.verb === step),
    );

  const action = together(
    ...parts.map((part, index) => {
      const use = uses[index];
      if (away !== undefined && back !== undefined && (part === away || use === back))
        return part === away ? timedSwitch(t, away, back) : NOTHING;
      if (use !== undefined && isPaired(use)) return use.when === 'press' ? t.action(use.target) : NOTHING;
      if (textOf(part) !== 'f24' || !parts.some((other) => /^tap-hold/.test(headOf(other)))) return t.action(part);
      t.differ('F24 is not sent, since it only stops a key repeat that remaki does not have');
      return NOTHING;
    }),
  );
  if (isShortcut(action)) t.differ('its modifiers do not apply to other keys that you press while it is down');
  return action;
}

export const MULTI_FORMS: [RegExp, Form][] = [
  [/^multi$/, [1, multi]],
  [VIRTUAL_KEY_FORM, [2, (t, values, name) => operate(t, useOf(t, name, values))]],
  [
    /^hold-for-duration$/,
    [
      2,
      (t, [time, key]) => {
        const action = t.action(t.config.names.virtualKey(key));
        return 'layer' in action
          ? { push: action.layer, timeout: timeoutOf(time) }
          : inTurn([together(action, { macro: [timeoutOf(time)] })]);
      },
    ],
  ],
];
