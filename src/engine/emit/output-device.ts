import * as C from '../../keys/codes.js';
import { findAxis, type DeviceInfo } from '../../keys/device.js';
import { axisControl, padLayout, type ButtonAxis, type PadLayout } from '../../keys/pads/pad-layout.js';
import { objectList, removeFrom } from '../core/lists.js';
import type { Outputs } from './outputs.js';
import type { Undo } from '../core/undo.js';

// Local, so that V8 folds them into the code.
const { EV_ABS, EV_KEY, EV_MSC, EV_REL, EV_SYN, FIRST_THRESHOLD, KEY_COUNT, SYN_REPORT } = C;

const NO_KEY = 0;
const FORWARDED_KEY = 1;
const MADE_KEY = 2;

/** One key of one virtual device. It is down while something holds it that no chord has hidden. */
export class OutputKey implements Undo {
  isDown = false;
  private holders = 0;

  constructor(
    readonly device: OutputDevice,
    readonly code: number,
    readonly asAxis: ButtonAxis | null,
    /** It leaves alone the key that the device may have beside the axis. */
    readonly isAxisOnly = false,
  ) {}

  /** `isIntended` is false when the change is our doing, not a press or release that the user made. */
  hold(isIntended: boolean): void {
    if (this.holders++ === 0) this.device.outputs.keyDown(this, isIntended);
  }

  letGo(isIntended: boolean): void {
    if (--this.holders === 0) this.device.outputs.keyUp(this, isIntended);
  }

  undo(cancelled: boolean): void {
    this.letGo(!cancelled);
  }

  /** A key of its own that goes only this share of the way. A mere button has no such thing, and is pressed. */
  partly(amount: number): OutputKey {
    if (this.asAxis === null) return this;
    const { rest, pressed } = this.asAxis;
    return new OutputKey(
      this.device,
      this.code,
      { ...this.asAxis, pressed: Math.round(rest + amount * (pressed - rest)) },
      true,
    );
  }
}

/** What one analog source does to an axis of a virtual device. */
export class AxisFeed {
  value = 0;

  constructor(
    private readonly device: OutputDevice,
    readonly axis: number,
    /** Its distance from here is added to the axis. With no rest, its value replaces the axis's own. */
    readonly rest: number | null,
  ) {}

  /** Null takes it back. Nothing is written before `send`, so that a game sees no step in between. */
  set(value: number | null): void {
    this.value = value ?? 0;
    this.device.feedChanged(this, value !== null && value !== this.rest);
  }

  send(): void {
    this.device.refreshAxis(this.axis);
  }
}

/** A virtual device as the engine sees it: what it can carry, what is down on it, and the frame being written. */
export class OutputDevice {
  /** The key event being read from this clone's source, and the scan code that came with it. */
  liveCode = -1;
  hasScan = false;
  scan = 0;
  isOpen = false;
  readonly layout: PadLayout;
  private frameContent = NO_KEY;
  private readonly declared = new Uint8Array(FIRST_THRESHOLD);
  private readonly keys = new Array<OutputKey | null>(FIRST_THRESHOLD).fill(null);
  /** The keys that are down and are really axes, the latest last. */
  private readonly heldOnAxes = objectList<OutputKey>();
  private readonly feeds = objectList<AxisFeed>();
  private readonly forwardedKeys = new Uint8Array(KEY_COUNT);
  private readonly forwardedAxes = new Int32Array(C.ABS_COUNT);
  private readonly writtenAxes = new Int32Array(C.ABS_COUNT);

  constructor(
    readonly outputs: Outputs,
    readonly id: number,
    readonly info: DeviceInfo,
  ) {
    for (const code of info.keys) this.declared[code] = 1;
    for (const axis of info.absolute) this.forwardedAxes[axis.code] = this.writtenAxes[axis.code] = axis.value;
    this.layout = padLayout(info, false);
  }

  carries(code: number): boolean {
    const key = this.key(code);
    return this.declared[key.code] === 1 || key.asAxis !== null;
  }

  key(code: number): OutputKey {
    return this.keys[code] ?? this.createKey(code);
  }

  write(type: number, code: number, value: number): void {
    if (!this.isOpen) this.outputs.open(this);
    this.outputs.sink.emit(this.id, type, code, value);
  }

