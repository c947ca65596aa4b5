// All that the control thread and the input thread say to each other.
import type { MessagePort } from 'node:worker_threads';
import type { SessionState } from '../../common/session-state.js';
import type { TraceRecord } from '../../devices/trace.js';
import type { DeviceStatus } from '../../engine/engine.js';
import type { LayoutPick, Profile } from '../../engine/core/profile.js';
import type { ScriptOutputs } from '../../engine/decide/scripts.js';
import type { Effect, InputEvent } from '../../engine/core/sink.js';
import type { DeviceInfo } from '../../keys/device.js';
import type { Heartbeat } from './heartbeat.js';

export interface InputThreadData {
  port: MessagePort;
  /** An eventfd. The thread is blocked in epoll, where a message alone would not reach it. */
  wakeFd: number;
  heartbeat: Heartbeat;
}

/** A pretend device, and the frames that it sends. */
export interface RehearsalPart {
  info: DeviceInfo;
  clone: DeviceInfo | null;
  profiles: Profile[];
  often: InputEvent[][];
  seldom: InputEvent[][];
}

/** The control thread opens and closes every descriptor; the input thread only uses them. */
export type ToInput =
  | { type: 'port'; port: number; fd: number | null }
  | { type: 'profile'; key: number; profile: Profile }
  | { type: 'forgetProfiles' }
  | {
      type: 'attach';
      id: number;
      fd: number;
      info: DeviceInfo;
      clone: DeviceInfo | null;
      unit: string;
      profiles: number[];
      isPipe?: boolean;
    }
  | { type: 'use'; id: number; profiles: number[] }
  | { type: 'detach'; id: number }
  | { type: 'ungrabbed'; id: number }
  | { type: 'layout'; id: number; pick: LayoutPick }
  | { type: 'pause'; paused: boolean }
  | { type: 'session'; session: SessionState }
  | { type: 'capsLock'; isOn: boolean }
  | { type: 'scriptState'; script: string; isRunning: boolean }
  | ({ type: 'scriptOutputs' } & ScriptOutputs)
  | { type: 'observe'; status: boolean; trace: boolean }
  | { type: 'status' }
  | { type: 'stop' };

export type StopReason = 'exit' | 'panic' | 'asked';

export interface EngineStatus {
  paused: boolean;
  devices: DeviceStatus[];
}

export type FromInput =
  | Exclude<Effect, { type: 'exit' | 'panic' }>
  | { type: 'ready'; priority: string; thread: bigint }
  | { type: 'rehearsed' }
  | { type: 'detached' | 'busy' | 'overflow'; id: number }
  | { type: 'status'; status: EngineStatus; isAnswer: boolean }
  | { type: 'trace'; records: TraceRecord[] }
  | { type: 'stopped'; reason: StopReason };
