import { findAxis, type AxisRange } from '../../keys/device.js';
import type { Threshold } from '../core/profile.js';
import type { Pad } from './pad.js';
import type { InputNode } from './input-node.js';
import { centre } from '../../keys/pads/pad-layout.js';

/** The share of an axis's range by which it must come back before the control goes up. */
const HYSTERESIS = 0.02;

/** Axes past a level, as controls. They fire on crossing, so a pedal that rests past its level does nothing. */
export class Thresholds {
  /** Kept apart from the profile, which may be gone by the time the axis comes back. */
  private held: Threshold[] = [];

  constructor(
    private readonly node: InputNode,
    private readonly pad: Pad,
  ) {}

  axisMoved(code: number, previous: number, value: number): void {
    const { node } = this;
    const { thresholds } = node;
    if (thresholds.length === 0 && this.held.length === 0) return;
    const axis = findAxis(node.info, code);
    if (axis === undefined) return;

    for (const threshold of this.held) {
      if (threshold.axis !== code || this.excess(threshold, axis, value) > -this.slack(threshold, axis)) continue;
      this.held = this.held.filter((other) => other !== threshold);
      node.submit(threshold.control, false, false);
    }
    for (const threshold of thresholds) {
      if (
        threshold.axis !== code ||
        this.excess(threshold, axis, value) <= 0 ||
        this.excess(threshold, axis, previous) > 0
      )
        continue;
      if (this.held.some(({ control }) => control === threshold.control)) continue;
      this.held.push(threshold);
      node.submit(threshold.control, true, false);
    }
  }

  stop(): void {
    this.held = [];
  }

  /** Never so much that the resting position, or the end of the axis, could not release it. */
  private slack(threshold: Threshold, axis: AxisRange): number {
    const distances = [axis.min, axis.max, this.origin(axis)]
      .map((value) => -this.excess(threshold, axis, value))
      .filter((distance) => distance >= 0);
    return Math.min((axis.max - axis.min) * HYSTERESIS, ...distances.map((distance) => distance / 2));
  }

  private excess({ above, level, isPercent }: Threshold, axis: AxisRange, value: number): number {
    const origin = level < 0 ? centre(axis) : this.origin(axis);
    const raw = isPercent ? origin + (level / 100) * (level < 0 ? origin - axis.min : axis.max - origin) : level;
    return above ? value - raw : raw - value;
  }

  /** Percentages count from the centre of a stick, and from the low end of a pedal or throttle. */
  private origin(axis: AxisRange): number {
    const { isConsolePad, sticks } = this.pad.layout;
    const isCentred =
      axis.min < 0 || (isConsolePad && sticks.some(({ x, y }) => x.code === axis.code || y.code === axis.code));
    return isCentred ? centre(axis) : axis.min;
  }
}
