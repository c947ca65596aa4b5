import type { Binding, ScriptAction } from './profile.js';

export interface InputEvent {
  type: number;
  code: number;
  value: number;
}

export type ScriptEffect =
  | {
      type: 'script';
      device: number;
      layout: number;
      script: ScriptAction;
      control: number;
      phase: 'press' | 'release' | 'cancel';
    }
  | { type: 'scriptEvents'; device: number; layout: number; script: ScriptAction; events: InputEvent[] };

/** These switches changed behind the grab, and the device's other readers have yet to learn of it. */
export interface SwitchesEffect {
  type: 'switches';
  device: number;
  codes: number[];
}

/** What the engine asks of the world, other than events. */
export type Effect =
  | ScriptEffect
  | { type: 'run'; device: number; layout: number; command: string }
  | { type: 'layout'; device: number; layout: number; notify: boolean }
  | { type: 'ungrab'; device: number }
  | SwitchesEffect
  | { type: 'pause'; paused: boolean }
  | { type: 'reload' }
  | { type: 'exit' | 'panic' };

export interface Sink {
  /** `port` is one of the shared virtual devices, or a device's id for its clone. */
  emit(port: number, type: number, code: number, value: number): void;
  /**
   * Write `settle` to the real device, so that its other readers see it at rest, then grab it, then write `restore`, which only the
   * engine sees. False means "ask again soon".
   */
  grab(device: number, settle: InputEvent[], restore: InputEvent[]): boolean;
  effect(effect: Effect): void;
}

/** Set only while the user has asked to watch. */
export interface Observer {
  bindingFired?(device: number, control: number, binding: Binding): void;
  /** The chatter filter's verdict on a press or release. `gap` is the time since the edge that it was measured against. */
  keyJudged?(device: number, code: number, down: boolean, passed: boolean, gap: number): void;
}
