import * as C from '../../../keys/codes.js';
import { findAxis, type AxisRange, type DeviceInfo } from '../../../keys/device.js';
import type { Settings } from '../../core/profile.js';
import type { Motion } from '../../emit/motion.js';
import { Calibration } from './calibration.js';
import { SensorClock } from './sensor-clock.js';
import { approach, length, vector, ZERO, type Vector } from './vector.js';

const NINTENDO = 0x057e;
/** In degrees a second, for a sensor that states no resolution. Those of all known pads reach about this far. */
const USUAL_RANGE = 2048;
/** A turn counts in full while the pad is tilted up to 45° from the axis that it is turned about. */
const YAW_RELAXATION = Math.SQRT2;
/** The accelerometer feels the hands too, so it corrects the direction of gravity only this slowly. */
const GRAVITY_MS = 500;

// The pointer stands still once the smoothed rate has been within the noise for a while.
const SMOOTHING_MS = 50;
const QUIET_MS = 150;
const SLOWEST_RATE = 0.3;
const NOISE_MARGIN = 6;

/** Turns the frames of a pad's motion sensor into pointer motion. */
export class Gyro {
  /** The pad's node, whose settings apply. */
  pad: { readonly settings: Settings } | undefined;
  readonly clock: SensorClock;
  private readonly calibration = new Calibration();
  private readonly isNintendo: boolean;
  private readonly countsPerDegree: number = ZERO;
  /** In degrees a second. */
  private readonly rate = vector();
  private readonly smoothRate = vector();
  private readonly acceleration = vector();
  private readonly up = vector(0, 1, 0);
  private knowsUp = false;
  private quietMs = Infinity;

  constructor(
    info: DeviceInfo,
    private readonly axes: Int32Array,
    private readonly motion: Motion,
  ) {
    const { resolution, max } = findAxis(info, C.ABS_RX) as AxisRange;
    this.countsPerDegree = resolution || max / USUAL_RANGE || 1;
    this.isNintendo = info.vendor === NINTENDO;
    // In most kernels, Nintendo's stamps run at twice the real time.
    this.clock = new SensorClock(!this.isNintendo && info.misc.includes(C.MSC_TIMESTAMP));
  }

  endFrame(time: number): void {
    const { rate, calibration } = this;
    const ms = this.clock.step(time);
    if (ms === 0) return;
    this.read(rate, C.ABS_RX, this.countsPerDegree);
    calibration.add(rate, this.up, ms);
    for (let axis = 0; axis < 3; axis++) rate[axis] -= calibration.bias[axis];
    this.followGravity(ms);
    const settings = this.pad?.settings.gyro;
    if (!this.isTurning(ms) || settings?.mode !== 'cursor' || !this.motion.bindings.useModifiers(settings.activation))
      return;
    const pixels = (settings.sensitivity * ms) / 1000;
    this.motion.glide(-this.yaw() * pixels, -rate[0] * pixels);
  }

  /** Nintendo's X is towards the triggers, Y is to the left and Z is up. */
  private read(into: Vector, firstAxis: number, counts: number): void {
    const { axes, isNintendo } = this;
    into[0] = (isNintendo ? -axes[firstAxis + 1] : axes[firstAxis]) / counts;
    into[1] = axes[firstAxis + (isNintendo ? 2 : 1)] / counts;
    into[2] = (isNintendo ? -axes[firstAxis] : axes[firstAxis + 2]) / counts;
  }

  private followGravity(ms: number): void {
    const { up, rate, acceleration } = this;
    const radians = (ms / 1000) * (Math.PI / 180);
    const x = up[0];
    const y = up[1];
    const z = up[2];
    up[0] += (y * rate[2] - z * rate[1]) * radians;
    up[1] += (z * rate[0] - x * rate[2]) * radians;
    up[2] += (x * rate[1] - y * rate[0]) * radians;

    this.read(acceleration, C.ABS_X, 1);
    if (length(acceleration) === 0) return;
    this.read(acceleration, C.ABS_X, length(acceleration));
    approach(up, acceleration, this.knowsUp ? ms / GRAVITY_MS : 1);
    this.knowsUp = true;
  }

  private isTurning(ms: number): boolean {
    const share = ms / (SMOOTHING_MS + ms);
    approach(this.smoothRate, this.rate, share);
    const smoothNoise = this.calibration.noise * Math.sqrt(share / (2 - share));
    this.quietMs = length(this.smoothRate) > Math.max(SLOWEST_RATE, NOISE_MARGIN * smoothNoise) ? 0 : this.quietMs + ms;
    return this.quietMs < QUIET_MS;
  }

  /** Player space: gravity says which way the player turned, and the gyroscope alone says how fast. */
  private yaw(): number {
    const { up, rate } = this;
    const aboutGravity = up[1] * rate[1] + up[2] * rate[2];
    const speed = Math.sqrt(rate[1] * rate[1] + rate[2] * rate[2]);
    return Math.sign(aboutGravity) * Math.min(YAW_RELAXATION * Math.abs(aboutGravity), speed);
  }
}
