import * as C from '../../keys/codes.js';
import type { InputNode } from './input-node.js';

/** A report of more notches than this is a glitch, not a hand. */
const MOST_NOTCHES = 64;

/** One scroll wheel. Its two resolutions describe the same motion, so they share one fate. */
export class Wheel {
  private readonly hasClassic: boolean;
  /** The direction judged in this frame. A tap may change the bindings between the two resolutions. */
  private judged = -1;
  private isClaimed = false;
  private fineUnits = 0;

  constructor(
    private readonly node: InputNode,
    private readonly classic: number,
    private readonly positive: number,
    private readonly negative: number,
  ) {
    this.hasClassic = node.info.relative.includes(classic);
  }

  turned(code: number, value: number): void {
    const { node } = this;
    const control = value > 0 ? this.positive : this.negative;
    if (control !== this.judged) this.isClaimed = node.claims(control);
    this.judged = control;

    const notches = code === this.classic ? Math.abs(value) : this.notchesFromFine(value);
    if (this.isClaimed) {
      for (let i = Math.min(notches, MOST_NOTCHES); i > 0; i--) node.tap(control);
    } else {
      if (notches > 0) node.receiver.wheelPassed();
      node.outputs.forward(C.EV_REL, code, value);
    }
  }

  endFrame(): void {
    this.judged = -1;
  }

  private notchesFromFine(value: number): number {
    if (this.hasClassic) return 0;
    const total = (this.fineUnits * value > 0 ? this.fineUnits : 0) + value;
    this.fineUnits = total % C.NOTCH;
    return Math.floor(Math.abs(total) / C.NOTCH);
  }
}
