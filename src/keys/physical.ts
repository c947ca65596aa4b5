// What a node is to the hardware around it: a part of a larger device, a pad's sensor, a switch for the radios.
import type { DeviceInfo } from './device.js';

export const SW_RFKILL_ALL = 3;

/** Where the device is plugged in, without the number of the node's own interface. */
export function portOf({ phys }: DeviceInfo): string {
  return phys.replace(/\/input\d+$/, '');
}

/** The kernel sets every radio by such a switch whenever a node that has it appears, and whenever a grab of one ends. */
export function hasRadioSwitch({ switches }: DeviceInfo): boolean {
  return switches.includes(SW_RFKILL_ALL);
}
