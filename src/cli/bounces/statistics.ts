// Counts the chatter filter's verdicts. The report's top-level names are those of intercept-bounce.
import { controlName } from '../../keys/names.js';
import { Timings, type Histogram, type TimingSummary } from './timings.js';

export const DEFAULT_NEAR_MISS_MS = 100;

export interface Counts {
  processed: number;
  passed: number;
  dropped: number;
}

export type EdgeReport = Counts & TimingSummary & { bounce_histogram: Histogram };

export interface KeyReport extends Counts {
  key_code: number;
  key_name: string;
  press: EdgeReport;
  release: EdgeReport;
  repeat: Counts;
}

export interface NearMissReport extends TimingSummary {
  key_code: number;
  key_name: string;
  state: 'press' | 'release';
  count: number;
  near_miss_histogram: Histogram;
}

export interface ChatterReport {
  near_miss_threshold_us: number;
  key_events_processed: number;
  key_events_passed: number;
  key_events_dropped: number;
  overall_bounce_histogram: Histogram;
  overall_near_miss_histogram: Histogram;
  per_key_stats: KeyReport[];
  per_key_near_miss_stats: NearMissReport[];
}

class EdgeTally {
  passed = 0;
  readonly bounces = new Timings();
  readonly nearMisses = new Timings();

  report(): EdgeReport {
    return {
      ...counts(this.passed, this.bounces.count),
      ...this.bounces.summary(),
      bounce_histogram: this.bounces.histogram(),
    };
  }
}

interface KeyTally {
  press: EdgeTally;
  release: EdgeTally;
  repeats: number;
}

export class ChatterStatistics {
  private readonly keys = new Map<number, KeyTally>();
  private readonly bounces = new Timings();
  private readonly nearMisses = new Timings();

  constructor(private readonly nearMissMs: number) {}

  /** `gap` is in ms, and infinite for a key's first press or release. */
  judged(code: number, down: boolean, passed: boolean, gap: number): void {
    const edge = this.tallyOf(code)[down ? 'press' : 'release'];
    const microseconds = toMicroseconds(Math.max(gap, 0));
    if (passed) edge.passed++;
    if (passed && microseconds > toMicroseconds(this.nearMissMs)) return;
    for (const timings of passed ? [edge.nearMisses, this.nearMisses] : [edge.bounces, this.bounces])
      timings.add(microseconds);
  }

  repeated(code: number): void {
    this.tallyOf(code).repeats++;
  }

  report(): ChatterReport {
    const keys = [...this.keys]
      .sort(([a], [b]) => a - b)
      .map(([code, tally]) => ({ key: { key_code: code, key_name: controlName(code) }, tally }));
    const perKey = keys.map(({ key, tally: { press, release, repeats } }) => ({
      ...key,
      ...counts(press.passed + release.passed + repeats, press.bounces.count + release.bounces.count),
      press: press.report(),
      release: release.report(),
      repeat: counts(repeats, 0),
    }));
    const total = counts(
      perKey.reduce((sum, { passed }) => sum + passed, 0),
      this.bounces.count,
    );
    return {
      near_miss_threshold_us: toMicroseconds(this.nearMissMs),
      key_events_processed: total.processed,
      key_events_passed: total.passed,
      key_events_dropped: total.dropped,
      overall_bounce_histogram: this.bounces.histogram(),
      overall_near_miss_histogram: this.nearMisses.histogram(),
      per_key_stats: perKey,
      per_key_near_miss_stats: keys.flatMap(({ key, tally }) =>
        (['press', 'release'] as const).flatMap((state) => {
          const { nearMisses } = tally[state];
          return nearMisses.count === 0
            ? []
            : [
                {
                  ...key,
                  state,
                  count: nearMisses.count,
                  ...nearMisses.summary(),
                  near_miss_histogram: nearMisses.histogram(),
                },
              ];
        }),
      ),
    };
  }

  private tallyOf(code: number): KeyTally {
    let tally = this.keys.get(code);
    if (tally === undefined)
      this.keys.set(code, (tally = { press: new EdgeTally(), release: new EdgeTally(), repeats: 0 }));
    return tally;
  }
}

export function toMicroseconds(ms: number): number {
  return Math.round(ms * 1000);
}

function counts(passed: number, dropped: number): Counts {
  return { processed: passed + dropped, passed, dropped };
}
