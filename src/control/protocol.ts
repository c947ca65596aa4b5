// The control socket speaks one JSON object per line. docs/control.md describes it, and it only ever grows.
import type { FocusedWindow } from '../../integrations/shared/desktop.js';
import type { Diagnostic } from '../config/syntax/diagnostics.js';
import type { LayoutPick } from '../engine/core/profile.js';
import type { DeviceInfo, DeviceKind } from '../keys/device.js';
import type { TraceRecord } from '../devices/trace.js';

export type Request =
  | { request: 'status' | 'watch' | 'pause' | 'resume' | 'reload' | 'about' }
  | { request: 'monitor'; all?: boolean }
  | { request: 'layout'; layout: LayoutPick; device?: string };

export interface DeviceReport {
  id: number;
  name: string;
  node: string;
  kind: DeviceKind;
  /** Empty while no file applies. */
  file: string;
  layout: number;
  layers: string[];
  grabbed: boolean;
}

export interface Status {
  paused: boolean;
  /** The user's lock screen is up. */
  locked: boolean;
  /** Another user's session has the seat. */
  away: boolean;
  desktop: string | null;
  window: FocusedWindow | null;
  /** Null while the built-in default applies. */
  configFolder: string | null;
  problems: Diagnostic[];
  devices: DeviceReport[];
}

/** In `monitor` records, a binding's trigger comes by name. */
export type MonitorRecord =
  | Exclude<TraceRecord, { kind: 'binding' }>
  | { kind: 'binding'; device: number; time: number; trigger: string; file: string; line: number };

export interface MonitoredDevice {
  id: number;
  node: string;
  info: DeviceInfo;
}

/** What only the daemon can know about itself, since it may have rights that its user lacks. */
export interface About {
  version: string;
  pid: number;
  /** The nodes that it has taken, and those that it may not open. */
  taken: string[];
  forbidden: string[];
}

export type Reply =
  | { error: string }
  | { status: Status }
  | { about: About }
  | { device: MonitoredDevice }
  | { gone: number }
  | { records: MonitorRecord[] };
