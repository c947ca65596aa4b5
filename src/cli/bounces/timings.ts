/** Each bucket ends below its limit, in ms. The last has no end. */
const BUCKET_LIMITS = [1, 2, 4, 8, 16, 32, 64, 128, Infinity];
const MOST_SAMPLES = 32;

export interface Histogram {
  count: number;
  avg_us: number | null;
  buckets: { min_ms: number; max_ms: number | null; count: number }[];
}

export interface TimingSummary {
  min_us: number | null;
  avg_us: number | null;
  max_us: number | null;
  /** The latest few. */
  timings_us: number[];
}

/** Any number of durations, in a fixed amount of memory. */
export class Timings {
  count = 0;
  private min = Infinity;
  private max = 0;
  private sum = 0;
  private readonly buckets = BUCKET_LIMITS.map(() => 0);
  private readonly samples: number[] = [];

  add(microseconds: number): void {
    this.count++;
    this.min = Math.min(this.min, microseconds);
    this.max = Math.max(this.max, microseconds);
    this.sum += microseconds;
    this.buckets[BUCKET_LIMITS.findIndex((limit) => microseconds < limit * 1000)]++;
    if (this.samples.push(microseconds) > MOST_SAMPLES) this.samples.shift();
  }

  summary(): TimingSummary {
    const isEmpty = this.count === 0;
    return {
      min_us: isEmpty ? null : this.min,
      avg_us: this.average(),
      max_us: isEmpty ? null : this.max,
      timings_us: [...this.samples],
    };
  }

  histogram(): Histogram {
    const buckets = BUCKET_LIMITS.map((limit, index) => ({
      min_ms: BUCKET_LIMITS[index - 1] ?? 0,
      max_ms: limit === Infinity ? null : limit,
      count: this.buckets[index],
    }));
    return { count: this.count, avg_us: this.average(), buckets };
  }

  private average(): number | null {
    return this.count === 0 ? null : Math.round(this.sum / this.count);
  }
}
