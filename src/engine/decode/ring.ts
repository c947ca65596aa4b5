import * as C from '../../keys/codes.js';
import { deviceKinds, findAxis } from '../../keys/device.js';
import type { InputNode } from './input-node.js';

/** A finger cannot cross this share of the ring between two reports; it must have been put down there. */
const LONGEST_MOVE = 1 / 4;
const LONGEST_MOVE_TO_ZERO = 2;

/** The touch ring of a tablet pad. Lifting reports position 0, a valid position, so only a whole frame can be judged. */
export class Ring {
  private position: number | null = null;
  private hasMoved = false;
  private contact: boolean | null = null;
  private isPassing = false;

  private constructor(
    private readonly node: InputNode,
    private readonly size: number,
    private readonly reportsContact: boolean,
  ) {}

  /** On a pen, ABS_WHEEL is the airbrush wheel. */
  static of(node: InputNode): Ring | null {
    const { info } = node;
    const axis = findAxis(info, C.ABS_WHEEL);
    if (axis === undefined || !deviceKinds(info).includes('tablet') || info.keys.includes(C.BTN_TOOL_PEN)) return null;
    return new Ring(node, axis.max - axis.min + 1, findAxis(info, C.ABS_MISC) !== undefined);
  }

  axisMoved(code: number, value: number): void {
    const { node } = this;
    if (code === C.ABS_MISC) this.contact = value !== 0;
    if (code !== C.ABS_WHEEL) return node.outputs.forwardAxis(code, value);
    this.hasMoved = true;
    this.isPassing = !node.claims(C.ABS_WHEEL_CW) && !node.claims(C.ABS_WHEEL_CCW);
    node.outputs.forwardAxis(code, this.isPassing ? value : 0);
  }

  endFrame(): void {
    const { contact, hasMoved, position: previous, node } = this;
    const value = node.state.axes[C.ABS_WHEEL];
    const isButtonHeld = node.state.keysDown > 0;
    this.contact = null;
    this.hasMoved = false;
    if (contact === false) this.position = null;
    // A touch at the position last reported brings no ring event.
    else if (hasMoved || (contact === true && !isButtonHeld)) this.position = value;
    if (contact === false || !hasMoved || previous === null) return;

    const step = ((value - previous + this.size * 1.5) % this.size) - this.size / 2;
    // While a button is held, ABS_MISC stays up, and the jump to zero is the only sign of a lift.
    if (value === 0 && (isButtonHeld || !this.reportsContact) && Math.abs(step) > LONGEST_MOVE_TO_ZERO)
      this.position = null;
    else if (step !== 0 && Math.abs(step) <= this.size * LONGEST_MOVE && !this.isPassing)
      node.tap(step > 0 ? C.ABS_WHEEL_CW : C.ABS_WHEEL_CCW);
  }
}
