import * as C from '../../keys/codes.js';
import type { Tilt } from '../emit/motion.js';
import type { InputNode } from './input-node.js';
import { centre, tilt, type StickAxes } from '../../keys/pads/pad-layout.js';

/** Deadzones are stated in these steps. */
export const FULL_TILT = 128;
/** Pixels, or 120ths of a notch, per "sensitivity" milliseconds at full tilt. */
const FULL_TILT_DISTANCE = 13;
/** A direction goes down this far past the deadzone, and up again at its edge. */
const BIND_HYSTERESIS = 8 / FULL_TILT;
/** A direction needs this share of the sideways tilt (22.5°, for eight equal sectors), and keeps going with less. */
const SECTOR_PRESS = 0.41;
const SECTOR_RELEASE = 0.3;
/** With four directions, one keeps going a little past the diagonal. */
const QUADRANT_RELEASE = 0.8;

type Job = 'pass' | 'move' | 'bind' | 'swallow';

export class Stick implements Tilt {
  speedX = 0;
  speedY = 0;
  scrolls = false;
  isActivated = false;
  activation: readonly number[] = [];

  private job: Job = 'pass';
  // Zero until the pad reports: before that, the kernel's value can be a corner.
  private x = 0;
  private y = 0;
  private hasMoved = false;
  private readonly firstDirection: number;
  private readonly isDown = [false, false, false, false];

  constructor(
    private readonly node: InputNode,
    readonly axes: StickAxes,
  ) {
    this.firstDirection = axes.side === 0 ? C.LSTICK_UP : C.RSTICK_UP;
  }

  /** If not, its events pass. */
  get hasJob(): boolean {
    return this.job !== 'pass';
  }

  /** Follows a change of profile or grab. */
  configure(): void {
    const { node } = this;
    this.job = this.chooseJob();
    for (const axis of [this.axes.x, this.axes.y]) {
      node.outputs.forwardAxis(axis.code, this.job === 'pass' ? node.state.axes[axis.code] : centre(axis));
    }
    this.updateSpeed();
  }

  axisMoved(code: number, value: number): void {
    if (code === this.axes.x.code) this.x = this.axes.signX * tilt(this.axes.x, value);
    else this.y = this.axes.signY * tilt(this.axes.y, value);
    this.hasMoved = true;
  }

  /** X and Y are judged together, once both are in. */
  endFrame(): void {
    if (!this.hasMoved) return;
    this.hasMoved = false;
    if (this.job === 'move') this.updateSpeed();
    for (let direction = 0; direction < 4; direction++)
      if (this.isDown[direction] && !this.points(direction)) this.set(direction, false);
    if (this.job !== 'bind') return;
    for (let direction = 0; direction < 4; direction++)
      if (!this.isDown[direction] && this.points(direction)) this.set(direction, true);
  }

  stop(): void {
    this.x = this.y = 0;
    this.isDown.fill(false);
    this.updateSpeed();
  }

  private chooseJob(): Job {
    const { node } = this;
    const { mode, sensitivity } = node.settings.sticks[this.axes.side];
    if (!node.isLive) return 'pass';
    if (mode === 'disabled') return 'swallow';
    if (mode !== 'bind') return sensitivity > 0 ? 'move' : 'pass';
    return this.isDown.some((_, direction) => node.receiver.mentions(this.firstDirection + direction))
      ? 'bind'
      : 'pass';
  }

  private updateSpeed(): void {
    const { settings } = this.node;
    const { motion } = this.node.context;
    const { mode, sensitivity, deadzone, curve, activation } = settings.sticks[this.axes.side];
    const radius = Math.sqrt(this.x * this.x + this.y * this.y);
    const edge = deadzone / FULL_TILT;
    const isTilted = this.job === 'move' && Math.min(radius, 1) > edge;
    motion.settle();
    if (isTilted) {
      this.scrolls = mode === 'scroll';
      this.activation = activation;
      const sign = (this.scrolls ? settings.invertScroll : settings.invertCursor) ? -1 : 1;
      const speed = (sign * ((Math.min(radius, 1) - edge) / (1 - edge)) ** curve * FULL_TILT_DISTANCE) / sensitivity;
      this.speedX = (speed * this.x) / radius;
      this.speedY = (speed * this.y) / radius;
    }
    motion.setTilted(this, isTilted);
  }

  private points(direction: number): boolean {
    const along = (direction < 2 ? this.y : this.x) * (direction % 2 === 0 ? -1 : 1);
    const sideways = Math.abs(direction < 2 ? this.x : this.y);
    const { deadzone, hasDiagonals } = this.node.settings.sticks[this.axes.side];
    const edge = Math.min(deadzone / FULL_TILT, 1 - BIND_HYSTERESIS);
    if (this.isDown[direction])
      return (
        along > Math.max(edge, BIND_HYSTERESIS / 2) &&
        along >= sideways * (hasDiagonals ? SECTOR_RELEASE : QUADRANT_RELEASE)
      );
    if (!hasDiagonals && (along < sideways || this.isDown.includes(true))) return false;
    return along >= edge + BIND_HYSTERESIS && along >= sideways * SECTOR_PRESS;
  }

  private set(direction: number, down: boolean): void {
    this.isDown[direction] = down;
    this.node.submit(this.firstDirection + direction, down, false);
  }
}
