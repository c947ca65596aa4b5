import type { DeviceInfo, DeviceState } from '../../keys/device.js';
import type { Clock } from '../core/clock.js';
import type { Settings, Threshold } from '../core/profile.js';
import type { Watch } from '../core/watch.js';
import type { Motion } from '../emit/motion.js';
import type { NodeOutputs } from '../emit/node-outputs.js';
import { TrackedState } from './device-state.js';

/** The next stage, as the decoders of one node see it. */
export interface ControlReceiver {
  /** `hasPassed` means that the raw events went out already, as an axis does, and this is only news. */
  changed(control: number, down: boolean, time: number, hasPassed: boolean): void;
  repeated(control: number): void;
  /** A wheel turned, and its raw events passed. */
  wheelPassed(): void;
  /** Called before the motion passes. */
  pointerMoved(time: number): void;
  /** A finger or a pen came down or went up, and its raw events passed. */
  touchChanged(down: boolean, time: number): void;
  /** Whether it wants, right now, a control whose raw events would otherwise pass untouched. */
  claims(control: number): boolean;
  /** Whether it could have a use for the control in any layer. */
  mentions(control: number): boolean;
  isHeld(control: number): boolean;
}

/** What the decoders of all nodes share. */
export interface DecodeContext {
  readonly clock: Clock;
  readonly motion: Motion;
  readonly watch: Watch;
  /** Called when one of the chord's keys goes down. True if the chord is complete. */
  checkPanicChord(): boolean;
}

/** One evdev node, as its decoders share it. */
export class InputNode {
  readonly state: TrackedState;
  thresholds: readonly Threshold[] = [];
  /** False while the grab is awaited: the desktop still gets the real events, and bindings would double them. */
  isLive = false;

  constructor(
    readonly id: number,
    readonly info: DeviceInfo,
    initial: DeviceState | undefined,
    public settings: Settings,
    readonly receiver: ControlReceiver,
    readonly outputs: NodeOutputs,
    readonly context: DecodeContext,
  ) {
    this.state = new TrackedState(info, initial);
  }

  /** A control that is made from axes. */
  submit(control: number, down: boolean, hasPassed: boolean): void {
    if (this.isLive || !down) this.receiver.changed(control, down, this.context.clock.eventTime, hasPassed);
  }

  tap(control: number): void {
    this.submit(control, true, false);
    this.submit(control, false, false);
  }

  claims(control: number): boolean {
    return this.isLive && this.receiver.claims(control);
  }
}
