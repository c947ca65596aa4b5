import type { InputNode } from './input-node.js';
import type { ButtonAxis } from '../../keys/pads/pad-layout.js';

/** Shares of a trigger's travel. The gap keeps a resting finger from chattering. */
const PRESS_TRAVEL = 0.25;
const RELEASE_TRAVEL = 0.15;
/** How far from its centre an unused axis may jitter. */
const IDLE_TRAVEL = 0.1;

/** A trigger or d-pad direction: one press, whether the pad sends a key, an axis or both. */
export class AxisButton {
  private isDown = false;
  /** The engine took this press. If not, the raw events pass, and a trigger stays analogue. */
  private isClaimed = false;
  private keyIsDown = false;
  private axisIsDown = false;
  /** It has been seen away from its centre and from 0, which any axis reads at first. */
  private hasTravelled = false;

  constructor(
    private readonly node: InputNode,
    readonly spec: ButtonAxis,
  ) {}

  keyChanged(down: boolean): void {
    this.keyIsDown = down;
    this.update();
    this.node.outputs.forwardKey(this.spec.control, down && !this.isClaimed);
  }

  releaseIfBack(value: number): void {
    if (this.travel(value) >= RELEASE_TRAVEL) return;
    this.axisIsDown = false;
    this.update();
  }

  pressIfFar(value: number): void {
    const travel = this.travel(value);
    this.hasTravelled ||= travel > 0 && Math.abs(travel - 0.5) > IDLE_TRAVEL;
    if (travel < PRESS_TRAVEL || (this.spec.isDoubtful === true && !this.hasTravelled)) return;
    this.axisIsDown = true;
    this.update();
  }

  swallows(value: number): boolean {
    return this.isDown ? this.isClaimed : this.travel(value) > 0 && this.node.claims(this.spec.control);
  }

  stop(): void {
    this.isDown = this.keyIsDown = this.axisIsDown = false;
  }

  private travel(value: number): number {
    return (value - this.spec.rest) / (this.spec.pressed - this.spec.rest);
  }

  private update(): void {
    const down = this.keyIsDown || this.axisIsDown;
    if (down === this.isDown) return;
    this.isDown = down;
    if (down) this.isClaimed = this.node.claims(this.spec.control);
    this.node.submit(this.spec.control, down, !this.isClaimed);
  }
}
