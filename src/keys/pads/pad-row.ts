// A row of SDL_GameControllerDB: `GUID,name,a:b0,leftx:a0,…`. It counts a pad's buttons and axes by rank, not by code.
import * as C from '../codes.js';
import type { AxisRange, DeviceInfo, PadMap, PadSource } from '../device.js';

/** In the order of the PAD_* controls. */
export const BUTTON_FIELDS = `a b x y leftshoulder rightshoulder lefttrigger righttrigger leftstick rightstick
  back start guide dpup dpdown dpleft dpright paddle1 paddle2 paddle3 paddle4`.split(/\s+/);
export const STICK_FIELDS = ['leftx', 'lefty', 'rightx', 'righty'];
export const FIELDS = [...STICK_FIELDS, ...BUTTON_FIELDS];

const SOURCE = /^(?:b(\d+)|h(\d)\.([1248])|([-+]?)a(\d+)(~?))$/;
/** A hat's directions as SDL numbers them: which of its two axes, and which half of that. */
const HAT_WAYS: Record<string, [offset: number, half: number]> = { 1: [1, -1], 2: [0, 1], 4: [1, 1], 8: [0, -1] };
const NAME_BYTES = 11;

export interface PadRow {
  /** Lower-case hexadecimal, with the name's checksum set to zero. */
  guid: string;
  name: string;
  /** As written: `b0`, `h0.1`, `+a2`. */
  fields: Record<string, string | undefined>;
}

export class RowError extends Error {}

/** Undefined for a comment, or a row that is for another system. Throws a RowError for a broken one. */
export function parseRow(line: string): PadRow | undefined {
  const [guid, name = '', ...pairs] = line.split(',').map((part) => part.trim());
  if (guid === '' || guid.startsWith('#') || ['xinput', 'default', 'hidapi'].includes(guid)) return undefined;
  const fields = Object.fromEntries(pairs.map((pair) => pair.replaceAll(' ', '').split(':'))) as PadRow['fields'];
  if ((fields.platform ?? 'Linux') !== 'Linux') return undefined;
  if (!/^[\da-f]{32}$/i.test(guid)) throw new RowError('it does not start with 32 hexadecimal digits');
  const known = FIELDS.filter((field) => fields[field]);
  const broken = known.find((field) => !SOURCE.test(fields[field] as string));
  if (broken !== undefined) throw new RowError(`${broken}:${fields[broken]} names no button, axis or hat`);
  if (known.length === 0) throw new RowError('it names no control');
  return {
    guid: `${guid.slice(0, 4)}0000${guid.slice(8)}`.toLowerCase(),
    name,
    fields: Object.fromEntries(known.map((field) => [field, fields[field]])),
  };
}

/** Eight little-endian words: bus, checksum, vendor, 0, product, 0, version, 0. With no vendor, the name follows the checksum. */
export function guidOf({ bus, vendor, product, version, name }: DeviceInfo): string {
  const bytes = Buffer.alloc(16);
  bytes.writeUInt16LE(bus);
  if (vendor === 0) Buffer.from(name).copy(bytes, 4, 0, NAME_BYTES);
  else [vendor, product, version].forEach((word, index) => bytes.writeUInt16LE(word, 4 + 4 * index));
  return bytes.toString('hex');
}

/** A pad's codes in the order in which SDL counts them. */
export class Ranks {
  readonly buttons: number[];
  readonly axes: number[];
  /** The X axis of each. */
  readonly hats: number[];

  constructor(device: DeviceInfo) {
    const { keys, absolute } = device;
    this.buttons = [...keys.filter((code) => code >= C.BTN_TRIGGER), ...keys.filter((code) => code < C.BTN_TRIGGER)];
    const hatAxes = absolute.filter((axis) => isHat(device, axis)).map(({ code }) => code);
    this.hats = [...new Set(hatAxes.map((code) => code & ~1))];
    this.axes = absolute.map(({ code }) => code).filter((code) => !hatAxes.includes(code));
  }

  /** Undefined if the row names anything that this pad lacks. */
  resolve({ fields }: PadRow): PadMap['sources'] | undefined {
    const sources = Object.entries(fields).map(([field, text]) => [field, this.sourceOf(text as string)] as const);
    return sources.every(([, source]) => source !== undefined) ? Object.fromEntries(sources) : undefined;
  }

  /** The reverse of `resolve`, for one source. */
  textOf({ type, code, half, isInverted }: PadSource): string {
    if (type === 'key') return `b${this.buttons.indexOf(code)}`;
    if (this.axes.includes(code))
      return `${['-', '', '+'][half + 1]}a${this.axes.indexOf(code)}${isInverted ? '~' : ''}`;
    const way = Object.keys(HAT_WAYS).find((each) => HAT_WAYS[each][0] === code % 2 && HAT_WAYS[each][1] === half);
    return `h${this.hats.indexOf(code & ~1)}.${way}`;
  }

  private sourceOf(text: string): PadSource | undefined {
    const [, button, hat, way, sign, axis, tilde] = SOURCE.exec(text) as (string | undefined)[];
    if (button !== undefined)
      return Number(button) in this.buttons ? keySource(this.buttons[Number(button)]) : undefined;
    if (way !== undefined) {
      const [offset, half] = HAT_WAYS[way];
      return Number(hat) in this.hats ? axisSource(this.hats[Number(hat)] + offset, half) : undefined;
    }
    const half = sign ? Number(`${sign}1`) : 0;
    return Number(axis) in this.axes ? axisSource(this.axes[Number(axis)], half, tilde === '~') : undefined;
  }
}

export function keySource(code: number): PadSource {
  return { type: 'key', code, half: 0, isInverted: false };
}

export function axisSource(code: number, half = 0, isInverted = false): PadSource {
  return { type: 'axis', code, half, isInverted };
}

/** Valve's driver puts trackpads and triggers on the hat axes, and the d-pad on keys. sysfs gives no ranges to tell by. */
export function isHat(device: DeviceInfo, { code, min, max, fuzz, flat, resolution }: AxisRange): boolean {
  if (code < C.ABS_HAT0X || code > C.ABS_HAT3Y) return false;
  if (min === -1 && max === 1) return true;
  const isSigned = (min < 0 && max > 0) || min === max;
  return code <= C.ABS_HAT0Y && isSigned && fuzz + flat + resolution === 0 && !device.keys.includes(C.BTN_DPAD_UP);
}
