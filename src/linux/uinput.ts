// The ioctls of /dev/uinput.
import { constants } from 'node:fs';
import * as C from '../keys/codes.js';
import type { AxisRange, DeviceInfo } from '../keys/device.js';
import { EFFECT_BYTES, EFFECT_ID_OFFSET, ioctl, requestsOf, textIn } from './ioctl.js';
import {
  checked,
  closeFd,
  closingOnError,
  ERRNO,
  LONG_BYTES,
  openFd,
  systemError,
  type Pointer,
  type SystemError,
} from './libc.js';
import { nodeOfUinputDevice } from './sysfs.js';

export const UINPUT_PATH = '/dev/uinput';

/** Read from a virtual device when a program uploads or erases an effect. The event's value is the request's id. */
export const EV_UINPUT = 0x101;
export const UI_FF_UPLOAD = 1;
export const UI_FF_ERASE = 2;

const NAME_BYTES = 80;
const PHYS_BYTES = 1024;
const SYSTEM_NAME_BYTES = 64;
const SETUP_BYTES = 8 + NAME_BYTES + 4;
const FF_MAX_EFFECTS = 96;
const LAST_SLOT = 99;
// Both kinds of request start with u32 request_id and s32 retval.
const RETVAL_OFFSET = 4;
const BODY_OFFSET = 8;
const UPLOAD_BYTES = BODY_OFFSET + 2 * EFFECT_BYTES;
const ERASE_BYTES = BODY_OFFSET + 4;

const request = requestsOf('U');
const UI_DEV_CREATE = request('none', 1, 0);
const UI_DEV_DESTROY = request('none', 2, 0);
const UI_DEV_SETUP = request('write', 3, SETUP_BYTES);
const UI_ABS_SETUP = request('write', 4, 28);
const UI_GET_SYSNAME = request('read', 44, SYSTEM_NAME_BYTES);
const UI_SET_EVBIT = request('write', 100, 4);
const UI_SET_KEYBIT = request('write', 101, 4);
const UI_SET_RELBIT = request('write', 102, 4);
const UI_SET_ABSBIT = request('write', 103, 4);
const UI_SET_MSCBIT = request('write', 104, 4);
const UI_SET_LEDBIT = request('write', 105, 4);
const UI_SET_FFBIT = request('write', 107, 4);
const UI_SET_PHYS = request('write', 108, LONG_BYTES);
const UI_SET_SWBIT = request('write', 109, 4);
const UI_SET_PROPBIT = request('write', 110, 4);
const UPLOAD = {
  begin: request('both', 200, UPLOAD_BYTES),
  end: request('write', 201, UPLOAD_BYTES),
  bytes: UPLOAD_BYTES,
};
const ERASE = { begin: request('both', 202, ERASE_BYTES), end: request('write', 203, ERASE_BYTES), bytes: ERASE_BYTES };

/** NUL-terminated, and cut between characters if it is too long. */
function fixedText(text: string, bytes: number): Buffer {
  const buffer = Buffer.alloc(bytes);
  buffer.write(text, 0, bytes - 1);
  return buffer;
}

function identity(info: DeviceInfo): Buffer {
  const setup = Buffer.alloc(SETUP_BYTES);
  [info.bus, info.vendor, info.product, info.version].forEach((part, index) => setup.writeUInt16LE(part, 2 * index));
  // uinput refuses an empty name, and force feedback with room for no effect.
  fixedText(info.name || 'Unnamed device', NAME_BYTES).copy(setup, 8);
  if (info.effects.length > 0)
    setup.writeUInt32LE(Math.min(Math.max(info.maxEffects, 1), FF_MAX_EFFECTS), 8 + NAME_BYTES);
  return setup;
}

/** uinput refuses an inverted range, a flat zone wider than the range and too many touch slots, though drivers may declare them. */
function axisSetup(axis: AxisRange): Int32Array {
  const [min, max, value] = [Math.min(axis.min, axis.max), Math.max(axis.min, axis.max), axis.value].map((number) =>
    axis.code === C.ABS_MT_SLOT ? Math.min(Math.max(number, 0), LAST_SLOT) : number,
  );
  return Int32Array.of(axis.code, value, min, max, axis.fuzz, Math.min(axis.flat, max - min), axis.resolution);
}

