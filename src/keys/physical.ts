// What a node is to the hardware around it: a part of a larger device, a pad's sensor, a switch for the radios.
import * as C from './codes.js';
import { deviceKinds, findAxis, type DeviceInfo } from './device.js';

/** Where the device is plugged in, without the number of the node's own interface. */
export function portOf({ phys }: DeviceInfo): string {
  return phys.replace(/\/input\d+$/, '');
}

export function hasGyro(device: DeviceInfo): boolean {
  return (
    device.properties.includes(C.INPUT_PROP_ACCELEROMETER) &&
    [C.ABS_RX, C.ABS_RY, C.ABS_RZ].every((code) => findAxis(device, code) !== undefined)
  );
}

/** Some drivers give only one of the two nodes a port, so that counts only where there is no serial number. */
export function isGyroOf(sensor: DeviceInfo, pad: DeviceInfo): boolean {
  return (
    (['bus', 'vendor', 'product', 'uniq'] as const).every((field) => sensor[field] === pad[field]) &&
    (sensor.uniq !== '' || portOf(sensor) === portOf(pad)) &&
    hasGyro(sensor) &&
    deviceKinds(pad).includes('gamepad')
  );
}

/** The kernel sets every radio by such a switch whenever a node that has it appears, and whenever a grab of one ends. */
export function hasRadioSwitch({ switches }: DeviceInfo): boolean {
  return switches.includes(C.SW_RFKILL_ALL);
}
