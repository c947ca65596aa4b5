import type { FocusedWindow } from '../../integrations/shared/desktop.js';
import type { Diagnostic } from '../config/syntax/diagnostics.js';
import type { ConfigEntry } from '../config/loader.js';
import type { DeviceStatus } from '../engine/engine.js';
import type { InputEvent } from '../engine/core/sink.js';
import type { DeviceInfo } from '../keys/device.js';
import type { Output } from './notation.js';

type Eventually<T> = T | Promise<T>;

export type WorldStatus = Omit<DeviceStatus, 'id'> & { paused: boolean; locked: boolean };

/** Where a scenario is played: the simulation, or the daemon on a real kernel. */
export interface World {
  /** Makes these the whole config folder, and returns its problems. */
  configure(entries: ConfigEntry[]): Eventually<Diagnostic[]>;
  plug(label: string, info: DeviceInfo): Eventually<void>;
  unplug(label: string): Eventually<void>;
  /** One frame. */
  send(label: string, events: InputEvent[]): Eventually<void>;
  wait(ms: number): Eventually<void>;
  focus(window: FocusedWindow | null): Eventually<void>;
  layout(label: string, layout: number): Eventually<void>;
  pause(paused: boolean): Eventually<void>;
  lock(locked: boolean): Eventually<void>;
  /** What has come out since the last call. */
  takeOutputs(): Eventually<Output[]>;
  /** Undefined if the device has no config. */
  status(label: string): Eventually<WorldStatus | undefined>;
}
