// What the virtual devices declare. Each is one kind only, or udev and libinput would misjudge it.
import * as C from '../../keys/codes.js';
import { axisRange, describeDevice, deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { padLayout } from '../../keys/pads/pad-layout.js';
import { actionsWithin, allBindings, type Profile } from '../core/profile.js';

export const KEYBOARD_PORT = 0;
export const POINTER_PORT = 1;
export const GAMEPAD_PORT = 2;
/** Device ids double as the ports of their clones. */
export const FIRST_DEVICE_ID = 3;

/** Marks our own devices, so that they are never read back. */
export const OWN_PHYS_PREFIX = 'remaki/';

const KEYBOARD_KEYS = C.codesBetween(1, C.KEY_MAX).filter(C.isKeyboardKey);

function shared(role: string, product: number, parts: Partial<DeviceInfo>): DeviceInfo {
  return describeDevice({
    name: `remaki virtual ${role}`,
    phys: OWN_PHYS_PREFIX + role,
    product,
    version: 1,
    ...parts,
  });
}

/** Indexed by port. */
export const SHARED_DEVICES: readonly DeviceInfo[] = [
  // Pads and mice send no repeats that could be forwarded, so here the kernel makes them.
  shared('keyboard', 1, { keys: KEYBOARD_KEYS, leds: [0, 1, 2], repeats: true }),
  shared('pointer', 2, {
    keys: [...C.codesBetween(C.BTN_0, 0x11f), 0x150, 0x151],
    relative: [C.REL_X, C.REL_Y, C.REL_HWHEEL, C.REL_WHEEL, C.REL_WHEEL_HI_RES, C.REL_HWHEEL_HI_RES],
  }),
  shared('gamepad', 3, {
    keys: C.codesBetween(1, C.KEY_MAX).filter(
      (code) => C.isGamepadButton(code) && (code < C.BTN_DPAD_UP || code > C.BTN_DPAD_RIGHT),
    ),
    absolute: [
      axisRange(C.ABS_X, -32768, 32767),
      axisRange(C.ABS_Y, -32768, 32767),
      axisRange(C.ABS_Z, 0, 255),
      axisRange(C.ABS_RX, -32768, 32767),
      axisRange(C.ABS_RY, -32768, 32767),
      axisRange(C.ABS_RZ, 0, 255),
      axisRange(C.ABS_HAT0X, -1, 1),
      axisRange(C.ABS_HAT0Y, -1, 1),
    ],
  }),
];

export interface OutputPlan {
  /** Null when no profile ever grabs the device. */
  clone: DeviceInfo | null;
  /** Games list every gamepad, so the shared one exists only when a binding needs it. */
  needsSharedGamepad: boolean;
}

/** The virtual devices that `device` needs under any of its profiles. */
export function planOutputs(device: DeviceInfo, profiles: readonly Profile[]): OutputPlan {
  const kinds = deviceKinds(device);
  const onClone = (profile: Profile): boolean => profile.settings.grab && kinds.includes('gamepad');
  const needsSharedGamepad = profiles.some((profile) => !onClone(profile) && gamepadOutputs(profile).length > 0);
  if (!profiles.some((profile) => profile.settings.grab)) return { clone: null, needsSharedGamepad };

  const asAxes = padLayout(device, false).buttons.map((button) => button.control);
  const added = kinds.includes('keyboard')
    ? KEYBOARD_KEYS
    : profiles
        .filter(onClone)
        .flatMap(gamepadOutputs)
        .filter((code) => !asAxes.includes(code));
  const clone: DeviceInfo = {
    ...device,
    phys: OWN_PHYS_PREFIX + device.phys,
    keys: [...new Set([...device.keys, ...added])].sort((a, b) => a - b),
    // The source's events are already filtered and repeated; doing either again would alter them.
    absolute: device.absolute.map((axis) => ({ ...axis, fuzz: 0 })),
    repeats: false,
  };
  return { clone, needsSharedGamepad };
}

function gamepadOutputs(profile: Profile): number[] {
  return allBindings(profile)
    .flatMap((binding) => [...actionsWithin(binding.action)])
    .flatMap((action) => (action.type === 'keys' ? action.codes.filter(C.isGamepadButton) : []));
}
