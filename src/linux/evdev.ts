// The ioctls of /dev/input/eventN.
import { constants } from 'node:fs';
import * as C from '../keys/codes.js';
import { findAxis, type AxisRange, type DeviceInfo, type DeviceState } from '../keys/device.js';
import { EFFECT_BYTES, EFFECT_ID_OFFSET, ioctl, ioctlInBackground, requestsOf, textIn } from './ioctl.js';
import { addressOf, checked, closingOnError, errno, ERRNO, openFd, systemError, type SystemError } from './libc.js';
import { CLOCK_MONOTONIC } from './poll.js';

export { isUinputNode, listNodes, readInfoFromSysfs } from './sysfs.js';

const BITMAP_BYTES = C.KEY_COUNT / 8;
const TEXT_BYTES = 1024;
const ABS_MT_LAST = 0x3d;

const request = requestsOf('E');
const EVIOCGVERSION = request('read', 0x01, 4);
const EVIOCGID = request('read', 0x02, 8);
const EVIOCGNAME = request('read', 0x06, TEXT_BYTES);
const EVIOCGPHYS = request('read', 0x07, TEXT_BYTES);
const EVIOCGUNIQ = request('read', 0x08, TEXT_BYTES);
const EVIOCGPROP = request('read', 0x09, BITMAP_BYTES);
const EVIOCGMTSLOTS = (bytes: number): number => request('read', 0x0a, bytes);
const EVIOCGKEY = request('read', 0x18, BITMAP_BYTES);
const EVIOCGLED = request('read', 0x19, BITMAP_BYTES);
const EVIOCGSW = request('read', 0x1b, BITMAP_BYTES);
const EVIOCGBIT = (type: number): number => request('read', 0x20 + type, BITMAP_BYTES);
const EVIOCGABS = (code: number): number => request('read', 0x40 + code, 24);
const EVIOCSFF = request('write', 0x80, EFFECT_BYTES);
const EVIOCRMFF = request('write', 0x81, 4);
const EVIOCGEFFECTS = request('read', 0x84, 4);
const EVIOCGRAB = request('write', 0x90, 4);
const EVIOCSMASK = request('write', 0x93, 16);
const EVIOCSCLOCKID = request('write', 0xa0, 4);

/** Opens a node for reading, and for LEDs and rumble too where that is allowed. Its events carry `monotonicMs()` times. */
export function openNode(path: string): number {
  let fd: number;
  try {
    fd = openFd(path, constants.O_RDWR);
  } catch (error) {
    if (!['EACCES', 'EPERM', 'EROFS'].includes((error as SystemError).code)) throw error;
    fd = openFd(path, constants.O_RDONLY);
  }
  closingOnError(fd, () =>
    checked(ioctl(fd, EVIOCSCLOCKID, Int32Array.of(CLOCK_MONOTONIC)), `set the clock of ${path}`),
  );
  return fd;
}

function query<Answer extends NodeJS.ArrayBufferView>(fd: number, question: number, answer: Answer): Answer {
  checked(ioctl(fd, question, answer), 'query an input device');
  return answer;
}

function readCodes(fd: number, question: number): number[] {
  const bitmap = query(fd, question, Buffer.alloc(BITMAP_BYTES));
  const codes: number[] = [];
  for (let byte = 0; byte < BITMAP_BYTES; byte++) {
    for (let bits = bitmap[byte], code = byte * 8; bits !== 0; bits >>= 1, code++) if (bits & 1) codes.push(code);
  }
  return codes;
}

function readText(fd: number, question: number): string {
  const text = Buffer.alloc(TEXT_BYTES);
  // ENOENT: the driver has set none.
  if (ioctl(fd, question, text) < 0 && errno() !== ERRNO.ENOENT) throw systemError('query an input device');
  return textIn(text);
}

export function readAxis(fd: number, code: number): AxisRange {
  const [value, min, max, fuzz, flat, resolution] = query(fd, EVIOCGABS(code), new Int32Array(6));
  return { code, min, max, value, fuzz, flat, resolution };
}

export function readInfo(fd: number): DeviceInfo {
  const [bus, vendor, product, version] = query(fd, EVIOCGID, new Uint16Array(4));
  const codes = (type: number): number[] => readCodes(fd, EVIOCGBIT(type));
  return {
    name: readText(fd, EVIOCGNAME),
    phys: readText(fd, EVIOCGPHYS),
    uniq: readText(fd, EVIOCGUNIQ),
    bus,
    vendor,
    product,
    version,
    properties: readCodes(fd, EVIOCGPROP),
    keys: codes(C.EV_KEY),
    relative: codes(C.EV_REL),
    absolute: codes(C.EV_ABS).map((code) => readAxis(fd, code)),
    misc: codes(C.EV_MSC),
    switches: codes(C.EV_SW),
    leds: codes(C.EV_LED),
    effects: codes(C.EV_FF),
    maxEffects: query(fd, EVIOCGEFFECTS, new Int32Array(1))[0],
    repeats: codes(C.EV_SYN).includes(C.EV_REP),
  };
}

