// The flags of `remaki filter`, which follow intercept-bounce.
import { DEFAULT_NEAR_MISS_MS } from '../bounces/statistics.js';
import { type OptionValues } from '../shared/command.js';
import { UserError } from '../../common/user-error.js';
import { parseDuration } from '../../common/duration.js';
import { didYouMean } from '../../common/suggest.js';
import type { Settings } from '../../engine/core/profile.js';
import { EV_KEY } from '../../keys/codes.js';
import { eventNames, keyCode } from '../../keys/names.js';
import { printable } from '../../common/printable.js';

export interface OtelOptions {
  url: URL;
  intervalMs: number;
  warning: string | undefined;
}

export interface FilterOptions {
  config: string | undefined;
  /** These override the config file. */
  settings: Partial<Settings>;
  statistics: { isJson: boolean; nearMissMs: number; intervalMs: number } | null;
  otel: OtelOptions | null;
  logs: 'all' | 'bounces' | 'nothing';
  ringSize: number;
  isVerbose: boolean;
}

const USAGE_STATUS = 2;
const DEFAULT_DEBOUNCE_MS = 25;
const DEFAULT_INTERVAL_MS = 15 * 60_000;
const EXPORT_INTERVAL_MS = 60_000;
const GRPC_PORT = '4317';
const LARGEST_RING = 100_000;

export function filterOptions(options: OptionValues): FilterOptions {
  const config = options.config as string | undefined;
  const debounce =
    durationOption(options, 'debounce-time', '10s') ?? (config === undefined ? DEFAULT_DEBOUNCE_MS : undefined);
  const [debounceKeys, debounceIgnore] = ['debounce-key', 'ignore-key'].map((name) =>
    (options[name] as string[] | undefined)?.map((key) => parseKey(key, name)),
  );
  const nearMissMs = durationOption(options, 'near-miss-threshold-time', '10s');
  const intervalMs = durationOption(options, 'log-interval', '24d');
  const wantsStatistics = options.stats || options['stats-json'] || nearMissMs !== undefined || (intervalMs ?? 0) > 0;
  return {
    config,
    settings: {
      ...(debounce !== undefined && { debounce }),
      ...(debounceKeys && { debounceKeys }),
      ...(debounceIgnore && { debounceIgnore }),
    },
    statistics: wantsStatistics
      ? {
          isJson: options['stats-json'] === true,
          nearMissMs: nearMissMs ?? DEFAULT_NEAR_MISS_MS,
          intervalMs: intervalMs ?? DEFAULT_INTERVAL_MS,
        }
      : null,
    otel: otelOptions(options['otel-endpoint'] as string | undefined, intervalMs),
    logs: options['log-all-events'] ? 'all' : options['log-bounces'] ? 'bounces' : 'nothing',
    ringSize: parseRingSize((options['ring-buffer-size'] as string | undefined) ?? '0'),
    isVerbose: options.verbose === true,
  };
}

/** In ms. */
export function durationOption(options: OptionValues, name: string, longest: string): number | undefined {
  const text = options[name] as string | undefined;
  if (text === undefined) return undefined;
  const ms = text === '0' ? 0 : parseDuration(text);
  if (Number.isNaN(ms))
    throw refusal(`--${name} takes a time with its unit, such as 25ms, 0.5s or 15m, not "${text}".`);
  if (ms > parseDuration(longest)) throw refusal(`--${name} may be ${longest} at most, not ${text}.`);
  return ms;
}

function parseKey(text: string, option: string): number {
  const code = keyCode(/^(\d+$|0x)/i.test(text) ? `CODE_${text}` : text);
  if (code !== undefined) return code;
  throw refusal(
    `--${option}: there is no key "${text}". ${didYouMean(text, eventNames(EV_KEY)) ?? 'Give a name such as KEY_ENTER, or a code from 1 to 767.'}`,
  );
}

function otelOptions(endpoint: string | undefined, logIntervalMs = 0): OtelOptions | null {
  if (endpoint === undefined) return null;
  if (!/^https?:\/\//i.test(endpoint) || !URL.canParse(endpoint))
    throw refusal(
      '--otel-endpoint takes the URL of an OTLP/HTTP collector, such as http://localhost:4318. gRPC is not served.',
    );
  const url = new URL(endpoint);
  url.pathname = url.pathname.replace(/(\/v1\/metrics)?\/?$/, '/v1/metrics');
  // Only a warning, since a pipeline that comes from intercept-bounce must go on filtering.
  const warning =
    url.port === GRPC_PORT
      ? `port ${GRPC_PORT} is usually gRPC's, which remaki does not serve. It sends OTLP/HTTP, so you probably want ${url.protocol}//${url.hostname}:4318`
      : undefined;
  return { url, intervalMs: Math.min(logIntervalMs || Infinity, EXPORT_INTERVAL_MS), warning };
}

function parseRingSize(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > LARGEST_RING)
    throw refusal(`--ring-buffer-size takes a whole number up to ${LARGEST_RING}, not "${text}".`);
  return Number(text);
}

function refusal(message: string): UserError {
  return new UserError(printable(message), USAGE_STATUS);
}
