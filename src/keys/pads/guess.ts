// What a pad that no row describes is likely to be. Only what it declares counts: its axes read 0 until its first report.
import * as C from '../codes.js';
import { findAxis, type DeviceInfo, type PadMap } from '../device.js';
import { axisSource, isHat, keySource } from './pad-row.js';

type Sources = PadMap['sources'];

const SONY = 0x054c;
const NINTENDO = 0x057e;
const VALVE = 0x28de;
const STEAM_VIRTUAL_PAD = 0x11ff;
/** CH Products, Fanatec, Leo Bodnar, VKB, Heusinkveld, Virpil, Moza and WinWing make no console pads. */
const SIMULATOR_VENDORS = [0x068e, 0x0eb7, 0x1dd2, 0x231d, 0x30b7, 0x3344, 0x346e, 0x4098];
const SIMULATOR_NAMES =
  /wheel|racing|driving|pedal|handbrake|shifter|flight|hotas|throttle|rudder|yoke|guitar|drum|dance/i;
/** Keyboards, mice and mainboard lights often declare a joystick that they do not have. */
const OTHER_NAMES = /keyboard|mouse|(consumer|system) control|\b(led|rgb|light)\b/i;
const PAD_NAMES = /(game|joy|rumble) ?pad/i;
const FF_SPRING = 0x53;

// The fields of a pad's buttons, from its first code on. A dash skips one.
const XBOX_CODES =
  'a b - x y - leftshoulder rightshoulder lefttrigger righttrigger back start guide leftstick rightstick';
const KERNEL_CODES = XBOX_CODES.replace('x y', 'y x');
const PLAIN_ORDER = 'a b x y leftshoulder rightshoulder lefttrigger righttrigger back start leftstick rightstick guide';
const PLAYSTATION_ORDER = PLAIN_ORDER.replace('a b x y', 'x a b y');
const XBOX_ORDER = PLAIN_ORDER.replace(' lefttrigger righttrigger', '');
const DPAD = 'dpup dpdown dpleft dpright';
/** The kernel's BTN_GRIP* codes, and those that xpad used before them. */
const PADDLES: [first: number, fields: string][] = [
  [0x2c4, 'paddle1 paddle3 paddle2 paddle4'],
  [0x224, 'paddle2 paddle1 paddle4 paddle3'],
];

/** With no driver of its own, a pad's buttons take one code after another, and the codes' names mean nothing. */
export function isNumbered({ keys }: DeviceInfo): boolean {
  return [C.BTN_TRIGGER, C.BTN_SOUTH].some((first) =>
    C.codesBetween(first, first + 3).every((code) => keys.includes(code)),
  );
}

/** Some wheels declare exactly what a pad does, and some borrow a pad's id, so the name has to count. */
export function isSimulatorGear({ name, vendor, effects }: DeviceInfo): boolean {
  return SIMULATOR_NAMES.test(name) || SIMULATOR_VENDORS.includes(vendor) || effects.includes(FF_SPRING);
}

/** A pad with sticks that spring back, unlike a wheel, pedals or a flight stick, whose axes rest anywhere. */
export function isConsolePad(device: DeviceInfo): boolean {
  const { name, keys, absolute } = device;
  if (device.padMap !== undefined) return true;
  if (isSimulatorGear(device)) return false;
  if (keys.includes(C.BTN_DPAD_UP) || (PAD_NAMES.test(name) && has(device, C.ABS_X, C.ABS_Y))) return true;
  if (OTHER_NAMES.test(name) || absolute.some(({ code }) => code >= C.ABS_THROTTLE && code <= C.ABS_WHEEL))
    return false;
  if (keys.includes(C.BTN_SOUTH) && !keys.includes(C.BTN_TRIGGER))
    return absolute.some(({ code }) => code <= C.ABS_HAT3Y);
  const count = keys.filter(C.isGamepadButton).length;
  const hasTwoSticks = has(device, C.ABS_Z, C.ABS_RZ) || has(device, C.ABS_RX, C.ABS_RY);
  const isLikePad = hasTwoSticks && has(device, C.ABS_HAT0X) && count >= 10 && count <= 18;
  return has(device, C.ABS_X, C.ABS_Y) && isNumbered(device) && (isLikePad || /controller/i.test(name));
}

/** Steam and other programs make pads of their own, out of a real one or a stream. */
export function isVirtualPad({ isVirtual, bus, vendor, product }: DeviceInfo): boolean {
  return (
    isVirtual === true || (bus === C.BUS_VIRTUAL && vendor !== 0) || (vendor === VALVE && product === STEAM_VIRTUAL_PAD)
  );
}

