import { CONTROL_COUNT, eitherSideOf, isEitherSide, isGamepadButton, KEY_RIGHTALT } from '../../../keys/codes.js';
import { placeOf } from '../../../keys/pads/pad-layout.js';
import { objectList, removeFrom } from '../../core/lists.js';
import type { Undo } from '../../core/undo.js';
import type { OutputKey } from '../../emit/output-device.js';
import type { Press } from './press.js';

/** A key that sends a whole chord, as tablet keys do, sends it within this time. Fingers take longer. */
const MACHINE_CHORD_MS = 30;

/** One press that counts as a modifier in chords. It owns the output key, if it has one. */
export class HeldModifier implements Undo {
  /** Something was used while it was held, so letting go is not a tap. */
  wasUsed = false;
  readonly hidings = objectList<Hiding>();
  /** Its wider name, such as `ctrl` or `PAD_L1`, or its own code if it has none. */
  readonly kind: number;
  private isShown = true;
  private isHeld = true;

  constructor(
    private readonly modifiers: Modifiers,
    readonly press: Press,
    readonly code: number,
    private readonly key: OutputKey | null,
  ) {
    const { outputs, settings } = press.node;
    if (isGamepadButton(code)) this.kind = placeOf(outputs.clone.layout, code) ?? code;
    else this.kind = code === KEY_RIGHTALT && settings.hasAltGr ? code : eitherSideOf(code);
  }

  /** Its chord acts as other modifiers, which take its place in further chords. */
  get isReplaced(): boolean {
    for (let i = 0; i < this.hidings.length; i++)
      if (this.hidings[i].chord?.isModifier === true) return this.key !== null;
    return false;
  }

  isNamedBy(codes: readonly number[]): boolean {
    return codes.includes(this.code) || codes.includes(this.kind);
  }

  show(isShown: boolean): void {
    if (!this.isHeld || isShown === this.isShown) return;
    this.isShown = isShown;
    if (isShown) this.key?.hold(false);
    else this.key?.letGo(false);
  }

  undo(cancelled: boolean): void {
    this.isHeld = false;
    if (this.isShown) this.key?.undo(cancelled);
    this.modifiers.remove(this);
  }
}

/** Keeps some modifiers from the application until it is undone. */
export class Hiding implements Undo {
  private readonly time: number;

  constructor(
    readonly hidden: readonly HeldModifier[],
    /** The press that completed a chord. Null for a macro or a text, which hide them again at each step. */
    readonly chord: Press | null,
  ) {
    this.time = chord?.time ?? NaN;
    for (let i = 0; i < hidden.length; i++) hidden[i].hidings.push(this);
    this.reassert();
  }

  reassert(): void {
    for (let i = this.hidden.length - 1; i >= 0; i--) this.hidden[i].show(false);
  }

  /** A held chord keeps its modifiers, unless a finger holds one while others roll from the chord to the next key. */
  keeps({ press, code }: HeldModifier, next: Press): boolean {
    const { chord } = this;
    if (chord === null) return false;
    const isSentWithChord = press.control === code && this.time - press.time <= MACHINE_CHORD_MS;
    return chord === next || chord.influence > 0 || chord.node !== next.node || isSentWithChord;
  }

  undo(): void {
    for (let i = 0; i < this.hidden.length; i++) {
      const modifier = this.hidden[i];
      removeFrom(modifier.hidings, this);
      if (modifier.hidings.length === 0) modifier.show(true);
    }
  }
}

/** The modifiers held on all devices. */
export class Modifiers {
  /** How many different ones are held. */
  size = 0;
  private readonly held = objectList<HeldModifier>();
  private readonly counts = new Uint16Array(CONTROL_COUNT);

  constructor(private readonly onChange: () => void) {}

  add(press: Press, code: number, key: OutputKey | null): HeldModifier {
    const modifier = new HeldModifier(this, press, code, key);
    key?.hold(true);
    press.record(modifier);
    press.repeatedKey = key;
    press.influence++;
    press.isModifier = true;
    this.held.push(modifier);
    if (this.counts[code]++ === 0) this.size++;
    if (modifier.kind !== code) this.counts[modifier.kind]++;
    this.onChange();
    return modifier;
  }

  remove(modifier: HeldModifier): void {
    removeFrom(this.held, modifier);
    if (--this.counts[modifier.code] === 0) this.size--;
    if (modifier.kind !== modifier.code) this.counts[modifier.kind]--;
    this.onChange();
  }

  /**
   * How well a chord's modifiers fit those held: 0 if they do not, and otherwise more for naming more of them, and
   * then for naming sides. One that names no side for some modifier lets further ones through, unless `isExact`.
   */
  fit(codes: readonly number[], isExact: boolean): number {
    let sides = 0;
    for (let i = 0; i < codes.length; i++) {
      if (this.counts[codes[i]] === 0) return 0;
      if (!isEitherSide(codes[i])) sides++;
    }
    const score = 1 + codes.length * (codes.length + 1) + sides;
    if (sides === codes.length && sides === this.size) return score;

    const isLoose = !isExact && sides < codes.length;
    for (let i = 0; i < this.held.length; i++) {
      const modifier = this.held[i];
      if (!modifier.isReplaced) {
        if (!isLoose && !modifier.isNamedBy(codes)) return 0;
      } else if (modifier.isNamedBy(codes) && !this.hasOtherOfKind(modifier)) {
        return 0;
      }
    }
    return score;
  }

  /** Whether they are all held. If so, they count as used. */
  use(codes: readonly number[]): boolean {
    for (let i = 0; i < codes.length; i++) if (this.counts[codes[i]] === 0) return false;
    this.markUsed(codes);
    return true;
  }

  /** With no codes, all that are held. */
  markUsed(codes?: readonly number[]): void {
    for (let i = 0; i < this.held.length; i++) {
      if (codes === undefined || this.held[i].isNamedBy(codes)) this.held[i].wasUsed = true;
    }
  }

  hideAll(): Hiding {
    return new Hiding(this.held.slice(), null);
  }

  namedBy(codes: readonly number[]): HeldModifier[] {
    const named: HeldModifier[] = [];
    for (let i = 0; i < this.held.length; i++) if (this.held[i].isNamedBy(codes)) named.push(this.held[i]);
    return named;
  }

  /** Brings back the hidden modifiers that apply to `next`. */
  showFor(next: Press): void {
    for (let i = 0; i < this.held.length; i++) {
      const modifier = this.held[i];
      let isKept = false;
      for (let j = 0; j < modifier.hidings.length; j++) isKept ||= modifier.hidings[j].keeps(modifier, next);
      if (!isKept) modifier.show(true);
    }
  }

  private hasOtherOfKind({ kind }: HeldModifier): boolean {
    return this.held.some((other) => other.kind === kind && !other.isReplaced);
  }
}