  /** Forwarded keys keep their frame. Keys that we make get one each, so that their order is certain. */
  writeKey(key: OutputKey, value: number): void {
    const isForwarded = key.code === this.liveCode;
    if (this.frameContent === MADE_KEY || (this.frameContent === FORWARDED_KEY && !isForwarded)) this.endFrame(0);
    this.frameContent = isForwarded ? FORWARDED_KEY : MADE_KEY;
    if (isForwarded) {
      this.liveCode = -1;
      this.flushScan();
    }
    key.isDown = value !== 0;
    if (this.declared[key.code] === 1 && this.forwardedKeys[key.code] === 0 && !key.isAxisOnly)
      this.write(EV_KEY, key.code, value);
    if (key.asAxis === null) return;
    removeFrom(this.heldOnAxes, key);
    if (key.isDown) this.heldOnAxes.push(key);
    this.refreshAxis(key.asAxis.axis);
  }

  /** For keys that take no part in bindings: contacts, and the key half of an unbound trigger. */
  forwardKey(code: number, down: boolean): void {
    if ((this.forwardedKeys[code] === 1) === down) return;
    this.forwardedKeys[code] = down ? 1 : 0;
    const key = this.key(code);
    this.flushScan();
    if (!key.isDown) this.write(EV_KEY, code, down ? 1 : 0);
  }

  flushScan(): void {
    if (!this.hasScan) return;
    this.hasScan = false;
    this.write(EV_MSC, C.MSC_SCAN, this.scan);
  }

  forwardAxis(code: number, value: number): void {
    this.forwardedAxes[code] = value;
    this.refreshAxis(code);
  }

  feedChanged(feed: AxisFeed, isActive: boolean): void {
    removeFrom(this.feeds, feed);
    if (isActive) this.feeds.push(feed);
  }

  /** One notch, in both resolutions where the device has both. */
  turnWheel(control: number): void {
    const isVertical = control <= C.SCROLL_WHEEL_DOWN;
    const sign = control === C.SCROLL_WHEEL_UP || control === C.SCROLL_HWHEEL_RIGHT ? 1 : -1;
    const fine = isVertical ? C.REL_WHEEL_HI_RES : C.REL_HWHEEL_HI_RES;
    this.outputs.endKeyFrame();
    this.outputs.spoilLoneTap();
    this.write(EV_REL, isVertical ? C.REL_WHEEL : C.REL_HWHEEL, sign);
    if (this.info.relative.includes(fine)) this.write(EV_REL, fine, sign * C.NOTCH);
    this.endFrame(0);
  }

  endFrame(value: number): void {
    this.frameContent = NO_KEY;
    if (!this.isOpen) return;
    this.isOpen = false;
    this.outputs.sink.emit(this.id, EV_SYN, SYN_REPORT, value);
  }

  /** What a binding holds overrides what the real axis says. Of two that are held, the later wins. */
  refreshAxis(code: number): void {
    let value = this.feeds.length === 0 ? this.forwardedAxes[code] : this.fedValue(code);
    for (let i = 0; i < this.heldOnAxes.length; i++) {
      const { axis, pressed } = this.heldOnAxes[i].asAxis as ButtonAxis;
      if (axis === code) value = pressed;
    }
    if (value === this.writtenAxes[code]) return;
    this.writtenAxes[code] = value;
    this.write(EV_ABS, code, value);
  }

  private fedValue(code: number): number {
    let base = this.forwardedAxes[code];
    let sum = 0;
    for (let i = 0; i < this.feeds.length; i++) {
      const { axis, rest, value } = this.feeds[i];
      if (axis !== code) continue;
      if (rest === null) base = value;
      else sum += value - rest;
    }
    const range = sum === 0 ? undefined : findAxis(this.info, code);
    return range === undefined ? base : Math.max(range.min, Math.min(base + sum, range.max));
  }

  private createKey(code: number): OutputKey {
    const control = this.layout.places.get(code) ?? code;
    const key =
      control === code ? new OutputKey(this, code, axisControl(this.layout, code) ?? null) : this.key(control);
    this.keys[code] = key;
    return key;
  }
}
