import { objectList } from '../../core/lists.js';
import * as C from '../../../keys/codes.js';
import type { Modifiers } from './modifiers.js';
import { pausedProfile } from './paused-profile.js';
import { activationControls, type Binding, type Profile, type Settings } from '../../core/profile.js';

/** All that one layer says about one control. */
export class Entry {
  bare: Binding | null = null;
  chained: Binding | null = null;
  readonly chords = objectList<Binding>();
  readonly combos = objectList<Binding>();
  /** An ordinary key that this layer uses as a modifier. */
  isCustomModifier = false;

  match(modifiers: Modifiers, { chainOnly, exactModifiers }: Settings): Binding | null {
    if (modifiers.size === 0) return this.bare ?? (chainOnly ? null : this.chained);
    let best: Binding | null = null;
    let bestFit = 0;
    for (let i = 0; i < this.chords.length; i++) {
      const fit = modifiers.fit(this.chords[i].modifiers, exactModifiers);
      if (fit <= bestFit) continue;
      best = this.chords[i];
      bestFit = fit;
    }
    return best ?? this.chained ?? (this.bare?.ignoresModifiers === true ? this.bare : null);
  }
}

/** One layer's bindings, indexed by control. */
export class Table {
  private readonly slots = new Uint16Array(C.CONTROL_COUNT);
  private readonly entries: (Entry | null)[] = [null];

  constructor(
    bindings: readonly Binding[],
    readonly isOpaque: boolean,
    customModifiers: readonly number[],
    hasAltGr: boolean,
  ) {
    // A binding that names a side beats one for either side.
    for (const binding of bindings.filter(({ controls }) => !C.isEitherSide(controls[0])))
      this.add(binding, binding.controls);
    for (const binding of bindings.filter(({ controls }) => C.isEitherSide(controls[0]))) {
      for (const side of C.sidesOf(binding.controls[0]))
        if (side !== C.KEY_RIGHTALT || !hasAltGr) this.add(binding, [side]);
    }
    for (const code of customModifiers.flatMap(C.sidesOf)) this.create(code).isCustomModifier = true;
    for (const code of bindings.flatMap((binding) => binding.modifiers)) {
      if (!C.isEitherSide(code) && !this.actsAsRealModifier(code)) this.create(code).isCustomModifier = true;
    }
  }

  entry(control: number): Entry | null {
    return this.entries[this.slots[control]];
  }

  /** A modifier key that is remapped to something else could otherwise never start its chords. */
  private actsAsRealModifier(code: number): boolean {
    const action = this.entry(code)?.bare?.action;
    return C.isModifierKey(code) && (action === undefined || action.type !== 'keys' || action.onlyModifiers);
  }

  private add(binding: Binding, controls: readonly number[]): void {
    for (const control of controls) {
      const entry = this.create(control);
      if (binding.controls.length > 1) entry.combos.push(binding);
      else if (binding.chained) entry.chained ??= binding;
      else if (binding.modifiers.length > 0) entry.chords.push(binding);
      else entry.bare ??= binding;
    }
  }

  private create(control: number): Entry {
    if (this.slots[control] === 0) this.slots[control] = this.entries.push(new Entry()) - 1;
    return this.entry(control) as Entry;
  }
}

/** A profile as tables, so that the key path costs the same with ten bindings or a thousand. */
export class Keymap {
  readonly base: Table;
  readonly layers = new Map<string, Table>();
  private whilePaused: Keymap | null = null;
  private whileAway: Keymap | null = null;
  private static readonly built = new WeakMap<Profile, Keymap>();

  private constructor(readonly profile: Profile) {
    const { customModifiers, hasAltGr } = profile.settings;
    const activation = activationControls(profile.settings).filter((code) => !C.isModifierKey(code));
    this.base = new Table(profile.bindings, false, [...customModifiers, ...activation], hasAltGr);
    for (const layer of profile.layers)
      this.layers.set(layer.name, new Table(layer.bindings, layer.opaque, [], hasAltGr));
  }

  static of(profile: Profile): Keymap {
    const keymap = Keymap.built.get(profile) ?? new Keymap(profile);
    Keymap.built.set(profile, keymap);
    return keymap;
  }

  get paused(): Keymap {
    return (this.whilePaused ??= new Keymap(pausedProfile(this.profile)));
  }

  /** A pause with no way out. */
  get unbound(): Keymap {
    return (this.whileAway ??= new Keymap(pausedProfile({ ...this.profile, bindings: [], layers: [] })));
  }

  /** Whether any layer has a use for the control. */
  mentions(control: number): boolean {
    if (this.base.entry(control) !== null) return true;
    for (const table of this.layers.values()) if (table.entry(control) !== null) return true;
    return false;
  }
}
