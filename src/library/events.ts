// Between the kernel's numbers and the names that programs use.
import { didYouMean } from '../common/suggest.js';
import type { InputEvent } from '../engine/core/sink.js';
import * as C from '../keys/codes.js';
import { eventCode, eventName, eventNames } from '../keys/names.js';
import { numberWithin, shown } from './arguments.js';
import type { Device, DeviceEvent, EventValue, TimedEvent } from './types.js';

const TYPES = new Map<number, TimedEvent['type']>([
  [C.EV_KEY, 'key'],
  [C.EV_REL, 'relative'],
  [C.EV_ABS, 'absolute'],
  [C.EV_SW, 'switch'],
]);

/** Undefined for what programs are not shown: frame ends, scan codes and serial numbers. */
export function timedEvent({ type, code, value }: InputEvent, time: number): TimedEvent | undefined {
  const typeName = TYPES.get(type);
  return typeName && { type: typeName, name: eventName(type, code), value, time };
}

export function deviceEvent(event: InputEvent, time: number, device: Device): DeviceEvent | undefined {
  const timed = timedEvent(event, time);
  return timed && { ...timed, device };
}

export function kernelEvent(event: EventValue): InputEvent {
  if (typeof event?.name !== 'string')
    throw new TypeError(`${shown(event)} is not an event. Write { name: "KEY_A", value: 1 }.`);
  const found = eventCode(event.name);
  if (found === undefined || !TYPES.has(found.type)) {
    const cure =
      didYouMean(event.name, [...TYPES.keys()].flatMap(eventNames)) ?? 'remaki monitor shows the name of each event.';
    throw new TypeError(`there is no event called ${shown(event.name)}. ${cure}`);
  }
  const [min, max] = found.type === C.EV_KEY ? [0, 2] : [-(2 ** 31), 2 ** 31 - 1];
  return { ...found, value: Math.round(numberWithin(`the value of ${event.name}`, event.value, min, max)) };
}
