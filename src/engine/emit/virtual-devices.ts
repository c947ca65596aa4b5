// What the virtual devices declare. Each is one kind only, or udev and libinput would misjudge it.
import * as C from '../../keys/codes.js';
import { describeDevice, deviceKinds, findAxis, type DeviceInfo } from '../../keys/device.js';
import { guessSources } from '../../keys/pads/guess.js';
import { axisControl, padLayout, type PadLayout } from '../../keys/pads/pad-layout.js';
import { XBOX_PAD } from '../../keys/pads/xbox-pad.js';
import type { AxisName } from '../core/axis-join.js';
import { allBindings, outputsOf, type Profile } from '../core/profile.js';
import { cloneOf, KEYBOARD_KEYS, OWN_PHYS_PREFIX } from './clone.js';

export const KEYBOARD_PORT = 0;
export const POINTER_PORT = 1;
export const GAMEPAD_PORT = 2;
/** The pads of OUTPUT_PAD have the ports that follow. */
export const OUTPUT_PADS = 4;
/** Device ids double as the ports of their clones. */
export const FIRST_DEVICE_ID = GAMEPAD_PORT + OUTPUT_PADS + 1;

export { OWN_PHYS_PREFIX };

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
  ...C.codesBetween(1, OUTPUT_PADS).map((number) => ({ ...XBOX_PAD, phys: `${OWN_PHYS_PREFIX}pad${number}` })),
];

export interface OutputPlan {
  /** Null when no profile ever grabs the device. */
  clone: DeviceInfo | null;
  /** Games list every gamepad, so the shared one exists only when a binding needs it. */
  needsSharedGamepad: boolean;
}

/** The virtual devices that `device` needs under any of its profiles. */
export function planOutputs(device: DeviceInfo, profiles: readonly Profile[], mayGrab = true): OutputPlan {
  const layout = padLayout(device, false);
  const grabbing = profiles.filter(({ settings }) => mayGrab && settings.grab);
  // Games would list the clone of a pad that only ever feeds a virtual one, and find it dead.
  const cloned = grabbing.filter(
    ({ settings }) => settings.outputPad === 0 || !deviceKinds(device).includes('gamepad'),
  );
  const asKeys = cloned.flatMap((profile) => ownOutputs(profile, layout)).filter((code) => !axisControl(layout, code));
  const clone = cloned.length === 0 ? null : cloneOf(device, asKeys);
  const needsSharedGamepad = profiles.some((profile) => {
    const own = grabbing.includes(profile) ? clone : null;
    const targets = profile.settings.outputPad === 0 ? profile.axes.flatMap(({ to }) => to) : [];
    return (
      ownOutputs(profile, layout).some((code) => C.isGamepadButton(code) && destinationOf(code, own) === 'gamepad') ||
      targets.some((target) => !takesTarget(own, target))
    );
  });
  return { clone, needsSharedGamepad };
}

/** Whether a clone has what a line of [axes] drives. If not, the shared gamepad gets it. */
export function takesTarget(clone: DeviceInfo | null, { type, code }: AxisName): boolean {
  if (clone === null) return false;
  return type === 'absolute' ? findAxis(clone, code) !== undefined : destinationOf(code, clone) === 'clone';
}

/** Which device can send a binding's output, given the clone if its source is grabbed. Undefined if none can. */
export function destinationOf(code: number, clone: DeviceInfo | null): 'clone' | 'gamepad' | 'shared' | undefined {
  if (clone?.keys.includes(code)) return 'clone';
  if (C.isGamepadButton(code)) {
    const layout = clone && padLayout(clone, false);
    return layout && (layout.places.has(code) || axisControl(layout, code)) ? 'clone' : 'gamepad';
  }
  return code >= C.KEY_COUNT || SHARED_DEVICES.some(({ keys }) => keys.includes(code)) ? 'shared' : undefined;
}

/** Those that go to no virtual pad. A binding of a place that the device lacks never fires, and so needs nothing. */
function ownOutputs(profile: Profile, { places }: PadLayout): number[] {
  return allBindings(profile)
    .filter(({ controls }) => controls.every((control) => !C.isPadPlace(control) || places.has(control)))
    .flatMap(({ action }) => outputsOf(action))
    .filter((code) => profile.settings.outputPad === 0 || !C.isGamepadButton(code));
}
