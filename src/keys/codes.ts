// The kernel's input codes that the program itself refers to. names.ts has the full vocabulary.

export const EV_SYN = 0x00;
export const EV_KEY = 0x01;
export const EV_REL = 0x02;
export const EV_ABS = 0x03;
export const EV_MSC = 0x04;
export const EV_SW = 0x05;
export const EV_LED = 0x11;
export const EV_REP = 0x14;
export const EV_FF = 0x15;

export const SYN_REPORT = 0;
export const SYN_DROPPED = 3;
export const MSC_SERIAL = 0;
export const MSC_SCAN = 4;
export const MSC_TIMESTAMP = 5;
export const SW_RFKILL_ALL = 3;
export const LED_CAPSL = 1;
export const FF_RUMBLE = 0x50;
export const FF_GAIN = 0x60;

export const BUS_USB = 0x03;
export const BUS_BLUETOOTH = 0x05;
export const BUS_VIRTUAL = 0x06;
export const BUS_I8042 = 0x11;

export const INPUT_PROP_POINTER = 0;
export const INPUT_PROP_DIRECT = 1;
export const INPUT_PROP_BUTTONPAD = 2;
export const INPUT_PROP_ACCELEROMETER = 6;

export const KEY_ESC = 1;
export const KEY_BACKSPACE = 14;
export const KEY_ENTER = 28;
export const PANIC_CHORD = [KEY_BACKSPACE, KEY_ESC, KEY_ENTER];
export const KEY_LEFTCTRL = 29;
export const KEY_S = 31;
export const KEY_LEFTSHIFT = 42;
export const KEY_RIGHTSHIFT = 54;
export const KEY_LEFTALT = 56;
export const KEY_SPACE = 57;
export const KEY_CAPSLOCK = 58;
export const KEY_RIGHTCTRL = 97;
export const KEY_RIGHTALT = 100;
export const KEY_LEFTMETA = 125;
export const KEY_RIGHTMETA = 126;
export const KEY_COMPOSE = 127;
export const KEY_UNKNOWN = 240;
export const KEY_MAX = 0x2ff;
export const KEY_COUNT = KEY_MAX + 1;

export const BTN_0 = 0x100;
export const BTN_LEFT = 0x110;
export const BTN_TASK = 0x117;
export const BTN_TRIGGER = 0x120;
export const BTN_SOUTH = 0x130;
export const BTN_C = 0x132;
export const BTN_Z = 0x135;
export const BTN_TL2 = 0x138;
export const BTN_TR2 = 0x139;
export const BTN_TOOL_PEN = 0x140;
export const BTN_TOOL_FINGER = 0x145;
export const BTN_TOUCH = 0x14a;
export const BTN_STYLUS = 0x14b;
export const BTN_DPAD_UP = 0x220;
export const BTN_DPAD_DOWN = 0x221;
export const BTN_DPAD_LEFT = 0x222;
export const BTN_DPAD_RIGHT = 0x223;
export const BTN_TRIGGER_HAPPY1 = 0x2c0;

export const REL_X = 0x00;
export const REL_Y = 0x01;
export const REL_HWHEEL = 0x06;
export const REL_WHEEL = 0x08;
export const REL_WHEEL_HI_RES = 0x0b;
export const REL_HWHEEL_HI_RES = 0x0c;
/** Hi-res wheel units in one notch. */
export const NOTCH = 120;

export const ABS_X = 0x00;
export const ABS_Y = 0x01;
export const ABS_Z = 0x02;
export const ABS_RX = 0x03;
export const ABS_RY = 0x04;
export const ABS_RZ = 0x05;
export const ABS_THROTTLE = 0x06;
export const ABS_WHEEL = 0x08;
export const ABS_GAS = 0x09;
export const ABS_BRAKE = 0x0a;
export const ABS_HAT0X = 0x10;
export const ABS_HAT0Y = 0x11;
export const ABS_HAT2X = 0x14;
export const ABS_HAT2Y = 0x15;
export const ABS_HAT3Y = 0x17;
export const ABS_PRESSURE = 0x18;
export const ABS_MISC = 0x28;
export const ABS_MT_SLOT = 0x2f;
export const ABS_MT_POSITION_X = 0x35;
export const ABS_MT_POSITION_Y = 0x36;
export const ABS_MT_TRACKING_ID = 0x39;
export const ABS_COUNT = 0x40;

// Controls that are not kernel keys are numbered after them, so that one table serves both.
export const SCROLL_WHEEL_UP = 0x300;
export const SCROLL_WHEEL_DOWN = 0x301;
export const SCROLL_HWHEEL_LEFT = 0x302;
export const SCROLL_HWHEEL_RIGHT = 0x303;
export const ABS_WHEEL_CW = 0x304;
export const ABS_WHEEL_CCW = 0x305;
/** Each stick has four directions in a row: up, down, left, right. */
export const LSTICK_UP = 0x308;
export const RSTICK_UP = 0x30c;
/** A pad's buttons by their place. names.ts lists them all. */
export const PAD_SOUTH = 0x318;
export const PAD_L2 = 0x31e;
export const PAD_R2 = 0x31f;
/** Four in a row, like a stick's directions and the kernel's d-pad. */
export const PAD_UP = 0x325;
export const PAD_PADDLE4 = 0x32c;
/** `ctrl`, `shift`, `alt` and `meta` in a trigger, in the order of SIDES. */
export const EITHER_CTRL = 0x330;
export const FIRST_THRESHOLD = 0x334;
export const CONTROL_COUNT = 0x800;

