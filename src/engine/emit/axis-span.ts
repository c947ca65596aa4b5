// The stretch of an axis that a name means on one device, and how a position on one becomes a position on another.
import { findAxis, type DeviceInfo } from '../../keys/device.js';
import { axisControl, centre, type PadLayout } from '../../keys/pads/pad-layout.js';
import type { AxisJoin, AxisName } from '../core/axis-join.js';

/** The raw values at positions -1, 0 and 1. A half has no -1. */
export interface Span {
  axis: number;
  low: number;
  middle: number;
  high: number;
}

export function spanOf({ type, code }: AxisName, info: DeviceInfo, layout: PadLayout): Span | undefined {
  if (type === 'relative') return undefined;
  if (type === 'absolute') {
    const axis = findAxis(info, code);
    return axis && { axis: code, low: axis.min, middle: centre(axis), high: axis.max };
  }
  const first = axisControl(layout, layout.places.get(code) ?? code);
  const last = type === 'stick' ? axisControl(layout, code + 1) : first;
  if (first === undefined || last === undefined) return undefined;
  return {
    axis: first.axis,
    low: type === 'stick' ? first.pressed : first.rest,
    middle: first.rest,
    high: last.pressed,
  };
}

export function positionOn({ low, middle, high }: Span, value: number): number {
  if (value === middle) return 0;
  const isAbove = high !== middle && value > middle === high > middle;
  if (isAbove) return Math.min((value - middle) / (high - middle), 1);
  return low === middle ? 0 : -Math.min((value - middle) / (low - middle), 1);
}

export function valueOn({ low, middle, high }: Span, position: number): number {
  return Math.round(middle + Math.abs(position) * ((position < 0 ? low : high) - middle)) | 0;
}

/** Where the join's target number `index` stands. A stick or trigger that rests leaves a stick or trigger at rest. */
export function joinedPosition(join: AxisJoin, index: number, position: number): number {
  const source = join.from.type;
  const target = join.to[index].type;
  const sign = join.invert ? -1 : 1;
  let amount = sign * position;
  if (join.to.length > 1) amount = (index === 0 ? -sign : sign) * (source === 'half' ? 2 * position - 1 : position);
  else if (source === 'half' && target === 'stick') return sign * shaped(join, position);
  else if (source === 'half') amount = join.invert ? 1 - position : position;
  else if (target !== 'half') return Math.sign(amount) * shaped(join, Math.abs(amount));
  else if (source === 'absolute') amount = (amount + 1) / 2;
  return target === 'absolute' ? 2 * shaped(join, amount) - 1 : shaped(join, amount);
}

function shaped({ deadzone, curve }: AxisJoin, amount: number): number {
  return amount <= deadzone ? 0 : ((amount - deadzone) / (1 - deadzone)) ** curve;
}
