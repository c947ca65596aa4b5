import { ZERO } from './vector.js';

/** After a longer gap, nobody knows how the pad turned meanwhile. */
const LONGEST_STEP_MS = 50;
/** Bluetooth holds frames back for a while and then delivers them all. A longer silence is a pause. */
const LONGEST_DELAY_MS = 250;
const MEMORY_FRAMES = 600;

/** How much time each frame of a motion sensor stands for. */
export class SensorClock {
  private stamp = NaN;
  private previousStamp = NaN;
  private previousTime = NaN;
  private meanMs = ZERO;
  private frames = 0;

  /** Without usable stamps, each frame counts as the mean time between frames, because they come in bursts. */
  constructor(private readonly hasUsableStamps: boolean) {}

  /** MSC_TIMESTAMP: microseconds, wrapping at 32 bits. */
  stamped(value: number): void {
    this.stamp = value;
  }

  /** Call it once for each frame, with the time at which that arrived. */
  step(time: number): number {
    if (this.hasUsableStamps) {
      const ms = ((this.stamp - this.previousStamp) >>> 0) / 1000;
      this.previousStamp = this.stamp;
      return ms <= LONGEST_STEP_MS ? ms : 0;
    }
    const gap = time - this.previousTime;
    this.previousTime = time;
    if (gap <= LONGEST_DELAY_MS) this.meanMs += (gap - this.meanMs) / Math.min(++this.frames, MEMORY_FRAMES);
    return Math.min(this.meanMs, LONGEST_STEP_MS);
  }
}
