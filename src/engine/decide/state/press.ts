import * as C from '../../../keys/codes.js';
import type { Hiding } from './modifiers.js';
import type { OutputKey } from '../../emit/output-device.js';
import type { Binding } from '../../core/profile.js';
import type { BoundNode } from './bound-node.js';
import type { Undo } from '../../core/undo.js';

/**
 * The record of what one press did. Its release undoes that record and consults nothing else,
 * which is why no change of config, focus or layer can leave a key down.
 */
export class Press {
  isHeld = false;
  /** By the kernel's clock. */
  time = NaN;
  /** Counts its modifiers, layers and open decisions. With any, its release must keep its place among other keys. */
  influence = 0;
  /** Nobody holds it: a wheel notch or a step of a macro. */
  isTap = false;
  /** The last one that this control fired, other than a plain key's. */
  binding: Binding | null = null;
  /** The other keys of its combo. */
  partners: readonly number[] | null = null;
  hiding: Hiding | null = null;
  repeatedKey: OutputKey | null = null;
  /** Macros and texts that it started and that are still playing. */
  playing = 0;
  private readonly steps: Undo[] = [];
  private stepCount = 0;

  constructor(
    readonly node: BoundNode,
    readonly control: number,
  ) {}

  static tap(node: BoundNode, control: number, time: number): Press {
    const press = new Press(node, control);
    press.begin(time);
    press.isTap = true;
    return press;
  }

  begin(time: number): void {
    this.isHeld = true;
    this.time = time;
    this.influence = 0;
    this.isTap = C.isMomentary(this.control);
    this.hiding = null;
  }

  record(step: Undo): void {
    this.steps[this.stepCount++] = step;
  }

  onEnd(undo: (cancelled: boolean) => void): void {
    this.record({ undo });
  }

  holdKey(key: OutputKey): void {
    // A tap must type its letter even while another finger holds the same one.
    if (this.isTap && key.isDown && !C.isModifierKey(key.code)) {
      key.device.outputs.writeKey(key, 0);
      key.device.outputs.writeKey(key, 1);
    }
    key.hold(true);
    this.record(key);
    this.repeatedKey = key;
  }

  end(cancelled: boolean): void {
    this.isHeld = false;
    this.repeatedKey = null;
    while (this.stepCount > 0) this.steps[--this.stepCount].undo(cancelled);
  }

  isCausedBy(node: BoundNode, control: number): boolean {
    return node === this.node && (control === this.control || this.partners?.includes(control) === true);
  }
}
