import { approach, distance, length, vector, ZERO, type Vector } from './vector.js';

/** Samples are judged in blocks of this length. A rest is a run of quiet blocks that agree. */
const BLOCK_MS = 500;
const FIRST_REST_BLOCKS = 2;
/** A rest that contradicts an earlier one may be a slow, steady turn, and must last this long to be believed. */
const LONG_REST_BLOCKS = 20;
/** The bias follows the mean of about this many blocks, since it wanders as the pad warms up. */
const MEMORY_BLOCKS = 8;

// In degrees a second.
const LARGEST_BIAS = 8;
const LARGEST_NOISE = 1.5;
const AGREEMENT = 0.3;
/** How far gravity may turn in a rest, in radians. */
const LARGEST_TILT = 0.02;

/** Learns what a gyroscope reads while it lies still. */
export class Calibration {
  readonly bias = vector();
  /** The standard deviation of one axis at rest. */
  noise = ZERO;
  private isCalibrated = false;

  private blockMs = ZERO;
  private samples = 0;
  private squares = ZERO;
  private readonly mean = vector();

  private restBlocks = 0;
  private readonly restMean = vector();
  private readonly restUp = vector();

  /** `up` is the direction opposite to gravity. */
  add(rate: Vector, up: Vector, ms: number): void {
    approach(this.mean, rate, 1 / ++this.samples);
    this.squares += length(rate) ** 2;
    this.blockMs += ms;
    if (this.blockMs < BLOCK_MS) return;
    this.judgeBlock(up);
    this.blockMs = this.samples = this.squares = 0;
  }

  private judgeBlock(up: Vector): void {
    const { mean, restMean, samples } = this;
    const noise = Math.sqrt(Math.max(this.squares / samples - length(mean) ** 2, 0) / 3);
    if (noise > LARGEST_NOISE || length(mean) > LARGEST_BIAS) return void (this.restBlocks = 0);

    const tolerance = AGREEMENT + (4 * noise) / Math.sqrt(samples);
    if (this.restBlocks === 0 || distance(mean, restMean) > tolerance || distance(up, this.restUp) > LARGEST_TILT) {
      this.restBlocks = 0;
      this.restUp.set(up);
    }
    approach(restMean, mean, 1 / Math.min(++this.restBlocks, MEMORY_BLOCKS));

    // A table is quieter than a hand, so a much quieter rest overrules an earlier one, and a much noisier one does not confirm it.
    const confirms = distance(restMean, this.bias) <= tolerance && noise <= 2 * this.noise + AGREEMENT / 4;
    const isCredible = !this.isCalibrated || confirms || noise < this.noise / 2;
    if (this.restBlocks < (isCredible ? FIRST_REST_BLOCKS : LONG_REST_BLOCKS)) return;
    this.bias.set(restMean);
    this.noise = noise;
    this.isCalibrated = true;
  }
}
