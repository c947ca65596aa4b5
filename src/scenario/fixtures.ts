// Devices for scenarios and tests, written from the kernel drivers' documentation and source.
// They are not recordings of hardware.
import * as C from '../keys/codes.js';
import { axisRange, describeDevice, type AxisRange, type DeviceInfo } from '../keys/device.js';
import { keyCode } from '../keys/names.js';

function keys(names: string): number[] {
  return names
    .split(' ')
    .map((name) => keyCode(name) as number)
    .sort((a, b) => a - b);
}

function stick(x: number, y: number, min: number, max: number): AxisRange[] {
  return [x, y].map((code) => axisRange(code, min, max, { value: Math.ceil((min + max) / 2) || 0 }));
}

const hat = [axisRange(C.ABS_HAT0X, -1, 1), axisRange(C.ABS_HAT0Y, -1, 1)];
const padButtons =
  'BTN_SOUTH BTN_EAST BTN_NORTH BTN_WEST BTN_TL BTN_TR BTN_SELECT BTN_START BTN_MODE BTN_THUMBL BTN_THUMBR';
const rumble = { effects: [C.FF_RUMBLE, C.FF_GAIN], maxEffects: 16 };
const keyboard = {
  keys: [...C.codesBetween(1, 127), ...C.codesBetween(163, 166), ...C.codesBetween(183, 194)],
  misc: [C.MSC_SCAN],
  leds: [0, 1, 2],
  repeats: true,
};
const pen = {
  bus: C.BUS_USB,
  properties: [C.INPUT_PROP_POINTER],
  keys: keys('BTN_TOOL_PEN BTN_TOOL_RUBBER BTN_TOUCH BTN_STYLUS BTN_STYLUS2'),
  absolute: [
    axisRange(C.ABS_X, 0, 44704, { resolution: 200 }),
    axisRange(C.ABS_Y, 0, 27940, { resolution: 200 }),
    axisRange(C.ABS_PRESSURE, 0, 2047),
  ],
};

