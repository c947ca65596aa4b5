import * as C from '../../keys/codes.js';
import { findAxis, type DeviceInfo, type DeviceState } from '../../keys/device.js';
import type { InputEvent } from '../core/sink.js';

const SWITCH_COUNT = 32;
const MOST_SLOTS = 1024;
export const END_OF_FRAME: InputEvent = { type: C.EV_SYN, code: C.SYN_REPORT, value: 0 };

/** Where a device's keys, axes, switches and touches stand, by the events read so far. */
export class TrackedState {
  keysDown = 0;
  readonly keys = new Uint8Array(C.KEY_COUNT);
  readonly axes = new Int32Array(C.ABS_COUNT);
  readonly switches = new Uint8Array(SWITCH_COUNT);
  private readonly trackingIds: Int32Array;

  constructor(
    private readonly info: DeviceInfo,
    initial: DeviceState | undefined,
  ) {
    this.trackingIds = new Int32Array(Math.min((findAxis(info, C.ABS_MT_SLOT)?.max ?? -1) + 1, MOST_SLOTS)).fill(-1);
    for (const { code, value } of [...info.absolute, ...(initial?.axes ?? [])]) this.axes[code] = value;
    for (const code of initial?.keys ?? []) this.setKey(code, true);
    for (const code of initial?.switches ?? []) this.switches[code] = 1;
    initial?.slots.forEach((slot, index) => (this.trackingIds[index] = trackingId(slot)));
  }

  /** False if it was so already. */
  setKey(code: number, down: boolean): boolean {
    if ((this.keys[code] === 1) === down) return false;
    this.keys[code] = down ? 1 : 0;
    // Some firmware reports KEY_UNKNOWN as held for ever.
    if (code !== C.KEY_UNKNOWN) this.keysDown += down ? 1 : -1;
    return true;
  }

  setAxis(code: number, value: number): void {
    this.axes[code] = value;
    if (code === C.ABS_MT_TRACKING_ID) this.trackingIds[this.axes[C.ABS_MT_SLOT]] = value;
  }

  /** The events that lift every key and finger. */
  releases(): InputEvent[] {
    const keys = this.keysDown === 0 ? [] : this.info.keys.filter((code) => this.keys[code] === 1);
    return [...this.liftTouches(() => true), ...keys.map((code) => ({ type: C.EV_KEY, code, value: 0 }))];
  }

  /** The frames that lead from here to `actual`, after events were lost. What ended comes before what began. */
  differences(actual: DeviceState): InputEvent[] {
    const event = (type: number, code: number, value: number): InputEvent => ({ type, code, value });
    const lifted = this.info.keys.filter((code) => this.keys[code] === 1 && !actual.keys.includes(code));
    const pressed = actual.keys
      .filter((code) => this.keys[code] === 0)
      .sort((a, b) => Number(C.isModifierKey(b)) - Number(C.isModifierKey(a)));
    const touches = actual.slots.flatMap((slot, index) =>
      trackingId(slot) < 0
        ? []
        : [
            event(C.EV_ABS, C.ABS_MT_SLOT, index),
            event(C.EV_ABS, C.ABS_MT_TRACKING_ID, trackingId(slot)),
            ...slot
              .filter(({ code }) => code !== C.ABS_MT_TRACKING_ID)
              .map(({ code, value }) => event(C.EV_ABS, code, value)),
          ],
    );
    return [
      ...this.liftTouches((slot) => this.trackingIds[slot] !== trackingId(actual.slots[slot] ?? [])),
      ...lifted.map((code) => event(C.EV_KEY, code, 0)),
      END_OF_FRAME,
      ...touches,
      ...actual.axes
        .filter(({ code, value }) => this.axes[code] !== value || (code === C.ABS_MT_SLOT && touches.length > 0))
        .map(({ code, value }) => event(C.EV_ABS, code, value)),
      ...this.info.switches
        .filter((code) => (this.switches[code] === 1) !== actual.switches.includes(code))
        .map((code) => event(C.EV_SW, code, 1 - this.switches[code])),
      ...pressed.map((code) => event(C.EV_KEY, code, 1)),
      END_OF_FRAME,
    ];
  }

  private liftTouches(hasEnded: (slot: number) => boolean): InputEvent[] {
    const select = (slot: number): InputEvent => ({ type: C.EV_ABS, code: C.ABS_MT_SLOT, value: slot });
    const ended = [...this.trackingIds.keys()].filter((slot) => this.trackingIds[slot] >= 0 && hasEnded(slot));
    if (ended.length === 0) return [];
    const lifts = ended.flatMap((slot) => [select(slot), { type: C.EV_ABS, code: C.ABS_MT_TRACKING_ID, value: -1 }]);
    return [...lifts, select(this.axes[C.ABS_MT_SLOT])];
  }
}

function trackingId(slot: DeviceState['slots'][number]): number {
  return slot.find(({ code }) => code === C.ABS_MT_TRACKING_ID)?.value ?? -1;
}
