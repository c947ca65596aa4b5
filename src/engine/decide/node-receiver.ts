import { isWheel } from '../../keys/codes.js';
import type { ControlReceiver } from '../decode/input-node.js';
import type { Decider } from './decider.js';
import type { BoundNode } from './state/bound-node.js';

/** The way into this stage for the controls of one node. */
export class NodeReceiver implements ControlReceiver {
  private touchTime = -Infinity;

  constructor(
    private readonly decider: Decider,
    private readonly node: BoundNode,
  ) {}

  changed(control: number, down: boolean, time: number, hasPassed: boolean): void {
    this.decider.sequencer.submit(this.node, control, down, time, hasPassed);
  }

  /** Only a clone takes repeats: the shared keyboard makes its own. */
  repeated(control: number): void {
    const { node } = this;
    const press = node.heldPress(control);
    const key = (press?.combo ?? press)?.repeatedKey ?? null;
    if (key !== null && key.isDown && key.device === node.outputs.clone) node.outputs.all.writeKey(key, 2);
  }

  wheelPassed(): void {
    this.decider.modifiers.markUsed();
  }

  pointerMoved(time: number): void {
    const { sequencer, outputs } = this.decider;
    if (sequencer.isWaiting && sequencer.playClicks(time)) outputs.endFrames();
  }

  touchChanged(down: boolean, time: number): void {
    if (down) this.touchTime = time;
    else this.decider.sequencer.touched(this.touchTime, time);
  }

  claims(control: number): boolean {
    const { sequencer, oneShots, dispatcher } = this.decider;
    if (!sequencer.isWaiting && !oneShots.any) return dispatcher.isBound(this.node, control);
    // Its meaning is not known yet. A wheel can be replayed exactly, so it always waits its turn.
    return isWheel(control) || this.mentions(control);
  }

  mentions(control: number): boolean {
    return this.node.keymap.mentions(control);
  }

  isHeld(control: number): boolean {
    return this.node.heldPress(control) !== null;
  }
}
