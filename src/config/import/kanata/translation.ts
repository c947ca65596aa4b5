// One kanata action, on one key of one layer, under one set of held modifiers.
import type { LayerStack, SourceLayer } from '../lisp/layer-stack.js';
import { headOf, isList, textOf, type Atom, type List, type Node } from '../lisp/nodes.js';
import { inTurn, NOTHING, together, type Action } from '../shared/action.js';
import { modifierWord, satisfies, type Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import { Untranslatable } from '../shared/source.js';
import type { Definitions } from './definitions.js';
import type { Tuning } from './tuning.js';

const PREFIXES: [RegExp, Key][] = [
  [/^(RC-|[⎈⌃]›)/u, 'rightctrl'],
  [/^(RA-|AG-|[⎇⌥]›)/u, 'rightalt'],
  [/^(RS-|⇧›)/u, 'rightshift'],
  [/^(RM-|[⌘❖◆]›)/u, 'rightmeta'],
  [/^(C-|‹?[⎈⌃])/u, 'leftctrl'],
  [/^(A-|‹?[⎇⌥])/u, 'leftalt'],
  [/^(S-|‹?⇧)/u, 'leftshift'],
  [/^(M-|‹?[⌘❖◆])/u, 'leftmeta'],
];
const CLICKS = new Map(
  Object.entries({ mltp: 'BTN_LEFT', mrtp: 'BTN_RIGHT', mmtp: 'BTN_MIDDLE', mftp: 'BTN_EXTRA', mbtp: 'BTN_SIDE' }),
);
const MISSING: [RegExp, string][] = [
  [/^(rpt|repeat)(-any)?$/, 'cannot repeat the last key'],
  [/^dynamic-macro/, 'cannot record macros'],
  [/^(clipboard|cmd-output)/, 'leaves the clipboard and the output of commands to scripts'],
];

/** `values` have their variables replaced, and there are at least `least`. */
export type Form = [least: number, translate: (t: Translation, values: Node[], name: string) => Action];

/** An entry of `defoverrides`: it changes a key on its way out. */
export interface Override {
  modifiers: Key[];
  key: Key;
  output: Key[];
}

/** What all translations of one config share. */
export interface Config {
  names: Definitions;
  stack: LayerStack;
  notes: Notes;
  tuning: Tuning;
  overrides: Override[];
  forms: [name: RegExp, form: Form][];
}

export interface Place {
  key: Key;
  layer: SourceLayer;
  base: SourceLayer;
}

export class Translation {
  /** The modifier keys that the action looked at, or let go of. */
  readonly asked = new Set<Key>();
  readonly lifted = new Set<Key>();
  /** Set by an action that turns the tap-holds off until typing pauses for this long. */
  typingPause = 0;
  /** The group and label of each `chord` action that was met. */
  readonly chordKeys: string[] = [];
  private below: SourceLayer[];

  constructor(
    readonly config: Config,
    readonly place: Place,
    private readonly held: readonly string[] = [],
  ) {
    const { stack, names } = config;
    const lower = [place.base, ...(names.isOn('delegate-to-first-layer') ? [stack.first] : [])];
    this.below = [...new Set(lower)].filter((layer) => layer !== place.layer);
  }

  isHeld(modifier: Key): boolean {
    this.asked.add(modifier);
    return this.held.some((each) => satisfies(modifier, each));
  }

  lift(modifier: Key): void {
    for (const side of ['left', 'right'])
      if (this.isHeld(side + modifierWord(modifier))) this.lifted.add(side + modifierWord(modifier));
  }

  differ(difference: string): void {
    this.config.notes.differ(difference);
  }

  action(node: Node): Action {
    return this.config.stack.step(node, () => {
      const value = this.config.names.action(node);
      return isList(value) ? this.form(value) : this.word(value);
    });
  }

  /** What the key does in the next layer down. */
  transparent(): Action {
    const [layer, ...rest] = this.below;
    if (layer === undefined) return this.output(this.place.key);
    const cell = layer.cells.get(this.place.key);
    this.below = rest;
    const action = cell === undefined ? this.transparent() : this.action(cell);
    this.below = [layer, ...rest];
    return action;
  }

  /** The modifiers of `C-S-a`, and the `a`. */
  prefixed(text: string): { modifiers: Key[]; rest: string } {
    const modifiers: Key[] = [];
    let rest = text;
    for (
      let found;
      this.config.names.keyNamed(rest) === undefined && (found = PREFIXES.find(([prefix]) => prefix.test(rest)));
    ) {
      if (!modifiers.includes(found[1])) modifiers.push(found[1]);
      rest = rest.replace(found[0], '');
    }
    return { modifiers, rest };
  }

  reload(name: string): Action {
    if (name !== 'lrld') this.differ('this reloads the config folder, where kanata goes to another of its files');
    return { control: 'reload' };
  }

  private output(key: Key): Action {
    const matching = this.config.overrides.filter(
      (each) => each.key === key && each.modifiers.map((modifier) => this.isHeld(modifier)).every(Boolean),
    );
    const [override] = matching.sort((a, b) => b.modifiers.length - a.modifiers.length);
    for (const modifier of override?.modifiers ?? []) this.lifted.add(modifier);
    return override?.output ?? [key];
  }

  private word({ text, source }: Atom): Action {
    if (isTransparent({ text, source })) return this.transparent();
    if (/^(XX|[✗∅•]|nop\d|reverse-release-order)$/.test(text)) return NOTHING;
    if (text === 'use-defsrc') return this.output(this.place.key);
    if (/^(lrld(-next|-prev)?|lrnx|lrpv)$/.test(text)) return this.reload(text);
    if (text === 'sldr') return this.form({ items: [{ text: 'sequence', source }], source });
    if (text.startsWith('🔣')) return { text: text.slice('🔣'.length) };
    const click = CLICKS.get(text);
    if (click !== undefined) return inTurn([[click]]);
    refuseIfMissing(text, { text, source });
    const { modifiers, rest } = this.prefixed(text);
    const key = this.config.names.key({ text: rest, source });
    return modifiers.length > 0 ? together(modifiers, [key]) : this.output(key);
  }

  private form(list: List): Action {
    const name = headOf(list);
    refuseIfMissing(name, list);
    const [, [least, translate] = []] = this.config.forms.find(([pattern]) => pattern.test(name)) ?? [];
    if (least === undefined || translate === undefined)
      throw new Untranslatable(`remaki has nothing like ${name || 'this list'}`, list.source);
    if (list.items.length <= least) throw new Untranslatable(`${name} needs ${least} values`, list.source);
    return translate(
      this,
      list.items.slice(1).map((item) => this.config.names.value(item)),
      name,
    );
  }
}

function refuseIfMissing(name: string, { source }: Node): void {
  const [, reason] = MISSING.find(([pattern]) => pattern.test(name)) ?? [];
  if (reason !== undefined) throw new Untranslatable(`remaki ${reason}`, source);
}

export const isTransparent = (node: Node): boolean => /^[_‗≝]$/.test(textOf(node));
