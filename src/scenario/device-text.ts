// A device as the indented lines of a scenario.
import { Problem } from '../config/syntax/diagnostics.js';
import { didYouMean, orList } from '../common/suggest.js';
import * as C from '../keys/codes.js';
import { axisRange, type DeviceInfo } from '../keys/device.js';
import { eventName } from '../keys/names.js';
import { readEventName, readInteger, unquote } from './words.js';

const TEXTS = ['name', 'phys', 'uniq'] as const;
const CODE_LISTS = { keys: C.EV_KEY, relative: C.EV_REL, misc: C.EV_MSC, switches: C.EV_SW, leds: C.EV_LED } as const;
const FIELDS = [...TEXTS, 'id', 'properties', 'axis', ...Object.keys(CODE_LISTS)];
const NAMES_PER_LINE = 8;

/** Texts and ids replace the fixture's; codes and axes add to them. */
export function readDeviceLine(device: DeviceInfo, [field, ...words]: string[]): void {
  if (isOneOf(field, TEXTS)) {
    device[field] = words.map(unquote).join(' ');
  } else if (isOneOf(field, Object.keys(CODE_LISTS) as (keyof typeof CODE_LISTS)[])) {
    const codes = words.map((name) => readEventName(name, CODE_LISTS[field]).code);
    device[field] = [...new Set([...device[field], ...codes])].sort((a, b) => a - b);
  } else if (field === 'properties') {
    device.properties = words.map((word) => readInteger(word, 'a property', 0, 31));
  } else if (field === 'id') {
    const parts = /^([\da-f]{4}):([\da-f]{4}):([\da-f]{4})(?::([\da-f]{4}))?$/i.exec(words[0] ?? '');
    if (parts === null)
      throw new Problem(
        'this is not an id',
        'Write bus:vendor:product in hexadecimal, and the version if you know it: 0003:045e:028e:0114.',
      );
    const [bus, vendor, product, version] = parts.slice(1).map((part) => parseInt(part, 16));
    Object.assign(device, { bus, vendor, product, version: version || 0 });
  } else if (field === 'axis') {
    const { code } = readEventName(words[0] ?? '', C.EV_ABS);
    const min = readInteger(words[1], 'the minimum');
    const axis = axisRange(code, min, readInteger(words[2], 'the maximum', min), {
      value: readInteger(words[3] ?? '0', 'the position'),
      resolution: readInteger(words[4] ?? '0', 'the resolution', 0),
    });
    device.absolute = [...device.absolute.filter((other) => other.code !== code), axis].sort((a, b) => a.code - b.code);
  } else {
    throw new Problem(`a device has no field "${field}"`, didYouMean(field, FIELDS) ?? `Use ${orList(FIELDS)}.`);
  }
}

/** The lines that describe `device` under `device custom`. */
export function deviceLines(device: DeviceInfo): string[] {
  const id = [device.bus, device.vendor, device.product, device.version]
    .map((part) => part.toString(16).padStart(4, '0'))
    .join(':');
  const lines = [
    ...TEXTS.filter((field) => device[field] !== '').map((field) => `${field} ${JSON.stringify(device[field])}`),
    `id ${id}`,
  ];
  if (device.properties.length > 0) lines.push(`properties ${device.properties.join(' ')}`);
  for (const [field, type] of Object.entries(CODE_LISTS)) {
    const names = device[field as keyof typeof CODE_LISTS].map((code) => eventName(type, code));
    for (let at = 0; at < names.length; at += NAMES_PER_LINE)
      lines.push(`${field} ${names.slice(at, at + NAMES_PER_LINE).join(' ')}`);
  }
  for (const { code, min, max, value } of device.absolute)
    lines.push(`axis ${eventName(C.EV_ABS, code)} ${min} ${Math.max(min, max)} ${value}`);
  return lines;
}

function isOneOf<T extends string>(word: string, choices: readonly T[]): word is T {
  return (choices as readonly string[]).includes(word);
}
