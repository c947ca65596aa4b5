const UNITS: [RegExp, number][] = [
  [/^(ns|nsec)$/, 1e-6],
  [/^(us|µs|usec)$/, 1e-3],
  [/^(ms|msecs?|millis|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
];

/** The milliseconds in `25ms`, `0.01s` or `1h 30m`. NaN for anything else, such as a number with no unit. */
export function parseDuration(written: string): number {
  const text = written.trim().toLowerCase();
  const parts = [...text.matchAll(/(\d+(?:\.\d+)?|\.\d+)\s*([a-zµ]+)\s*/gy)];
  if (parts.length === 0 || parts.map(([part]) => part).join('') !== text) return NaN;
  const ms = parts.reduce(
    (sum, [, number, unit]) => sum + Number(number) * (UNITS.find(([names]) => names.test(unit))?.[1] ?? NaN),
    0,
  );
  // In floating point, 1.1 * 1000 is a little over 1100.
  return Number(ms.toPrecision(14));
}

/** The same, where a number with no unit is milliseconds. */
export function parseMilliseconds(text: string): number {
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : parseDuration(text);
}