/** The kernel offers no way to set `uniq`. Reading `fd` gives the LED and force-feedback events that programs send to the device. */
export function createDevice(info: DeviceInfo): { fd: number; node: string } {
  const fd = openFd(UINPUT_PATH, constants.O_RDWR);
  const send = (command: number, argument?: Pointer | number): number =>
    checked(ioctl(fd, command, argument), 'create a virtual device');
  const declareCodes = (type: number, command: number, codes: number[]): void => {
    if (codes.length > 0) send(UI_SET_EVBIT, type);
    for (const code of codes) send(command, code);
  };
  return closingOnError(fd, () => {
    declareCodes(C.EV_KEY, UI_SET_KEYBIT, info.keys);
    declareCodes(C.EV_REL, UI_SET_RELBIT, info.relative);
    declareCodes(
      C.EV_ABS,
      UI_SET_ABSBIT,
      info.absolute.map((axis) => axis.code),
    );
    declareCodes(C.EV_MSC, UI_SET_MSCBIT, info.misc);
    declareCodes(C.EV_SW, UI_SET_SWBIT, info.switches);
    declareCodes(C.EV_LED, UI_SET_LEDBIT, info.leds);
    declareCodes(C.EV_FF, UI_SET_FFBIT, info.effects);
    if (info.repeats) send(UI_SET_EVBIT, C.EV_REP);
    for (const property of info.properties) send(UI_SET_PROPBIT, property);
    for (const axis of info.absolute) send(UI_ABS_SETUP, axisSetup(axis));
    if (info.phys) send(UI_SET_PHYS, fixedText(info.phys, PHYS_BYTES));
    send(UI_DEV_SETUP, identity(info));
    send(UI_DEV_CREATE);

    const systemName = Buffer.alloc(SYSTEM_NAME_BYTES);
    send(UI_GET_SYSNAME, systemName);
    const node = nodeOfUinputDevice(textIn(systemName));
    if (!node) throw systemError('find the node of a virtual device (is the evdev module loaded?)', ERRNO.ENODEV);
    return { fd, node };
  });
}

/** Removes the device and closes the descriptor. The kernel releases its keys. */
export function destroyDevice(fd: number): void {
  ioctl(fd, UI_DEV_DESTROY);
  closeFd(fd);
}

type Result = number | Promise<number>;

/** The asking program is blocked until it has an answer, so it gets one whatever `handle` does. */
async function answer(
  fd: number,
  kind: typeof UPLOAD,
  requestId: number,
  handle: (body: Buffer) => Result,
): Promise<void> {
  const message = Buffer.alloc(kind.bytes);
  message.writeUInt32LE(requestId);
  // Fails when the program has stopped waiting.
  if (ioctl(fd, kind.begin, message) < 0) return;
  let retval = -ERRNO.EIO;
  try {
    retval = await handle(message.subarray(BODY_OFFSET));
  } catch (error) {
    const number = (error as Partial<SystemError>).errno;
    if (number === undefined) throw error;
    retval = number;
  } finally {
    message.writeInt32LE(retval, RETVAL_OFFSET);
    ioctl(fd, kind.end, message);
  }
}

/** `handle` returns 0 or -errno. A system error that it throws goes to the asking program instead of the caller. */
export function answerUpload(
  fd: number,
  requestId: number,
  handle: (effect: Buffer, id: number) => Result,
): Promise<void> {
  return answer(fd, UPLOAD, requestId, (body) =>
    handle(body.subarray(0, EFFECT_BYTES), body.readInt16LE(EFFECT_ID_OFFSET)),
  );
}

export function answerErase(fd: number, requestId: number, handle: (id: number) => Result): Promise<void> {
  return answer(fd, ERASE, requestId, (body) => handle(body.readUInt32LE()));
}
