// The right side of a keyd binding.
import {
  byIdleTime,
  inTurn,
  isOnlyModifiers,
  isSame,
  keeping,
  NOTHING,
  onRelease,
  together,
  type Action,
  type Macro,
  type TapHold,
} from '../shared/action.js';
import { aliasTable } from '../shared/keys.js';
import { Untranslatable } from '../shared/source.js';
import type { LayerPlan } from './layer-plan.js';
import { macroSteps, unescaped } from './macro.js';
import { keySequence, MODIFIER_LAYERS } from './names.js';
import type { KeydLayer } from './parse.js';

const DEEPEST_CALL = 8;
const MODIFIER_WORDS = aliasTable('control=control=ctrl shift=shift alt=alt altgr=altgr meta=meta=super');
const WAITING_KEYS = 'a modifier or layer that you let go while this key is undecided still applies to its tap';
const OLD_NAMES = new Map(
  Object.entries({ overload2: 'overloadt', overload3: 'overloadt2', toggle2: 'togglem', swap2: 'swapm' }),
);

/** Translates the bindings of one layer. */
export class Translator {
  private depth = 0;

  constructor(
    readonly plan: LayerPlan,
    /** The layer that the binding stands in. */
    readonly home: KeydLayer,
    /** A layer that is known to be on, which may complete a composite one. */
    private readonly active: KeydLayer = home,
  ) {}

  binding(value: string): Action {
    const meant = MODIFIER_WORDS.get(value);
    if (meant !== undefined) {
      this.plan.notes.differ('this binding now works, where keyd ignores a modifier that names no side');
      return this.hold(meant);
    }
    const [, bare] = /^(\S+)\s+#.*$/s.exec(value) ?? [];
    if (bare === undefined || keySequence(bare) === undefined) return this.action(value);
    this.plan.notes.differ('this binding now works, where keyd ignores a key that is followed by a comment');
    return this.action(bare);
  }

  action(text: string): Action {
    const keys = keySequence(text);
    if (keys !== undefined) {
      const [name] = [...MODIFIER_LAYERS].find(([, [left]]) => left === keys.at(-1)) ?? [];
      return name === undefined || keys.length > 1 ? keys : this.hold(name);
    }
    const [, command] = /^command\((.*)\)$/s.exec(text) ?? [];
    if (command !== undefined) {
      this.plan.notes.differ('commands run as you, in your desktop session, where keyd runs them as root');
      return { run: unescaped(command) };
    }
    const steps = macroSteps(text, this.plan.notes);
    if (steps === undefined) return this.call(text);
    this.plan.notes.differ('a macro or character is sent once, where keyd repeats it while the key is held');
    return inTurn(steps, { delay: this.plan.macroDelay });
  }

  private call(text: string): Action {
    const { name, values } = parseCall(text);
    const known = OLD_NAMES.get(name) ?? (name === 'swap' && values.length === 2 ? 'swapm' : name);
    if (known === 'repeat') throw new Untranslatable('remaki cannot repeat the last key');
    if (!Object.hasOwn(CALLS, known)) throw new Untranslatable(`remaki has nothing like ${name}()`);
    const wanted = CALLS[known].length - 1;
    if (values.length !== wanted)
      throw new Untranslatable(`${name}() takes ${wanted} values, so keyd ignores this line too`);
    if (++this.depth > DEEPEST_CALL) throw new Untranslatable('the actions are nested too deeply');
    const action = CALLS[known](this, ...values);
    this.depth--;
    return action;
  }

  /** The macro that goes with a change of layer. */
  sideMacro(text: string): Action {
    if (this.plan.oneShots.length > 0) this.plan.notes.differ('this macro uses up a one-shot that is waiting');
    return this.macro(text, { delay: 0 });
  }

  macro(text: string, fields: Omit<Macro, 'macro'>): Action {
    const steps = macroSteps(text, this.plan.notes);
    if (steps === undefined) throw new Untranslatable(`${text} is no macro, so keyd ignores this line too`);
    return inTurn(steps, { ...fields, delay: steps.length > 1 ? fields.delay : undefined });
  }

  /** Its modifiers, its bindings, and what it makes with the layer that is on already. */
  on(name: string): Action {
    const { plan } = this;
    const layer = plan.layer(name);
    const layers = [layer, ...plan.compositesOf(this.active, layer)].filter((each) => plan.isWritten(each));
    return together(layer.modifiers, ...layers.map((each) => ({ layer: plan.nameOf(each) })));
  }

  /** A layer that was swapped in lasts as long as the key of the first. */
  hold(name: string): Action {
    const swapped = this.plan.swappedFrom(this.plan.layer(name));
    return together(this.on(name), onRelease(together(...swapped.map((each) => ({ pop: this.plan.nameOf(each) })))));
  }

  toggle(name: string): Action {
    const { plan } = this;
    const layer = plan.layer(name);
    if (layer.modifiers.length === 0) return { toggle: plan.nameOf(layer) };
    // A toggle in a one-shot layer ends the one-shot. A latch would not, but a pop does.
    const endsOneShot = layer === this.home && plan.isWritten(layer) && plan.oneShots.includes(layer);
    return together(endsOneShot ? { pop: plan.nameOf(layer) } : NOTHING, {
      latch: new Translator(plan, layer).on(name),
    });
  }

  oneShot(name: string): Action {
    return { oneshot: this.on(name), timeout: this.plan.time('oneshot_timeout') || undefined };
  }

