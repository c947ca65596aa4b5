// Finding a pad's row. Nothing is read before a pad asks, and nothing of the table is kept afterwards.
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { packagePath } from '../../common/package-path.js';
import * as C from '../codes.js';
import type { DeviceInfo, PadMap } from '../device.js';
import { guessSources, isNumbered, isSimulatorGear } from './guess.js';
import { FIELDS, guidOf, parseRow, Ranks, RowError, STICK_FIELDS, type PadRow } from './pad-row.js';

export const TABLE_FILE = 'integrations/sdl/pad-maps.txt';
export const USER_FILE = 'gamecontrollerdb.txt';
export const VARIABLE = 'SDL_GAMECONTROLLERCONFIG';
/** Sony's and Nintendo's kernel drivers set it in the version, because they lay a pad out anew. */
const OWN_DRIVER = 0x8000;

/** `userRows` is the text of the user's own file. */
export function findPadMap(device: DeviceInfo, userRows: string, env = process.env): PadMap | undefined {
  const guid = guidOf(device);
  return (
    choose(device, rowsIn(env[VARIABLE] ?? '', guid), VARIABLE) ??
    choose(device, rowsIn(userRows, guid), USER_FILE) ??
    choose(device, isSimulatorGear(device) ? [] : bundledRows(guid), 'SDL_GameControllerDB')
  );
}

/** The part of a GUID that stays when the bus or the firmware changes. */
const modelOf = (guid: string): string => guid.slice(8, 24);
const wordAt = (guid: string, index: number): number => Buffer.from(guid, 'hex').readUInt16LE(2 * index);

/** The last row comes first, since it overrides those above it. */
function rowsIn(text: string, guid: string): PadRow[] {
  return text
    .split('\n')
    .filter((line) => modelOf(line.trim().toLowerCase()) === modelOf(guid))
    .flatMap((line) => {
      try {
        return parseRow(line) ?? [];
      } catch (error) {
        if (error instanceof RowError) return [];
        throw error;
      }
    })
    .reverse();
}

/** The table has each layout once, after a `=`, and below it the pads that share it. */
function bundledRows(guid: string): PadRow[] {
  const rows: PadRow[] = [];
  let layout = '';
  for (const line of readFileSync(packagePath(TABLE_FILE), 'utf8').split('\n')) {
    if (line.startsWith('=')) layout = line;
    if (modelOf(line) !== modelOf(guid)) continue;
    const fields = layout
      .split(' ')
      .slice(1)
      .flatMap((source, at) => (source === '-' ? [] : [[FIELDS[at], source] as const]));
    rows.push({
      guid: line.slice(0, guid.length),
      name: line.slice(guid.length + 1),
      fields: Object.fromEntries(fields),
    });
  }
  return rows;
}

/** The pad's own row if that fits, or else the likeliest of those for other versions of it. */
function choose(device: DeviceInfo, rows: PadRow[], origin: string): PadMap | undefined {
  const guid = guidOf(device);
  const ranks = new Ranks(device);
  const fitting = rows.flatMap((row) => {
    const sources = ranks.resolve(row);
    return sources !== undefined && (row.guid === guid || isPlausible(device, row, sources)) ? [{ row, sources }] : [];
  });
  const own = fitting.filter(({ row }) => row.guid === guid).slice(0, 1);
  const candidates = (own.length > 0 ? own : fitting).map(({ row, sources }) => {
    const buttons = Object.values(sources).map((source) =>
      source?.type === 'key' ? ranks.buttons.indexOf(source.code) : 0,
    );
    // Clones borrow the ids of common pads, so the nearest version alone is a poor guide.
    const distance = [
      isNumbered(device) ? 0 : -agreements(sources, guessSources(device)),
      Number(wordAt(row.guid, 0) !== device.bus),
      -Math.max(...buttons),
      -fitting.reduce((sum, other) => sum + agreements(sources, other.sources), 0),
      Math.abs(wordAt(row.guid, 6) - device.version),
    ];
    return { map: { name: row.name, origin, sources }, distance };
  });
  candidates.sort((a, b) => a.distance.map((part, at) => part - b.distance[at]).find((gap) => gap !== 0) ?? 0);
  return candidates.at(0)?.map;
}

function agreements(a: PadMap['sources'], b: PadMap['sources']): number {
  return Object.keys(a).filter((field) => isDeepStrictEqual(a[field], b[field])).length;
}

/** Another version may have had another driver, and then its ranks mean other codes. */
function isPlausible(device: DeviceInfo, row: PadRow, sources: PadMap['sources']): boolean {
  if (STICK_FIELDS.some((field) => [C.ABS_GAS, C.ABS_BRAKE].includes(sources[field]?.code ?? 0))) return false;
  if (isNumbered(device)) return (wordAt(row.guid, 6) & OWN_DRIVER) === (device.version & OWN_DRIVER);
  const named = guessSources(device);
  return ['a', 'start', 'leftshoulder', 'rightx', 'righty'].every(
    (field) => named[field] === undefined || named[field].code === sources[field]?.code,
  );
}