export function codesBetween(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

// Each key asks several of these questions, so the answers are a table.
const MODIFIER = 1;
const MENU_OPENER = 2;
const MOUSE_BUTTON = 4;
const GAMEPAD_BUTTON = 8;
const CONTACT = 16;
const KEYBOARD_KEY = 32;
const WHEEL = 64;
const MOMENTARY = 128;
const CHARACTER = 256;
const TRAITS = new Uint16Array(CONTROL_COUNT);

const SIDES = [
  [KEY_LEFTCTRL, KEY_RIGHTCTRL],
  [KEY_LEFTSHIFT, KEY_RIGHTSHIFT],
  [KEY_LEFTALT, KEY_RIGHTALT],
  [KEY_LEFTMETA, KEY_RIGHTMETA],
];
const KINDS = new Map(SIDES.flatMap((sides, index) => sides.map((side) => [side, EITHER_CTRL + index])));

function mark(trait: number, codes: number[]): void {
  for (const code of codes) TRAITS[code] |= trait;
}

mark(MODIFIER, [KEY_LEFTCTRL, KEY_RIGHTCTRL, KEY_LEFTSHIFT, KEY_RIGHTSHIFT, ...KINDS.values()]);
mark(MODIFIER | MENU_OPENER, [KEY_LEFTALT, KEY_RIGHTALT, KEY_LEFTMETA, KEY_RIGHTMETA]);
mark(MOUSE_BUTTON, codesBetween(BTN_LEFT, 0x11f));
mark(GAMEPAD_BUTTON, [
  ...codesBetween(0x120, 0x13f),
  ...codesBetween(BTN_DPAD_UP, 0x227),
  ...codesBetween(BTN_TRIGGER_HAPPY1, 0x2e7),
  ...codesBetween(LSTICK_UP, RSTICK_UP + 3),
  ...codesBetween(PAD_SOUTH, PAD_PADDLE4),
]);
mark(CONTACT, [BTN_TOUCH, ...codesBetween(BTN_TOOL_PEN, 0x148), ...codesBetween(0x14d, 0x14f)]);
mark(KEYBOARD_KEY, [
  ...codesBetween(1, BTN_0 - 1),
  ...codesBetween(0x160, KEY_MAX).filter((code) => !isGamepadButton(code)),
]);
// The four rows of the main block, Space, and the extra keys of ISO and Japanese keyboards.
mark(CHARACTER, [...codesBetween(2, 13), ...codesBetween(16, 27), ...codesBetween(30, 41), ...codesBetween(43, 53)]);
mark(CHARACTER, [KEY_SPACE, 86, 89, 124]);
mark(WHEEL, codesBetween(SCROLL_WHEEL_UP, SCROLL_HWHEEL_RIGHT));
mark(MOMENTARY, codesBetween(SCROLL_WHEEL_UP, ABS_WHEEL_CCW));

export function isModifierKey(code: number): boolean {
  return (TRAITS[code] & MODIFIER) !== 0;
}

export function isEitherSide(control: number): boolean {
  return control >= EITHER_CTRL && control < FIRST_THRESHOLD;
}

/** The control that stands for this modifier key and its twin. Any other control stands for itself. */
export function eitherSideOf(control: number): number {
  return KINDS.get(control) ?? control;
}

export function sidesOf(control: number): number[] {
  return isEitherSide(control) ? SIDES[control - EITHER_CTRL] : [control];
}

export function isCharacterKey(code: number): boolean {
  return (TRAITS[code] & CHARACTER) !== 0;
}

/** Alt and Meta: a lone tap of one opens a menu or the overview. */
export function opensMenus(code: number): boolean {
  return (TRAITS[code] & MENU_OPENER) !== 0;
}

export function isMouseButton(code: number): boolean {
  return (TRAITS[code] & MOUSE_BUTTON) !== 0;
}

export function isGamepadButton(code: number): boolean {
  return (TRAITS[code] & GAMEPAD_BUTTON) !== 0;
}

export function isPadPlace(control: number): boolean {
  return control >= PAD_SOUTH && control <= PAD_PADDLE4;
}

/** BTN_TOUCH and BTN_TOOL_*: they describe a contact, and nobody presses them. */
export function isContactCode(code: number): boolean {
  return (TRAITS[code] & CONTACT) !== 0;
}

export function isKeyboardKey(code: number): boolean {
  return (TRAITS[code] & KEYBOARD_KEY) !== 0;
}

export function isWheel(control: number): boolean {
  return (TRAITS[control] & WHEEL) !== 0;
}

/** Wheels and rings only tap: they cannot be held. */
export function isMomentary(control: number): boolean {
  return (TRAITS[control] & MOMENTARY) !== 0;
}
