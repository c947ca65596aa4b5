import type { ChatterReport, KeyReport } from './statistics.js';
import type { Histogram, TimingSummary } from './timings.js';

const BAR_WIDTH = 40;

type Timed = TimingSummary & { count: number };

/** The keys with the most dropped events come first. */
export function reportText(report: ChatterReport): string {
  const { key_events_processed: processed, key_events_passed: passed, key_events_dropped: dropped } = report;
  if (processed === 0) return 'No key events.';
  const rows = report.per_key_stats.toSorted((a, b) => b.dropped - a.dropped).map((key) => keyRow(key, report));
  return [
    `${processed} key events: ${passed} passed, ${dropped} dropped (${percent(dropped, processed)}).`,
    '',
    ...table([['Key', 'Passed', 'Dropped', 'Rate', 'Bounce min/avg/max ms', 'Near misses', 'min/avg/max ms'], ...rows]),
    ...histogramLines('Bounce times', report.overall_bounce_histogram),
    ...histogramLines(
      `Near misses (passed within ${report.near_miss_threshold_us / 1000} ms of the one before)`,
      report.overall_near_miss_histogram,
    ),
  ].join('\n');
}

function keyRow(key: KeyReport, report: ChatterReport): string[] {
  const bounces = [key.press, key.release].map((edge) => ({ ...edge, count: edge.dropped }));
  const nearMisses = report.per_key_near_miss_stats.filter(({ key_code: code }) => code === key.key_code);
  return [
    key.key_name,
    key.passed,
    key.dropped,
    percent(key.dropped, key.processed),
    range(bounces),
    totalCount(nearMisses),
    range(nearMisses),
  ].map(String);
}

function totalCount(parts: Timed[]): number {
  return parts.reduce((sum, { count }) => sum + count, 0);
}

/** Presses and releases together. */
function range(parts: Timed[]): string {
  if (totalCount(parts) === 0) return '-';
  const average = parts.reduce((sum, part) => sum + (part.avg_us ?? 0) * part.count, 0) / totalCount(parts);
  return [
    Math.min(...parts.map((part) => part.min_us ?? Infinity)),
    average,
    Math.max(...parts.map((part) => part.max_us ?? 0)),
  ]
    .map((microseconds) => (microseconds / 1000).toFixed(1))
    .join('/');
}

function histogramLines(title: string, { count: total, buckets }: Histogram): string[] {
  if (total === 0) return [];
  const tallest = Math.max(...buckets.map(({ count }) => count));
  const labels = table(
    buckets.map(({ min_ms: from, max_ms: to, count }) => [
      to === null ? `>=${from} ms` : from === 0 ? `<${to} ms` : `${from}-${to} ms`,
      String(count),
    ]),
  );
  return [
    '',
    title,
    ...labels.map((label, index) =>
      `  ${label} ${'#'.repeat(Math.ceil((buckets[index].count / tallest) * BAR_WIDTH))}`.trimEnd(),
    ),
  ];
}

function percent(part: number, whole: number): string {
  return `${((100 * part) / whole).toFixed(1)}%`;
}

/** The first column is set left, and the numbers right. */
function table(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join('  '),
  );
}
