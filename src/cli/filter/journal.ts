import { reportText } from '../bounces/report-text.js';
import { ChatterStatistics, toMicroseconds, type Counts } from '../bounces/statistics.js';
import { EV_KEY, EV_MSC, EV_SYN, KEY_COUNT } from '../../keys/codes.js';
import { eventName } from '../../keys/names.js';
import type { FilterOptions } from './options.js';
import type { StreamWatcher } from './stream.js';

const KEY_STATES = ['release', 'press', 'repeat'];

/** The statistics and event logs that the flags ask for. */
export class Journal implements StreamWatcher {
  readonly totals: Counts = { processed: 0, passed: 0, dropped: 0 };
  private readonly lines: string[] = [];
  private readonly total: ChatterStatistics | undefined;
  private period: ChatterStatistics | undefined;
  private readonly ring: string[] = [];
  private ringCount = 0;
  /** Each key's latest stamps, since a verdict can come after the event. */
  private readonly stamps = new Map<number, number>();

  private constructor(private readonly options: FilterOptions) {
    this.total = this.newStatistics();
    this.period = this.newStatistics();
  }

  /** Null unless something is asked for, and then no keystroke is kept. */
  static of(options: FilterOptions): Journal | null {
    return options.statistics === null && options.otel === null && options.logs === 'nothing' && options.ringSize === 0
      ? null
      : new Journal(options);
  }

  eventRead(stamp: number, type: number, code: number, value: number): void {
    const isKey = type === EV_KEY && code < KEY_COUNT;
    if (isKey && value !== 2) return void this.stamps.set(code * 2 + Number(value !== 0), stamp);
    if (isKey) this.count(true);
    if (isKey) for (const statistics of [this.total, this.period]) statistics?.repeated(code);
    if (this.options.logs === 'all' && isOfInterest(type))
      this.lines.push(`[PASS] ${describe(stamp, type, code, value)}`);
  }

  keyJudged(_device: number, code: number, down: boolean, passed: boolean, gap: number): void {
    this.count(passed);
    for (const statistics of [this.total, this.period]) statistics?.judged(code, down, passed, gap);
    if (this.options.logs === 'nothing' || (passed && this.options.logs === 'bounces')) return;
    const event = describe(this.stamps.get(code * 2 + Number(down)) ?? 0, EV_KEY, code, Number(down));
    const isNearMiss = passed && gap <= (this.options.statistics?.nearMissMs ?? -1);
    const note = !passed ? `, bounce time ${gap.toFixed(1)} ms` : isNearMiss ? `, near miss ${gap.toFixed(1)} ms` : '';
    this.lines.push(`[${passed ? 'PASS' : 'DROP'}] ${event}${note}`);
  }

  eventWritten(stamp: number, type: number, code: number, value: number): void {
    const { ringSize } = this.options;
    if (ringSize > 0 && isOfInterest(type)) this.ring[this.ringCount++ % ringSize] = describe(stamp, type, code, value);
  }

  /** The log lines since the last call. */
  takeLines(): string[] {
    return this.lines.splice(0);
  }

  /** Covers the time since the last one. */
  periodicReport(debounce: number): string {
    const text = this.format(this.period as ChatterStatistics, 'Periodic', debounce);
    this.period = this.newStatistics();
    return text;
  }

  finalLines(debounce: number, runtimeMs: number): string[] {
    const oldest = this.ringCount % (this.ring.length || 1);
    return [
      ...(this.ring.length === 0
        ? []
        : ['The last events written:', ...this.ring.slice(oldest), ...this.ring.slice(0, oldest)]),
      ...(this.total === undefined ? [] : [this.format(this.total, 'Cumulative', debounce, runtimeMs)]),
    ];
  }

  private count(passed: boolean): void {
    this.totals.processed++;
    this.totals[passed ? 'passed' : 'dropped']++;
  }

  private format(
    statistics: ChatterStatistics,
    type: 'Periodic' | 'Cumulative',
    debounce: number,
    runtimeMs?: number,
  ): string {
    const report = statistics.report();
    if (!this.options.statistics?.isJson)
      return `${type} statistics, with a debounce time of ${debounce} ms\n${reportText(report)}`;
    return JSON.stringify({
      report_type: type,
      runtime_us: runtimeMs && toMicroseconds(runtimeMs),
      debounce_time_us: toMicroseconds(debounce),
      log_interval_us: toMicroseconds(this.options.statistics.intervalMs),
      ...report,
    });
  }

  private newStatistics(): ChatterStatistics | undefined {
    return this.options.statistics === null ? undefined : new ChatterStatistics(this.options.statistics.nearMissMs);
  }
}

function isOfInterest(type: number): boolean {
  return type !== EV_SYN && type !== EV_MSC;
}

function describe(stamp: number, type: number, code: number, value: number): string {
  return `${(stamp / 1000).toFixed(6)} ${eventName(type, code)} ${(type === EV_KEY && KEY_STATES[value]) || value}`;
}
