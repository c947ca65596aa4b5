import type { InputEvent } from '../engine/core/sink.js';
import * as C from '../keys/codes.js';
import { declares, type DeviceInfo } from '../keys/device.js';

/** Drops what the kernel would: undeclared codes, repeated states, zero motion and empty frames. */
export class KernelFilter {
  private readonly values = new Map<string, number>();
  private isFrameEmpty = true;
  private slot = 0;
  private reportedSlot = 0;

  constructor(private readonly device: DeviceInfo) {
    for (const { code, value } of device.absolute)
      if (code < C.ABS_MT_SLOT) this.values.set(`${C.EV_ABS}/${code}`, value);
  }

  /** What a reader of the device gets for `event`. */
  accept(event: InputEvent): InputEvent[] {
    const isEnd = event.type === C.EV_SYN && event.code === C.SYN_REPORT;
    const passed = isEnd ? (this.isFrameEmpty ? [] : [event]) : this.sift(event);
    if (passed.length > 0) this.isFrameEmpty = isEnd;
    return passed;
  }

  private sift(event: InputEvent): InputEvent[] {
    const { type, code, value } = event;
    if (!declares(this.device, type, code) || (type === C.EV_REL && value === 0)) return [];
    if (type === C.EV_ABS && code >= C.ABS_MT_SLOT && declares(this.device, type, C.ABS_MT_SLOT))
      return this.siftTouch(event);
    const hasState =
      type === C.EV_SW || (type === C.EV_ABS && code < C.ABS_MT_SLOT) || (type === C.EV_KEY && value !== 2);
    return !hasState || this.changes(`${type}/${code}`, value, 0) ? [event] : [];
  }

  /** A slot is announced only once something in it changes. */
  private siftTouch(event: InputEvent): InputEvent[] {
    if (event.code === C.ABS_MT_SLOT) this.slot = event.value;
    if (
      event.code === C.ABS_MT_SLOT ||
      !this.changes(`slot ${this.slot}/${event.code}`, event.value, event.code === C.ABS_MT_TRACKING_ID ? -1 : 0)
    )
      return [];
    const announcement =
      this.slot === this.reportedSlot ? [] : [{ type: C.EV_ABS, code: C.ABS_MT_SLOT, value: this.slot }];
    this.reportedSlot = this.slot;
    return [...announcement, event];
  }

  private changes(key: string, value: number, initial: number): boolean {
    const previous = this.values.get(key) ?? initial;
    this.values.set(key, value);
    return value !== previous;
  }
}
