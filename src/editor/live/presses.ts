// Reads a node's raw events as presses of controls and tilts of sticks, whether or not the device has a config.
import { STICK_NAMES } from '../../config/language/settings.js';
import type { InputEvent } from '../../engine/core/sink.js';
import * as C from '../../keys/codes.js';
import { findAxis, type AxisRange, type DeviceInfo } from '../../keys/device.js';
import { axisControl, padLayout, tilt, type PadLayout } from '../../keys/pads/pad-layout.js';

/** Shares of an axis's travel. They are well clear of a worn stick's drift. */
const PRESS_TRAVEL = 0.6;
const RELEASE_TRAVEL = 0.4;

export interface PressListener {
  press(control: number, isDown: boolean): void;
  tilt(stick: string, x: number, y: number): void;
}

export class PressReader {
  private readonly pad: PadLayout;
  private readonly axes = new Map<number, number>();
  private readonly held = new Set<number>();

  constructor(
    private readonly node: DeviceInfo,
    private readonly listener: PressListener,
  ) {
    this.pad = padLayout(node, false);
  }

  take({ type, code, value }: InputEvent): void {
    // A trigger that is both a key and an axis would count twice.
    const isAxisToo = (code === C.BTN_TL2 || code === C.BTN_TR2) && axisControl(this.pad, code);
    if (type === C.EV_KEY && value !== 2 && !isAxisToo) this.set(code, value === 1);
    if (type === C.EV_REL && code === C.REL_WHEEL) this.tap(value > 0 ? C.SCROLL_WHEEL_UP : C.SCROLL_WHEEL_DOWN);
    if (type === C.EV_REL && code === C.REL_HWHEEL) this.tap(value > 0 ? C.SCROLL_HWHEEL_RIGHT : C.SCROLL_HWHEEL_LEFT);
    if (type !== C.EV_ABS) return;
    if (code === C.ABS_WHEEL) this.turnRing(this.axes.get(code) ?? 0, value);
    this.axes.set(code, value);
    for (const { control, axis, rest, pressed } of this.pad.buttons)
      if (axis === code) this.travel(control, (value - rest) / (pressed - rest));
    for (const stick of this.pad.sticks) {
      if (code !== stick.x.code && code !== stick.y.code) continue;
      const [x, y] = [this.tiltOf(stick.x) * stick.signX, this.tiltOf(stick.y) * stick.signY];
      this.listener.tilt(STICK_NAMES[stick.side], x, y);
      const first = stick.side === 0 ? C.LSTICK_UP : C.RSTICK_UP;
      [-y, y, -x, x].forEach((along, way) => this.travel(first + way, along));
    }
  }

  private tiltOf(axis: AxisRange): number {
    const value = this.axes.get(axis.code);
    return value === undefined ? 0 : tilt(axis, value);
  }

  /** A ring reports 0 when the finger leaves, and wraps round. */
  private turnRing(from: number, to: number): void {
    const half = (findAxis(this.node, C.ABS_WHEEL)?.max ?? 0) / 2;
    if (from !== 0 && to !== 0) this.tap(to > from === Math.abs(to - from) < half ? C.ABS_WHEEL_CW : C.ABS_WHEEL_CCW);
  }

  private travel(control: number, share: number): void {
    if (share >= PRESS_TRAVEL || share < RELEASE_TRAVEL) this.set(control, share >= PRESS_TRAVEL);
  }

  private tap(control: number): void {
    this.set(control, true);
    this.set(control, false);
  }

  private set(control: number, isDown: boolean): void {
    if (isDown === this.held.has(control)) return;
    if (isDown) this.held.add(control);
    else this.held.delete(control);
    this.listener.press(control, isDown);
  }
}
