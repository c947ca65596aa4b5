// What the virtual devices declare. Each is one kind only, or udev and libinput would misjudge it.
import * as C from '../../keys/codes.js';
import { describeDevice, deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { guessSources } from '../../keys/pads/guess.js';
import { axisControl, padLayout, type PadLayout } from '../../keys/pads/pad-layout.js';
import { XBOX_PAD } from '../../keys/pads/xbox-pad.js';
import { actionsWithin, allBindings, type Profile } from '../core/profile.js';

export const KEYBOARD_PORT = 0;
export const POINTER_PORT = 1;
export const GAMEPAD_PORT = 2;
/** Device ids double as the ports of their clones. */
export const FIRST_DEVICE_ID = 3;

/** Marks our own devices, so that they are never read back. */
export const OWN_PHYS_PREFIX = 'remaki/';

const KEYBOARD_KEYS = C.codesBetween(1, C.KEY_MAX).filter(C.isKeyboardKey);

const PADDLES = C.codesBetween(C.BTN_TRIGGER_HAPPY1 + 4, C.BTN_TRIGGER_HAPPY1 + 7);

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
    absolute: XBOX_PAD.absolute.map((axis) => ({ ...axis, fuzz: 0, flat: 0 })),
    // With every code declared, a guess would take its buttons for numbered ones.
    padMap: { name: '', origin: '', sources: guessSources({ ...XBOX_PAD, keys: [...XBOX_PAD.keys, ...PADDLES] }) },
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
  const layout = padLayout(device, false);
  const isOnPad = (code: number): boolean =>
    code < C.KEY_COUNT || layout.places.has(code) || axisControl(layout, code) !== undefined;
  const needsSharedGamepad = profiles.some((profile) =>
    gamepadOutputs(profile, layout).some((code) => !onClone(profile) || !isOnPad(code)),
  );
  if (!profiles.some((profile) => profile.settings.grab)) return { clone: null, needsSharedGamepad };

  const asAxes = layout.buttons.map((button) => button.control);
  const added = kinds.includes('keyboard')
    ? KEYBOARD_KEYS
    : profiles
        .filter(onClone)
        .flatMap((profile) => gamepadOutputs(profile, layout))
        .filter((code) => code < C.KEY_COUNT && !asAxes.includes(code));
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

/** A binding of a place that the device lacks never fires, and so needs nothing. */
function gamepadOutputs(profile: Profile, { places }: PadLayout): number[] {
  return allBindings(profile)
    .filter(({ controls }) => controls.every((control) => !C.isPadPlace(control) || places.has(control)))
    .flatMap((binding) => [...actionsWithin(binding.action)])
    .flatMap((action) => (action.type === 'keys' ? action.codes.filter(C.isGamepadButton) : []));
}
