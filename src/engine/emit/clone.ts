// What a clone declares: all that its source does, and only such additions as change nothing for those who read it.
import * as C from '../../keys/codes.js';
import { deviceKinds, findAxis, type DeviceInfo } from '../../keys/device.js';

/** Marks our own devices, so that they are never read back. */
export const OWN_PHYS_PREFIX = 'remaki/';

export const KEYBOARD_KEYS = C.codesBetween(1, C.KEY_MAX).filter(C.isKeyboardKey);

/** A pen's tools and buttons. BTN_TOOL_FINGER and BTN_TOOL_QUINTTAP lie among them. */
const PEN_CODES = C.codesBetween(C.BTN_TOOL_PEN, C.BTN_STYLUS + 1).filter(
  (code) => code !== C.BTN_TOOL_FINGER && code !== 0x148,
);

/** `outputs` are the codes that the device's bindings send while it is grabbed. */
export function cloneOf(device: DeviceInfo, outputs: readonly number[]): DeviceInfo {
  const added = keepingButtonNumbers(device, additions(device, outputs));
  return {
    ...device,
    phys: OWN_PHYS_PREFIX + device.phys,
    keys: [...new Set([...device.keys, ...added])].sort((a, b) => a - b),
    // The source's events are already filtered and repeated; doing either again would alter them.
    absolute: device.absolute.map((axis) => ({ ...axis, fuzz: 0 })),
    repeats: false,
    // The kernel would take a new device's radio switch, which is off, for an order.
    switches: device.switches.filter((code) => code !== C.SW_RFKILL_ALL),
  };
}

/** Only codes of the device's own kind, or udev and libinput would take it for another. */
function additions(device: DeviceInfo, outputs: readonly number[]): number[] {
  const kinds = deviceKinds(device);
  if (kinds.includes('keyboard')) return KEYBOARD_KEYS;
  if (kinds.includes('gamepad')) return outputs.filter((code) => code < C.KEY_COUNT && C.isGamepadButton(code));
  const isPen = kinds.includes('tablet') && device.keys.includes(C.BTN_TOOL_PEN);
  return isPen ? outputs.filter((code) => PEN_CODES.includes(code)) : [];
}

/** Games number a joystick's buttons in the order of their codes, from BTN_TRIGGER round to just below it. A new one must come last. */
function keepingButtonNumbers(device: DeviceInfo, codes: number[]): number[] {
  const isJoystick =
    deviceKinds(device).includes('gamepad') ||
    (findAxis(device, C.ABS_X) !== undefined && device.keys.some(C.isGamepadButton));
  const rank = (key: number): number => (key < C.BTN_TRIGGER ? key + C.KEY_COUNT : key);
  const last = Math.max(...device.keys.map(rank));
  return isJoystick ? codes.filter((code) => rank(code) > last) : codes;
}
