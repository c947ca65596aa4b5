// What sysfs tells anyone about an input node. Reading it neither opens the node nor wakes the hardware.
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { EV_REP } from '../keys/codes.js';
import { axisRange, type DeviceInfo } from '../keys/device.js';

// Not taken from libc.ts, so that `remaki check` need not load koffi.
const LONG_BITS = /64|s390x/.test(process.arch) ? 64 : 32;
const INPUT_FOLDER = '/dev/input';
const CLASS_FOLDER = '/sys/class/input';
const UINPUT_DEVICES = '/sys/devices/virtual/input/';

function eventNodesIn(folder: string): string[] {
  const numbers = readdirSync(folder)
    .filter((name) => /^event\d+$/.test(name))
    .map((name) => Number(name.slice('event'.length)));
  return numbers.sort((a, b) => a - b).map((number) => `${INPUT_FOLDER}/event${number}`);
}

/** Every /dev/input/eventN, in numeric order. */
export function listNodes(): string[] {
  try {
    return eventNodesIn(INPUT_FOLDER);
  } catch (error) {
    // The folder goes with the last device.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw error;
  }
}

/** Whether the kernel knows a device that has no node yet. */
export function isRegisteringDevice(): boolean {
  const names = existsSync(CLASS_FOLDER) ? readdirSync(CLASS_FOLDER) : [];
  return (
    names.filter((name) => /^input\d+$/.test(name)).length > names.filter((name) => /^event\d+$/.test(name)).length
  );
}

/** The node of the uinput device that the kernel calls `inputN`. */
export function nodeOfUinputDevice(systemName: string): string | undefined {
  return eventNodesIn(UINPUT_DEVICES + systemName)[0];
}

function deviceFolder(node: string): string {
  return realpathSync.native(`${CLASS_FOLDER}/${basename(realpathSync.native(node))}/device`);
}

/** Whether a program made this device. Bluetooth and other uhid devices are virtual too, but live elsewhere. False once it is gone. */
export function isUinputNode(node: string): boolean {
  try {
    return deviceFolder(node).startsWith(UINPUT_DEVICES);
  } catch {
    return false;
  }
}

/** The node through which a program can read the same HID device raw, whoever has grabbed this one. */
export function hidrawNodeOf(node: string): string | undefined {
  try {
    return readdirSync(`${deviceFolder(node)}/device/hidraw`).map((name) => `/dev/${name}`)[0];
  } catch {
    return undefined;
  }
}

/** A bitmap is printed as hexadecimal longs of the reader's size, the highest first. */
function parseBitmap(text: string): number[] {
  const codes: number[] = [];
  for (const [index, word] of text.split(' ').reverse().entries()) {
    let code = index * LONG_BITS;
    for (let bits = BigInt(`0x${word}`); bits > 0n; bits >>= 1n, code++) if (bits & 1n) codes.push(code);
  }
  return codes;
}

/** Axis ranges and `maxEffects` are zero: sysfs does not show them. */
export function readInfoFromSysfs(node: string): DeviceInfo {
  const folder = deviceFolder(node);
  const text = (name: string): string => readFileSync(`${folder}/${name}`, 'utf8').replace(/\n$/, '');
  const id = (name: string): number => Number.parseInt(text(`id/${name}`), 16);
  const codes = (name: string): number[] => parseBitmap(text(`capabilities/${name}`));
  return {
    name: text('name'),
    phys: text('phys'),
    uniq: text('uniq'),
    bus: id('bustype'),
    vendor: id('vendor'),
    product: id('product'),
    version: id('version'),
    properties: parseBitmap(text('properties')),
    keys: codes('key'),
    relative: codes('rel'),
    absolute: codes('abs').map((code) => axisRange(code, 0, 0)),
    misc: codes('msc'),
    switches: codes('sw'),
    leds: codes('led'),
    effects: codes('ff'),
    maxEffects: 0,
    repeats: codes('ev').includes(EV_REP),
  };
}