  clear(): Action {
    const { lasting, notes } = this.plan;
    if (lasting.some(({ modifiers }) => modifiers.length > 0))
      notes.differ('a toggled modifier stays on until it is toggled again');
    return together(
      ...lasting.filter((layer) => this.plan.isWritten(layer)).map((layer) => ({ pop: this.plan.nameOf(layer) })),
    );
  }

  swap(name: string): Action {
    const { plan, home } = this;
    const target = plan.layer(name);
    if (home.isLayout) return NOTHING;
    if (plan.isOnlyOneShot(home)) return this.oneShot(name);
    if (!isSame(home.modifiers.toSorted(), target.modifiers.toSorted()))
      plan.notes.differ(`the modifiers of [${home.name}] stay held after a swap, and those of [${name}] are not held`);
    const leaves = plan.lasting.includes(home) && plan.isWritten(home) ? { pop: plan.nameOf(home) } : NOTHING;
    return together(leaves, { push: plan.nameOf(target) });
  }

  scroll(sensitivity: string): Action {
    this.plan.notes.differ(
      `a mouse scrolls only if it has a config file, and the sensitivity of ${sensitivity} is not used`,
    );
    return { pointer: 'scroll' };
  }

  overload(layer: string, tap: string, fields: Omit<TapHold, 'tap' | 'hold'>): TapHold {
    this.plan.notes.differ(WAITING_KEYS);
    return { tap: this.action(tap), hold: this.hold(layer), ...fields };
  }
}

const CALLS: Record<string, (t: Translator, ...values: string[]) => Action> = {
  layer: (t, layer) => t.hold(layer),
  layerm: (t, layer, macro) => together(t.sideMacro(macro), t.hold(layer)),
  oneshot: (t, layer) => t.oneShot(layer),
  oneshotm: (t, layer, macro) => together(t.sideMacro(macro), t.oneShot(layer)),
  oneshotk: (t, layer, key) => together(t.action(key), t.oneShot(layer)),
  toggle: (t, layer) => t.toggle(layer),
  togglem: (t, layer, macro) => together(t.sideMacro(macro), t.toggle(layer)),
  swap: (t, layer) => t.swap(layer),
  swapm: (t, layer, macro) => together(t.swap(layer), keeping(t.plan.layer(layer).modifiers, t.sideMacro(macro))),
  clear: (t) => t.clear(),
  clearm: (t, macro) => together(t.clear(), t.sideMacro(macro)),
  setlayout: (t, layout) => together(t.clear(), { layout: t.plan.layoutNumber(layout), label: layout }),

  scroll: (t, sensitivity) => t.scroll(sensitivity),
  scrollt: (t, sensitivity) => ({ latch: t.scroll(sensitivity) }),

  overload(t, layer, tap) {
    const action = t.overload(layer, tap, { decide: 'press', timeout: t.plan.time('overload_tap_timeout') });
    return { ...action, eager: isOnlyModifiers(action.hold) || undefined };
  },
  overloadt: (t, layer, tap, time) => t.overload(layer, tap, { decide: 'timeout', timeout: timeOf(time) }),
  overloadt2: (t, layer, tap, time) => t.overload(layer, tap, { timeout: timeOf(time) }),
  overloadi(t, whileTyping, otherwise, time) {
    t.plan.notes.differ(
      'idle counts from the press of the last character, where keyd counts from the last press or release of any plain key',
    );
    return byIdleTime(t.action(whileTyping), t.action(otherwise), timeOf(time));
  },
  lettermod: (t, layer, key, idle, time) => CALLS.overloadi(t, key, `overloadt2(${layer}, ${key}, ${time})`, idle),
  timeout(t, early, time, late) {
    const tap = t.action(early);
    t.plan.notes.differ(WAITING_KEYS);
    return { tap, hold: tap, decide: 'press', timeout: timeOf(time), on_timeout: t.action(late) };
  },
  macro2(t, first, repeat, macro) {
    const repeats = parseInt(first) > 0;
    if (repeats && first !== repeat) t.plan.notes.differ('the first repeat of a macro comes as soon as the later ones');
    return t.macro(macro, { delay: t.plan.macroDelay, repeat: repeats ? timeOf(repeat) : undefined });
  },
};

/** To remaki a timeout of 0 means none at all. */
function timeOf(text: string): number {
  if (!/^\d/.test(text)) throw new Untranslatable(`${text} is not a time`);
  return Math.max(parseInt(text), 1);
}

/** `name(a, b(c, d))`. As in keyd, what follows the closing bracket is ignored. */
function parseCall(text: string): { name: string; values: string[] } {
  const open = text.indexOf('(');
  if (open < 0)
    throw new Untranslatable(
      `${text === '' ? 'nothing is bound' : `${text} is no key or action`}, so keyd ignores this line too`,
    );
  const values: string[] = [];
  let [depth, start] = [0, open + 1];
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '(') depth++;
    else if (character === ')' && depth > 0) depth--;
    else if (character === ')' || (character === ',' && depth === 0)) {
      values.push(
        text
          .slice(start, at)
          .trim()
          .replace(/^\\([,()\\])$/, '$1'),
      );
      start = at + 1;
      if (character === ')')
        return { name: text.slice(0, open).trim(), values: values.filter((value) => value !== '') };
    }
  }
  throw new Untranslatable('a bracket is not closed, so keyd ignores this line too');
}
