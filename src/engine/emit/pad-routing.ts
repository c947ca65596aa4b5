import { deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { padLayout, placeOf, type PadLayout } from '../../keys/pads/pad-layout.js';
import type { AxisName } from '../core/axis-join.js';
import type { Clock } from '../core/clock.js';
import { objectList, removeFrom } from '../core/lists.js';
import type { Profile } from '../core/profile.js';
import { AxisRouter, joinsByPlace, restsOf } from './axis-router.js';
import type { OutputDevice, OutputKey } from './output-device.js';
import type { Outputs } from './outputs.js';
import { takesTarget } from './virtual-devices.js';

/** What OUTPUT_PAD and [axes] do to one node, for as long as they stay the same. */
export class PadRouting {
  readonly virtualPad: OutputDevice | null;
  /** The node is a pad, and what passes goes to the virtual pad instead of a clone. */
  readonly isDiverted: boolean;
  readonly axes: AxisRouter;
  /** Where the clone shows the axes that go elsewhere. */
  readonly cloneRests: Map<number, number>;
  private readonly layout: PadLayout;
  private readonly heldTriggers = objectList<OutputKey>();

  constructor({ settings, axes }: Profile, info: DeviceInfo, clone: OutputDevice | null, all: Outputs, clock: Clock) {
    const layout = (this.layout = padLayout(info, settings.forcesZStick));
    this.virtualPad = settings.outputPad === 0 ? null : all.pad(settings.outputPad);
    this.isDiverted = this.virtualPad !== null && settings.grab && deviceKinds(info).includes('gamepad');
    const joins = this.isDiverted ? [...axes, ...joinsByPlace(info, layout, axes)] : axes;
    const deviceFor = (target: AxisName): OutputDevice =>
      this.virtualPad ?? (clone !== null && settings.grab && takesTarget(clone.info, target) ? clone : all.gamepad);
    this.axes = new AxisRouter(joins, info, layout, deviceFor, clock);
    this.cloneRests = new Map(clone === null ? [] : restsOf(joins, info, layout));
  }

  /** Equal for profiles that route alike, and empty for one that does not route. */
  static keyOf({ settings: { outputPad, grab, forcesZStick }, axes }: Profile): string {
    return outputPad === 0 && axes.length === 0 ? '' : JSON.stringify([outputPad, grab, forcesZStick, axes]);
  }

  /** The virtual pad's button at the place of this control, if it has a place. */
  keyAtPlaceOf(control: number): OutputKey | null {
    const place = placeOf(this.layout, control);
    return place === undefined ? null : (this.virtualPad?.key(place) ?? null);
  }

  /** A trigger that is both a key and an axis goes by its axis, unless that has never moved. */
  keyHalfChanged(code: number, down: boolean, hasReported: Uint8Array): void {
    const button = this.layout.buttons.find(({ control }) => control === code);
    const key = this.keyAtPlaceOf(code);
    if (button === undefined || key === null) return;
    if (!down && removeFrom(this.heldTriggers, key)) key.letGo(true);
    if (!down || hasReported[button.axis] === 1) return;
    this.heldTriggers.push(key);
    key.hold(true);
  }

  /** Lets go of all that it holds. An axis that `meanwhile` drives anew does not pass through rest. */
  rest(meanwhile?: () => void): void {
    for (const key of this.heldTriggers.splice(0)) key.letGo(false);
    this.axes.rest(meanwhile);
  }
}
