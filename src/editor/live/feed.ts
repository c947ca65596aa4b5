// Where devices and their presses come from: the machine, or the demo's simulation.
import type { ConfigEntry } from '../../config/loader.js';
import type { InputEvent } from '../../engine/core/sink.js';
import type { DeviceInfo } from '../../keys/device.js';
import type { Requests, Situation } from '../model/protocol.js';

export interface ActiveFile {
  node: DeviceInfo;
  file: string;
  layers: string[];
}

export interface FeedListener {
  /** The devices or the situation have changed. */
  changed(): void;
  input(node: DeviceInfo, event: InputEvent): void;
  fired(node: DeviceInfo, file: string, line: number): void;
  output(event: InputEvent): void;
  active(files: ActiveFile[]): void;
}

export interface Feed {
  readonly nodes: DeviceInfo[];
  readonly situation: Situation;
  /** Input is read only while this is on. */
  setWatching(isWatching: boolean): void;
  /** The app of the window that is focused next. */
  nextApp(signal: AbortSignal): Promise<string>;
  configure?(entries: ConfigEntry[]): void;
  simulate?(request: Requests['simulate']): void;
  close(): void;
}