export const FIXTURES: Readonly<Record<string, DeviceInfo>> = {
  keyboard: describeDevice({ name: 'USB Keyboard', bus: C.BUS_USB, vendor: 0x1209, product: 0x0001, ...keyboard }),
  'laptop-keyboard': describeDevice({
    name: 'AT Translated Set 2 keyboard',
    bus: C.BUS_I8042,
    vendor: 1,
    product: 1,
    ...keyboard,
  }),
  mouse: describeDevice({
    name: 'USB Optical Mouse',
    bus: C.BUS_USB,
    vendor: 0x1209,
    product: 0x0002,
    misc: [C.MSC_SCAN],
    keys: keys('BTN_LEFT BTN_RIGHT BTN_MIDDLE BTN_SIDE BTN_EXTRA'),
    relative: [C.REL_X, C.REL_Y, C.REL_HWHEEL, C.REL_WHEEL, C.REL_WHEEL_HI_RES, C.REL_HWHEEL_HI_RES],
  }),
  dualshock4: describeDevice({
    name: 'Sony Interactive Entertainment Wireless Controller',
    bus: C.BUS_USB,
    vendor: 0x054c,
    product: 0x09cc,
    ...rumble,
    keys: keys(`${padButtons} BTN_TL2 BTN_TR2`),
    absolute: [
      ...stick(C.ABS_X, C.ABS_Y, 0, 255),
      axisRange(C.ABS_Z, 0, 255),
      ...stick(C.ABS_RX, C.ABS_RY, 0, 255),
      axisRange(C.ABS_RZ, 0, 255),
      ...hat,
    ],
  }),
  xbox: describeDevice({
    name: 'Microsoft X-Box 360 pad',
    bus: C.BUS_USB,
    vendor: 0x045e,
    product: 0x028e,
    ...rumble,
    keys: keys(padButtons),
    absolute: [
      ...stick(C.ABS_X, C.ABS_Y, -32768, 32767),
      axisRange(C.ABS_Z, 0, 255),
      ...stick(C.ABS_RX, C.ABS_RY, -32768, 32767),
      axisRange(C.ABS_RZ, 0, 255),
      ...hat,
    ],
  }),
  'xbox-bluetooth': describeDevice({
    name: 'Xbox Wireless Controller',
    bus: C.BUS_BLUETOOTH,
    vendor: 0x045e,
    product: 0x0b22,
    ...rumble,
    keys: keys(padButtons),
    misc: [C.MSC_SCAN],
    absolute: [
      ...stick(C.ABS_X, C.ABS_Y, 0, 65535),
      ...stick(C.ABS_Z, C.ABS_RZ, 0, 65535),
      axisRange(C.ABS_GAS, 0, 1023),
      axisRange(C.ABS_BRAKE, 0, 1023),
      ...hat,
    ],
  }),
  joycon: describeDevice({
    name: 'Nintendo Switch Left Joy-Con',
    bus: C.BUS_BLUETOOTH,
    vendor: 0x057e,
    product: 0x2006,
    ...rumble,
    keys: keys(
      'BTN_Z BTN_TL BTN_TR BTN_TL2 BTN_TR2 BTN_SELECT BTN_THUMBL BTN_DPAD_UP BTN_DPAD_DOWN BTN_DPAD_LEFT BTN_DPAD_RIGHT',
    ),
    absolute: stick(C.ABS_X, C.ABS_Y, -32767, 32767),
  }),
  stadia: describeDevice({
    name: 'Google LLC Stadia Controller rev. A',
    bus: C.BUS_USB,
    vendor: 0x18d1,
    product: 0x9400,
    ...rumble,
    keys: keys(`${padButtons} BTN_TRIGGER_HAPPY1 BTN_TRIGGER_HAPPY2 BTN_TRIGGER_HAPPY3 BTN_TRIGGER_HAPPY4`),
    misc: [C.MSC_SCAN],
    absolute: [
      ...stick(C.ABS_X, C.ABS_Y, 1, 255),
      ...stick(C.ABS_Z, C.ABS_RZ, 1, 255),
      axisRange(C.ABS_GAS, 0, 255),
      axisRange(C.ABS_BRAKE, 0, 255),
      ...hat,
    ],
  }),
  pedals: describeDevice({
    name: 'USB Rudder Pedals',
    bus: C.BUS_USB,
    vendor: 0x1209,
    product: 0x0003,
    keys: keys('BTN_TRIGGER BTN_THUMB'),
    absolute: [axisRange(C.ABS_RX, 0, 1023), axisRange(C.ABS_RY, -32768, 32767)],
  }),
  pen: describeDevice({ name: 'Wacom Intuos5 M Pen', vendor: 0x056a, product: 0x002a, misc: [C.MSC_SERIAL], ...pen }),
  'plain-pen': describeDevice({ name: 'USB Pen Tablet', vendor: 0x1209, product: 0x0004, ...pen }),
  'tablet-pad': describeDevice({
    name: 'Wacom Intuos5 M Pad',
    bus: C.BUS_USB,
    vendor: 0x056a,
    product: 0x002a,
    keys: keys('BTN_0 BTN_1 BTN_2 BTN_3 BTN_4 BTN_5 BTN_6 BTN_7 BTN_8 BTN_STYLUS'),
    absolute: [
      axisRange(C.ABS_X, 0, 1),
      axisRange(C.ABS_Y, 0, 1),
      axisRange(C.ABS_WHEEL, 0, 71),
      axisRange(C.ABS_MISC, 0, 0),
    ],
  }),
  touchpad: describeDevice({
    name: 'SynPS/2 Synaptics TouchPad',
    bus: C.BUS_I8042,
    vendor: 2,
    product: 7,
    properties: [C.INPUT_PROP_POINTER, C.INPUT_PROP_BUTTONPAD],
    keys: keys('BTN_LEFT BTN_TOOL_FINGER BTN_TOUCH BTN_TOOL_DOUBLETAP BTN_TOOL_TRIPLETAP'),
    absolute: [
      axisRange(C.ABS_X, 0, 4000, { resolution: 40 }),
      axisRange(C.ABS_Y, 0, 2400, { resolution: 40 }),
      axisRange(C.ABS_MT_SLOT, 0, 4),
      axisRange(0x35, 0, 4000, { resolution: 40 }),
      axisRange(0x36, 0, 2400, { resolution: 40 }),
      axisRange(C.ABS_MT_TRACKING_ID, 0, 65535),
    ],
  }),
  switches: describeDevice({ name: 'Lid Switch', bus: 0x19, product: 5, switches: [0, 1] }),
};
