import { objectList } from '../../core/lists.js';
import * as C from '../../../keys/codes.js';
import type { Hiding } from './modifiers.js';
import type { OutputKey } from '../../emit/output-device.js';
import type { Binding } from '../../core/profile.js';
import type { BoundNode } from './bound-node.js';
import type { Undo } from '../../core/undo.js';

class OwnModifiers implements Undo {
  readonly keys = objectList<OutputKey>();
  count = 0;

  undo(cancelled: boolean): void {
    while (this.count > 0) this.keys[--this.count].undo(cancelled);
  }
}

/**
 * The record of what one press did. Its release undoes that record and consults nothing else,
 * which is why no change of config, focus or layer can leave a key down.
 */
export class Press implements Undo {
  isHeld = false;
  /** By the kernel's clock. */
  time = NaN;
  /** Counts its modifiers, layers and open decisions. With any, its release must keep its place among other keys. */
  influence = 0;
  /** Nobody holds it: a wheel notch or a step of a macro. */
  isTap = false;
  /** It holds a modifier that counts in chords. */
  isModifier = false;
  /** A key of a keyboard, unlike a button of a pad or a mouse. */
  readonly isTyped: boolean;
  /** The modifiers in its output stay down under later keys. */
  keepsModifiers = false;
  /** It adds to what is held. */
  isChained = false;
  /** When its last tap of a tap-hold ended. */
  tapEndTime = -Infinity;
  /** The last one that this control fired. */
  binding: Binding | null = null;
  /** For the press of a combo: all its keys. */
  comboKeys: readonly number[] | null = null;
  /** The combo that it is part of. */
  combo: Press | null = null;
  hiding: Hiding | null = null;
  repeatedKey: OutputKey | null = null;
  /** Macros and texts that it started and that are still playing. */
  playing = 0;
  private readonly steps = objectList<Undo>();
  private stepCount = 0;
  private ownModifiers: OwnModifiers | null = null;

  constructor(
    readonly node: BoundNode,
    readonly control: number,
  ) {
    this.isTyped = C.isKeyboardKey(control) && node.outputs.isTypedOn;
  }

  /** A press that no input holds, and that its maker must end. */
  static hold(node: BoundNode, control: number, time: number): Press {
    const press = new Press(node, control);
    press.begin(time);
    press.isTap = false;
    return press;
  }

  static tap(node: BoundNode, control: number, time: number): Press {
    const press = Press.hold(node, control, time);
    press.isTap = true;
    return press;
  }

  begin(time: number): void {
    this.isHeld = true;
    this.time = time;
    this.influence = 0;
    this.isTap = C.isMomentary(this.control);
    this.isModifier = this.keepsModifiers = this.isChained = false;
    this.hiding = this.combo = null;
  }

  get hasOwnModifiers(): boolean {
    return this.ownModifiers !== null && this.ownModifiers.count > 0;
  }

  record(step: Undo): void {
    this.steps[this.stepCount++] = step;
  }

  onEnd(undo: (cancelled: boolean) => void): void {
    this.record({ undo });
  }

  holdKey(key: OutputKey): void {
    // A stroke must type its letter even while another finger holds the same one.
    if (key.isDown && !C.isModifierKey(key.code) && (this.isTap || (this.isTyped && C.isKeyboardKey(key.code)))) {
      key.device.outputs.writeKey(key, 0);
      key.device.outputs.writeKey(key, 1);
    }
    key.hold(true);
    this.record(key);
    this.repeatedKey = key;
  }

  /** A modifier that can be lifted before the press ends. */
  holdOwnModifier(key: OutputKey): void {
    const own = (this.ownModifiers ??= new OwnModifiers());
    if (own.count === 0) this.record(own);
    key.hold(true);
    own.keys[own.count++] = key;
  }

  liftOwnModifiers(): void {
    this.ownModifiers?.undo(true);
  }

  /** The first of a combo's keys to go up ends it. */
  joinCombo(combo: Press): void {
    this.influence++;
    this.combo = combo;
    this.record(combo);
  }

  undo(cancelled: boolean): void {
    this.end(cancelled);
  }

  end(cancelled: boolean): void {
    this.isHeld = false;
    this.repeatedKey = null;
    while (this.stepCount > 0) this.steps[--this.stepCount].undo(cancelled);
  }

  isCausedBy(node: BoundNode, control: number): boolean {
    return node === this.node && (control === this.control || this.comboKeys?.includes(control) === true);
  }
}