const isSlotAxis = (code: number): boolean => code > C.ABS_MT_SLOT && code <= ABS_MT_LAST;

function readSlots(fd: number, info: DeviceInfo): DeviceState['slots'] {
  const count = Math.min((findAxis(info, C.ABS_MT_SLOT)?.max ?? -1) + 1, 1024);
  if (count <= 0) return [];
  const slots: DeviceState['slots'] = Array.from({ length: count }, () => []);
  for (const { code } of info.absolute.filter((axis) => isSlotAxis(axis.code))) {
    const values = new Int32Array(1 + count);
    values[0] = code;
    if (ioctl(fd, EVIOCGMTSLOTS(values.byteLength), values) < 0) {
      // A HID device with very many axes spills into the multi-touch codes without having slots.
      if (errno() === ERRNO.EINVAL) return [];
      throw systemError('read touch slots');
    }
    slots.forEach((slot, index) => slot.push({ code, value: values[1 + index] }));
  }
  return slots;
}

/** The kernel also takes the key, switch and LED events that this descriptor has not read yet out of its queue. */
export function readState(fd: number, info: DeviceInfo): DeviceState {
  return {
    keys: readCodes(fd, EVIOCGKEY),
    switches: readSwitches(fd),
    leds: readCodes(fd, EVIOCGLED),
    axes: info.absolute
      .filter(({ code }) => !isSlotAxis(code))
      .map(({ code }) => ({ code, value: readAxis(fd, code).value })),
    slots: readSlots(fd, info),
  };
}

/** The switches that are on. Those of their events that this descriptor has not read yet are dropped. */
export function readSwitches(fd: number): number[] {
  return readCodes(fd, EVIOCGSW);
}

/** False when the device is grabbed already, even by this descriptor. Letting go succeeds with no grab, and with no device. */
export function setGrab(fd: number, on: boolean): boolean {
  if (ioctl(fd, EVIOCGRAB, on ? 1 : 0) === 0) return true;
  const error = errno();
  if (error === ERRNO.EBUSY) return false;
  if (!on && (error === ERRNO.EINVAL || error === ERRNO.ENODEV)) return true;
  throw systemError(on ? 'grab a device' : 'release a device');
}

/** The kernel has no way to ask but to try, so the device is grabbed for an instant. */
export function isGrabbedByAnother(fd: number): boolean {
  return !(setGrab(fd, true) && setGrab(fd, false));
}

/** From now on the kernel gives this descriptor these keys and nothing else. */
export function readOnlyKeys(fd: number, keys: readonly number[]): void {
  // The mask of EV_SYN chooses among the event types.
  for (const [type, codes] of [
    [C.EV_SYN, [C.EV_KEY]],
    [C.EV_KEY, keys],
  ] as const) {
    // struct input_mask, followed by the bitmap that it points to.
    const memory = new ArrayBuffer(16 + BITMAP_BYTES);
    const mask = Buffer.from(memory);
    mask.writeUInt32LE(type, 0);
    mask.writeUInt32LE(BITMAP_BYTES, 4);
    mask.writeBigUInt64LE(addressOf(memory) + 16n, 8);
    for (const code of codes) mask[16 + (code >> 3)] |= 1 << (code & 7);
    checked(ioctl(fd, EVIOCSMASK, mask), 'mask a device');
  }
}

/** False once the device is unplugged, even if another has taken its node's name. */
export function isAlive(fd: number): boolean {
  return ioctl(fd, EVIOCGVERSION, new Int32Array(1)) === 0;
}

/** Uploads a struct ff_effect as a new effect (id -1) or over an old one, and returns its id on this device. */
export async function uploadEffect(fd: number, effect: Buffer, id: number): Promise<number> {
  const own = Buffer.from(new ArrayBuffer(EFFECT_BYTES));
  effect.copy(own);
  own.writeInt16LE(id, EFFECT_ID_OFFSET);
  await ioctlInBackground(fd, EVIOCSFF, own, 'upload a force-feedback effect');
  return own.readInt16LE(EFFECT_ID_OFFSET);
}

export function eraseEffect(fd: number, id: number): Promise<void> {
  return ioctlInBackground(fd, EVIOCRMFF, BigInt(id), 'erase a force-feedback effect');
}
