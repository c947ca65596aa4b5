import * as C from '../../keys/codes.js';
import type { DeviceInfo } from '../../keys/device.js';
import { placeOf, restingAxes, type PadLayout } from '../../keys/pads/pad-layout.js';
import type { AxisJoin, AxisName } from '../core/axis-join.js';
import type { Clock } from '../core/clock.js';
import { joinedPosition, positionOn, spanOf, valueOn, type Span } from './axis-span.js';
import { MouseSpeed } from './mouse-speed.js';
import { AxisFeed, type OutputDevice } from './output-device.js';

interface Target {
  /** Null lets go of it. */
  set(position: number | null): void;
  send(): void;
}

interface Route {
  join: AxisJoin;
  targets: Target[];
}

/** Carries one node's axes to the axes that they are joined to, for as long as one profile lasts. */
export class AxisRouter {
  private readonly absolute: (Route & { span: Span })[] = [];
  private readonly relative: (Route & { speed: MouseSpeed })[] = [];

  constructor(
    joins: readonly AxisJoin[],
    info: DeviceInfo,
    layout: PadLayout,
    deviceFor: (target: AxisName) => OutputDevice,
    clock: Clock,
  ) {
    for (const join of joins) {
      const route = { join, targets: join.to.map((name) => targetOn(deviceFor(name), name)) };
      const span = spanOf(join.from, info, layout);
      if (span !== undefined) this.absolute.push({ ...route, span });
      if (join.from.type !== 'relative') continue;
      const follow = (speed: number): void => {
        drive(route, Math.max(-1, Math.min(speed / join.full, 1)));
        send(route);
      };
      this.relative.push({ ...route, speed: new MouseSpeed(clock, follow) });
    }
  }

  /** False if the axis is no source. Null is an axis that has not reported yet. */
  axisMoved(code: number, value: number | null): boolean {
    let isSource = false;
    for (let i = 0; i < this.absolute.length; i++) {
      const route = this.absolute[i];
      if (route.span.axis !== code) continue;
      isSource = true;
      if (value !== null) drive(route, positionOn(route.span, value));
    }
    for (let i = 0; i < this.absolute.length; i++) if (this.absolute[i].span.axis === code) send(this.absolute[i]);
    return isSource;
  }

  mouseMoved(code: number, counts: number): boolean {
    for (let i = 0; i < this.relative.length; i++) {
      if (this.relative[i].join.from.code !== code) continue;
      this.relative[i].speed.moved(counts);
      return true;
    }
    return false;
  }

  /** Lets go of every target, until its source next moves. What `meanwhile` drives anew does not pass through rest. */
  rest(meanwhile?: () => void): void {
    const routes = [...this.absolute, ...this.relative];
    for (const { speed } of this.relative) speed.stop();
    for (const { targets } of routes) for (const target of targets) target.set(null);
    meanwhile?.();
    routes.forEach(send);
  }
}

function drive({ join, targets }: Route, position: number): void {
  for (let i = 0; i < targets.length; i++) targets[i].set(joinedPosition(join, i, position));
}

function send({ targets }: Route): void {
  for (let i = 0; i < targets.length; i++) targets[i].send();
}

function targetOn(device: OutputDevice, name: AxisName): Target {
  const span = spanOf(name, device.info, device.layout);
  if (span !== undefined) {
    const feed = new AxisFeed(device, span.axis, name.type === 'absolute' ? null : span.middle);
    return { set: (position) => feed.set(position === null ? null : valueOn(span, position)), send: () => feed.send() };
  }
  // On this pad it is a mere button, or is missing.
  const key = name.type === 'half' ? device.key(name.code) : null;
  let isWanted = false;
  let isHeld = false;
  return {
    set: (position) => void (isWanted = (position ?? 0) > 0.5),
    send() {
      if (isWanted && !isHeld) key?.hold(true);
      if (isHeld && !isWanted) key?.letGo(true);
      isHeld = isWanted;
    },
  };
}

/** Each of a pad's axes to the same place on another pad, but for those that `taken` joins elsewhere. */
export function joinsByPlace(info: DeviceInfo, layout: PadLayout, taken: readonly AxisJoin[]): AxisJoin[] {
  const { sticks, buttons, isConsolePad } = layout;
  const halves = buttons.flatMap(({ control, axis }): AxisName[] => {
    const place = placeOf(layout, control);
    // A wheel's pedals rest anywhere, so only its hat has a place.
    return place !== undefined && (isConsolePad || axis >= C.ABS_HAT0X) ? [{ type: 'half', code: place }] : [];
  });
  const stickAxes = sticks
    .filter(({ x }) => isConsolePad && !buttons.some(({ axis }) => axis === x.code))
    .flatMap(({ side }) => [2, 0].map((way): AxisName => ({ type: 'stick', code: C.LSTICK_UP + 4 * side + way })));
  const takenAxes = taken.map(({ from }) => spanOf(from, info, layout)?.axis);
  return [...stickAxes, ...halves]
    .filter((name) => !takenAxes.includes(spanOf(name, info, layout)?.axis))
    .map((name) => ({ from: name, to: [name], invert: false, deadzone: 0, curve: 1, full: 0, file: '', line: 0 }));
}

/** The resting values of the joins' sources, as far as they are known. */
export function restsOf(joins: readonly AxisJoin[], info: DeviceInfo, layout: PadLayout): [number, number][] {
  return joins.flatMap(({ from }): [number, number][] => {
    const span = spanOf(from, info, layout);
    if (span === undefined) return [];
    const rest =
      from.type === 'absolute' ? restingAxes(layout).find(({ code }) => code === span.axis)?.value : span.middle;
    return rest === undefined ? [] : [[span.axis, rest]];
  });
}
