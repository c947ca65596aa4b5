import * as C from '../codes.js';
import { axisRange, describeDevice, type AxisRange } from '../device.js';

const stick = (code: number): AxisRange => axisRange(code, -32768, 32767, { fuzz: 16, flat: 128 });
/** FF_RUMBLE, then what the kernel adds to any pad that rumbles: FF_PERIODIC with three waveforms, and FF_GAIN. */
const EFFECTS = [C.FF_RUMBLE, 0x51, 0x58, 0x59, 0x5a, C.FF_GAIN];

/** A wired Xbox 360 pad, as the kernel's xpad driver declares it. */
export const XBOX_PAD = describeDevice({
  name: 'Microsoft X-Box 360 pad',
  bus: C.BUS_USB,
  vendor: 0x045e,
  product: 0x028e,
  version: 0x0114,
  keys: [0x130, 0x131, 0x133, 0x134, 0x136, 0x137, 0x13a, 0x13b, 0x13c, 0x13d, 0x13e],
  absolute: [
    stick(C.ABS_X),
    stick(C.ABS_Y),
    axisRange(C.ABS_Z, 0, 255),
    stick(C.ABS_RX),
    stick(C.ABS_RY),
    axisRange(C.ABS_RZ, 0, 255),
    axisRange(C.ABS_HAT0X, -1, 1),
    axisRange(C.ABS_HAT0Y, -1, 1),
  ],
  effects: EFFECTS,
  maxEffects: 16,
});
