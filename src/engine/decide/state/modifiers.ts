import { CONTROL_COUNT, isGamepadButton } from '../../../keys/codes.js';
import { placeOf } from '../../../keys/pads/pad-layout.js';
import { removeFrom } from '../../core/lists.js';
import type { OutputKey } from '../../emit/output-device.js';
import type { Undo } from '../../core/undo.js';
import type { Press } from './press.js';

/** One press that counts as a modifier in chords. It owns the output key, if it has one. */
export class HeldModifier implements Undo {
  /** Something was used while it was held, so letting go is not a tap. */
  wasUsed = false;
  hiders = 0;
  private isShown = true;
  private isHeld = true;

  constructor(
    private readonly modifiers: Modifiers,
    readonly code: number,
    /** The PAD_* name of the same button, by which other devices' chords may ask for it. */
    readonly place: number | undefined,
    private readonly key: OutputKey | null,
  ) {}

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
  constructor(readonly hidden: readonly HeldModifier[]) {
    for (const modifier of hidden) modifier.hiders++;
    this.reassert();
  }

  reassert(): void {
    for (let i = this.hidden.length - 1; i >= 0; i--) this.hidden[i].show(false);
  }

  undo(): void {
    for (const modifier of this.hidden) if (--modifier.hiders === 0) modifier.show(true);
  }
}

/** The modifiers held on all devices. */
export class Modifiers {
  /** How many different ones are held. */
  size = 0;
  private readonly held: HeldModifier[] = [];
  private readonly counts = new Uint16Array(CONTROL_COUNT);

  constructor(private readonly onChange: () => void) {}

  add(press: Press, code: number, key: OutputKey | null): HeldModifier {
    const place = isGamepadButton(code) ? placeOf(press.node.outputs.clone.layout, code) : undefined;
    const modifier = new HeldModifier(this, code, place === code ? undefined : place, key);
    key?.hold(true);
    press.record(modifier);
    press.repeatedKey = key;
    press.influence++;
    this.held.push(modifier);
    if (this.counts[code]++ === 0) this.size++;
    if (modifier.place !== undefined) this.counts[modifier.place]++;
    this.onChange();
    return modifier;
  }

  remove(modifier: HeldModifier): void {
    removeFrom(this.held, modifier);
    if (--this.counts[modifier.code] === 0) this.size--;
    if (modifier.place !== undefined) this.counts[modifier.place]--;
    this.onChange();
  }

  areExactly(codes: readonly number[]): boolean {
    return codes.length === this.size && this.include(codes);
  }

  include(codes: readonly number[]): boolean {
    for (let i = 0; i < codes.length; i++) if (this.counts[codes[i]] === 0) return false;
    return true;
  }

  /** Whether they are all held. If so, they count as used. */
  use(codes: readonly number[]): boolean {
    const areHeld = this.include(codes);
    if (areHeld) this.markUsed(codes);
    return areHeld;
  }

  /** With no codes, all that are held. */
  markUsed(codes?: readonly number[]): void {
    for (let i = 0; i < this.held.length; i++) {
      const { code, place = code } = this.held[i];
      if (codes === undefined || codes.includes(code) || codes.includes(place)) this.held[i].wasUsed = true;
    }
  }

  hide(): Hiding {
    return new Hiding(this.held.slice());
  }

  showAll(): void {
    for (let i = 0; i < this.held.length; i++) this.held[i].show(true);
  }
}
