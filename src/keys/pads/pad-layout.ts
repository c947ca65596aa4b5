import * as C from '../codes.js';
import { deviceKinds, findAxis, type AxisRange, type DeviceInfo } from '../device.js';

export interface StickAxes {
  /** 0 for the left stick, 1 for the right. */
  side: number;
  x: AxisRange;
  y: AxisRange;
}

/** A button that the pad reports on an axis: a trigger, or one direction of a hat. */
export interface ButtonAxis {
  control: number;
  axis: number;
  rest: number;
  pressed: number;
}

export interface PadLayout {
  sticks: StickAxes[];
  buttons: ButtonAxis[];
  /** A console-style pad, whose sticks spring back. On wheels and pedals the same axes rest anywhere. */
  isConsolePad: boolean;
}

/** Finds a pad's sticks, triggers and hat from what it declares, so that no controller needs a setting. */
export function padLayout(device: DeviceInfo, forcesZStick: boolean): PadLayout {
  const layout: PadLayout = { sticks: [], buttons: [], isConsolePad: false };
  if (!deviceKinds(device).includes('gamepad')) return layout;
  layout.isConsolePad = device.keys.includes(C.BTN_SOUTH) || device.keys.includes(C.BTN_DPAD_UP);

  const pair = (first: number, second: number): AxisRange[] | undefined => {
    const axes = [findAxis(device, first), findAxis(device, second)];
    return axes.every((axis) => axis !== undefined && axis.max > axis.min) ? (axes as AxisRange[]) : undefined;
  };
  const rotation = pair(C.ABS_RX, C.ABS_RY);
  const z = pair(C.ABS_Z, C.ABS_RZ);
  const pedals = pair(C.ABS_BRAKE, C.ABS_GAS);
  const looksLikeStick =
    pedals !== undefined || layout.isConsolePad || z?.every((axis) => Math.abs(tilt(axis, axis.value)) < 0.2);
  const zIsStick = z !== undefined && (forcesZStick || (rotation === undefined && looksLikeStick));

  [pair(C.ABS_X, C.ABS_Y), zIsStick ? z : rotation].forEach((axes, side) => {
    if (axes !== undefined) layout.sticks.push({ side, x: axes[0], y: axes[1] });
  });
  (zIsStick ? pedals : (z ?? pedals))?.forEach((axis, side) => {
    layout.buttons.push({ control: C.BTN_TL2 + side, axis: axis.code, rest: axis.min, pressed: axis.max });
  });
  for (const [code, towardsMin] of [
    [C.ABS_HAT0X, C.BTN_DPAD_LEFT],
    [C.ABS_HAT0Y, C.BTN_DPAD_UP],
  ]) {
    const axis = findAxis(device, code);
    if (axis === undefined || axis.min >= 0 || axis.max <= 0) continue;
    layout.buttons.push({ control: towardsMin, axis: code, rest: 0, pressed: axis.min });
    layout.buttons.push({ control: towardsMin + 1, axis: code, rest: 0, pressed: axis.max });
  }
  return layout;
}

export function centre(axis: AxisRange): number {
  return Math.ceil((axis.min + axis.max) / 2) | 0;
}

/** -1 to 1. Each side is scaled alone, since the centre of 0–255 is not halfway. */
export function tilt(axis: AxisRange, value: number): number {
  const middle = centre(axis);
  if (value === middle) return 0;
  const reach = value < middle ? middle - axis.min : axis.max - middle;
  return Math.max(-1, Math.min(1, (value - middle) / reach));
}
