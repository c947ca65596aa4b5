import { triggerName } from '../config/language/controls.js';
import type { TraceRecord } from '../devices/trace.js';
import type { MonitorRecord } from './protocol.js';

/** Control numbers mean nothing outside the process that compiled the config. */
export function namedRecord(record: TraceRecord): MonitorRecord {
  if (record.kind !== 'binding') return record;
  const { kind, device, time, file, line } = record;
  return { kind, device, time, trigger: triggerName(record), file, line };
}