export function guessSources(device: DeviceInfo): Sources {
  const order = numberedOrder(device);
  return { ...guessButtons(device, order), ...guessAxes(device, order) };
}

/** Undefined if the codes mean what their names say, as they also do on pads that are made for Android. */
function numberedOrder(device: DeviceInfo): string | undefined {
  if (!isNumbered(device)) return undefined;
  const count = device.keys.filter((code) => code >= C.BTN_TRIGGER && code < C.BTN_TOOL_PEN).length;
  if (!device.keys.includes(C.BTN_TRIGGER) && count >= 15 && !(has(device, C.ABS_RX) && device.vendor === SONY))
    return undefined;
  if (count >= 13 && count <= 15) return PLAYSTATION_ORDER;
  const hasAnalogTriggers = has(device, C.ABS_Z, C.ABS_RX, C.ABS_RY, C.ABS_RZ);
  return count < 10 || (count < 12 && hasAnalogTriggers) ? XBOX_ORDER : PLAIN_ORDER;
}

function guessButtons(device: DeviceInfo, order: string | undefined): Sources {
  const { keys, vendor } = device;
  const run = (first: number, fields: string): Sources =>
    Object.fromEntries(
      fields
        .split(' ')
        .flatMap((field, at) => (field !== '-' && keys.includes(first + at) ? [[field, keySource(first + at)]] : [])),
    );
  const dpad = run(C.BTN_DPAD_UP, DPAD);
  const first = keys.includes(C.BTN_TRIGGER) ? C.BTN_TRIGGER : C.BTN_SOUTH;
  if (order !== undefined || (first === C.BTN_TRIGGER && !keys.includes(C.BTN_SOUTH)))
    return { ...run(first, order ?? PLAIN_ORDER), ...dpad };
  // 0x133 is the top button by the kernel's rules, but the left one to xpad and to those who copy it.
  const followsKernel =
    vendor === SONY || vendor === NINTENDO || (keys.includes(C.BTN_TL2) && !isNumbered(device) && vendor !== VALVE);
  return {
    ...run(C.BTN_SOUTH, followsKernel ? KERNEL_CODES : XBOX_CODES),
    ...(has(device, C.ABS_HAT0X) || has(device, C.ABS_GAS)
      ? {}
      : run(C.BTN_TRIGGER_HAPPY1, 'dpleft dpright dpup dpdown')),
    ...Object.fromEntries(PADDLES.flatMap(([code, fields]) => Object.entries(run(code, fields)))),
    ...dpad,
  };
}

function guessAxes(device: DeviceInfo, order: string | undefined): Sources {
  const pair = (...codes: number[]): number[] | undefined => (has(device, ...codes) ? codes : undefined);
  const rotation = pair(C.ABS_RX, C.ABS_RY);
  const z = pair(C.ABS_Z, C.ABS_RZ);
  const pedals = pair(C.ABS_BRAKE, C.ABS_GAS);
  const isConsole = isConsolePad(device);
  const zIsStick =
    z !== undefined &&
    (rotation === undefined
      ? isConsole || pedals !== undefined
      : isConsole && isNumbered(device) && order !== XBOX_ORDER);
  const onHat = device.keys.includes(C.BTN_DPAD_UP) ? pair(C.ABS_HAT2Y, C.ABS_HAT2X) : undefined;
  // Sony's layout is the one that is known to have triggers on RX and RY. Elsewhere they may be idle, and centred.
  const triggers = zIsStick ? (pedals ?? (order === PLAYSTATION_ORDER ? rotation : undefined)) : (z ?? pedals ?? onHat);

  const sources: Sources = {};
  const assign = (fields: string[], codes: number[] | undefined): void =>
    codes?.forEach((code, at) => (sources[fields[at]] = axisSource(code)));
  assign(['leftx', 'lefty'], pair(C.ABS_X, C.ABS_Y));
  assign(['rightx', 'righty'], zIsStick ? z : rotation);
  assign(['lefttrigger', 'righttrigger'], triggers);
  DPAD.split(' ').forEach((field, way) => {
    const axis = findAxis(device, way < 2 ? C.ABS_HAT0Y : C.ABS_HAT0X);
    if (axis !== undefined && isHat(device, axis)) sources[field] = axisSource(axis.code, way % 2 === 0 ? -1 : 1);
  });
  return sources;
}

function has(device: DeviceInfo, ...axes: number[]): boolean {
  return axes.every((code) => findAxis(device, code) !== undefined);
}
