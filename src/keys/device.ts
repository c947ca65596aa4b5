import * as C from './codes.js';

export interface AxisRange {
  code: number;
  min: number;
  max: number;
  /** Where the axis stood when the device was read. */
  value: number;
  fuzz: number;
  flat: number;
  resolution: number;
}

/** Where a pad reports one of its controls. */
export interface PadSource {
  type: 'key' | 'axis';
  code: number;
  /** -1 or 1 if it takes only the axis's lower or upper half. */
  half: number;
  isInverted: boolean;
}

/** Which code is which control on one pad. */
export interface PadMap {
  name: string;
  /** Where it was found, in words for the user. */
  origin: string;
  /** By the field names of SDL's mappings: `a`, `leftx`, `dpup`. */
  sources: Record<string, PadSource | undefined>;
}

/** What a device says about itself: its identity and the codes that it can send or receive. */
export interface DeviceInfo {
  name: string;
  phys: string;
  uniq: string;
  bus: number;
  vendor: number;
  product: number;
  version: number;
  properties: number[];
  keys: number[];
  relative: number[];
  absolute: AxisRange[];
  misc: number[];
  switches: number[];
  leds: number[];
  /** Force-feedback effect types, and how many effects fit at once. */
  effects: number[];
  maxEffects: number;
  /** Whether the kernel repeats held keys. */
  repeats: boolean;
  /** A program made it, through uinput. */
  isVirtual?: boolean;
  /** Set once the pad has been looked up and found. Without it, its layout is guessed. */
  padMap?: PadMap;
}

/** What is down, lit or deflected on a device at one moment. */
export interface DeviceState {
  keys: number[];
  switches: number[];
  leds: number[];
  /** The axes that belong to no touch slot, and ABS_MT_SLOT itself. */
  axes: { code: number; value: number }[];
  /** For each touch slot, every multi-touch axis. */
  slots: { code: number; value: number }[][];
}

export type DeviceKind = 'keyboard' | 'mouse' | 'gamepad' | 'tablet' | 'touchpad' | 'touchscreen' | 'sensor' | 'other';

export function describeDevice(parts: Partial<DeviceInfo> & { name: string }): DeviceInfo {
  return {
    phys: '',
    uniq: '',
    bus: C.BUS_VIRTUAL,
    vendor: 0,
    product: 0,
    version: 0,
    properties: [],
    keys: [],
    relative: [],
    absolute: [],
    misc: [],
    switches: [],
    leds: [],
    effects: [],
    maxEffects: 0,
    repeats: false,
    ...parts,
  };
}

export function axisRange(code: number, min: number, max: number, rest: Partial<AxisRange> = {}): AxisRange {
  return { code, min, max, value: 0, fuzz: 0, flat: 0, resolution: 0, ...rest };
}

export function findAxis(device: DeviceInfo, code: number): AxisRange | undefined {
  return device.absolute.find((axis) => axis.code === code);
}

/** Vendor and product as lsusb shows them: `054c:09cc`. */
export function deviceId(device: DeviceInfo): string {
  return [device.vendor, device.product].map((part) => part.toString(16).padStart(4, '0')).join(':');
}

/** Every kind that a node is, the most telling first: one node can be both a keyboard and a mouse. */
export function deviceKinds(device: DeviceInfo): DeviceKind[] {
  const keys = new Set(device.keys);
  const hasPosition = findAxis(device, C.ABS_X) !== undefined && findAxis(device, C.ABS_Y) !== undefined;
  const isDirect = device.properties.includes(C.INPUT_PROP_DIRECT);
  const moves = device.relative.includes(C.REL_X) && device.relative.includes(C.REL_Y);
  const hasWheel = findAxis(device, C.ABS_WHEEL) !== undefined || device.relative.includes(C.REL_WHEEL);

  if (device.properties.includes(C.INPUT_PROP_ACCELEROMETER) || (hasPosition && keys.size === 0)) return ['sensor'];
  if (hasPosition && (keys.has(C.BTN_STYLUS) || keys.has(C.BTN_TOOL_PEN))) return ['tablet'];
  if (hasPosition && keys.has(C.BTN_TOOL_FINGER) && !isDirect) return ['touchpad'];
  if (hasPosition && (keys.has(C.BTN_TOUCH) || isDirect) && !keys.has(C.BTN_LEFT)) return ['touchscreen'];

  if (!moves && hasWholePad(device)) return ['gamepad'];
  const kinds: DeviceKind[] = [];
  if (C.codesBetween(C.KEY_ESC, C.KEY_S).every((code) => keys.has(code))) kinds.push('keyboard');
  if (keys.has(C.BTN_LEFT) && (moves || hasPosition)) kinds.push('mouse');
  // Many keyboards and mice declare joystick buttons or axes that they do not have.
  if (kinds.length > 0) return kinds;
  if (moves) return ['other'];
  // A tablet's buttons run on into a pad's codes once the first ten are used.
  if (keys.has(C.BTN_0) && keys.has(C.BTN_0 + 1) && hasWheel && findAxis(device, C.ABS_HAT0X) === undefined)
    return ['tablet'];
  return [hasPadButtons(device) ? 'gamepad' : 'other'];
}

/** Some pads declare a keyboard too. A keyboard's phantom axes differ from theirs by running on past the first hat. */
function hasWholePad({ keys, absolute }: DeviceInfo): boolean {
  const axes = absolute.map(({ code }) => code).filter((code) => code !== C.ABS_MISC);
  return (
    keys.includes(C.BTN_SOUTH) &&
    [C.ABS_X, C.ABS_Y, C.ABS_Z, C.ABS_RZ, C.ABS_HAT0X].every((code) => axes.includes(code)) &&
    axes.every((code) => code <= C.ABS_HAT0Y)
  );
}

/** A stray button among media keys makes no pad. */
function hasPadButtons({ keys }: DeviceInfo): boolean {
  const isFirst = (code: number): boolean => code === C.BTN_SOUTH || code === C.BTN_TRIGGER;
  return keys.some(isFirst) || keys.filter(C.isGamepadButton).length > keys.filter(C.isKeyboardKey).length;
}

/** Whether the device can send this event. The kernel silently drops any that it cannot. */
export function declares(device: DeviceInfo, type: number, code: number): boolean {
  switch (type) {
    case C.EV_SYN:
      return true;
    case C.EV_KEY:
      return device.keys.includes(code);
    case C.EV_REL:
      return device.relative.includes(code);
    case C.EV_ABS:
      return findAxis(device, code) !== undefined;
    case C.EV_MSC:
      return device.misc.includes(code);
    case C.EV_SW:
      return device.switches.includes(code);
    default:
      return false;
  }
}
