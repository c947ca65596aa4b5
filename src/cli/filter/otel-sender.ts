// The process that posts the filter's totals as OTLP/HTTP metrics in JSON. It is never told of a key.
import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { unescape } from 'node:querystring';
import { VERSION } from '../../common/version.js';
import type { Counts } from '../bounces/statistics.js';

export interface Export {
  url: string;
  totals: Counts;
  /** In ms since 1970. */
  startedAt: number;
  time: number;
  isLast: boolean;
}

const PATIENCE_MS = 10_000;
const CUMULATIVE = 2;
const DESCRIPTIONS: Record<keyof Counts, string> = {
  processed: 'Key events that the filter has judged.',
  passed: 'Key events that were let through.',
  dropped: 'Key events that were dropped as chatter.',
};

/** One of OpenTelemetry's variables of the form `a=1,b=2`. */
function pairsIn(variable: string): Record<string, string> {
  const pairs = [...(process.env[variable] ?? '').matchAll(/([^,=]+)=([^,]*)/g)];
  return Object.fromEntries(pairs.map(([, key, value]) => [key.trim(), unescape(value.trim())]));
}

function metrics({ totals, startedAt, time }: Export): object {
  const resource = { 'service.name': 'remaki', 'service.version': VERSION, ...pairsIn('OTEL_RESOURCE_ATTRIBUTES') };
  const attributes = Object.entries(resource).map(([key, stringValue]) => ({ key, value: { stringValue } }));
  const times = { startTimeUnixNano: `${startedAt}000000`, timeUnixNano: `${time}000000` };
  const counters = Object.entries(DESCRIPTIONS).map(([name, description]) => ({
    name: `remaki.key_events.${name}`,
    description,
    unit: '{event}',
    sum: {
      aggregationTemporality: CUMULATIVE,
      isMonotonic: true,
      dataPoints: [{ ...times, asInt: String(totals[name as keyof Counts]) }],
    },
  }));
  const scopeMetrics = [{ scope: { name: 'remaki filter' }, metrics: counters }];
  return { resourceMetrics: [{ resource: { attributes }, scopeMetrics }] };
}

function post(url: string, body: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const headers = { ...pairsIn('OTEL_EXPORTER_OTLP_HEADERS'), 'Content-Type': 'application/json' };
    const options = { method: 'POST', headers, agent: false, signal: AbortSignal.timeout(PATIENCE_MS) };
    (url.startsWith('https:') ? httpsRequest : httpRequest)(url, options, (response) => {
      const { statusCode = 0 } = response;
      response.destroy();
      if (statusCode >= 200 && statusCode < 300) resolve();
      else reject(new Error(`it answered with status ${statusCode}`));
    })
      .on('error', reject)
      .end(body);
  });
}

function describe({ code = '', message }: NodeJS.ErrnoException): string {
  if (code === 'ABORT_ERR') return `no answer within ${PATIENCE_MS / 1000} s`;
  if (code.startsWith('HPE_') || code === 'ECONNRESET')
    return "it gave no HTTP answer. If this is a gRPC port, name the collector's OTLP/HTTP port instead, usually 4318";
  return message || code;
}

async function send(wanted: Export): Promise<void> {
  const failure = await post(wanted.url, JSON.stringify(metrics(wanted))).then(() => undefined, describe);
  process.send?.({ failure }, () => wanted.isLast && process.exit());
}

// The filter gets the same signals, and still has its last totals to send.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGQUIT', 'SIGHUP']) process.on(signal, () => undefined);
process.on('message', (wanted: Export) => void send(wanted));
process.on('disconnect', () => process.exit());
