import { triggerName } from '../config/controls.js';
import type { TraceRecord } from '../daemon/messages.js';
import type { MonitorRecord } from '../daemon/protocol.js';

/** Control numbers mean nothing outside the process that compiled the config. */
export function namedRecord(record: TraceRecord): MonitorRecord {
  if (record.kind !== 'binding') return record;
  const { kind, device, time, file, line } = record;
  return { kind, device, time, trigger: triggerName(record), file, line };
}
