import * as C from './codes.js';
import { COMMON_WORDS, SIDELESS_WORDS } from './common-words.js';
import * as kernel from './kernel-names.js';

class NameTable {
  readonly codes = new Map<string, number>();
  readonly names = new Map<number, string>();

  constructor(listing: string) {
    let code = 0;
    for (const word of listing.trim().split(/\s+/)) {
      if (word.startsWith('0x')) {
        code = Number(word);
        continue;
      }
      const spellings = word.split('=');
      for (const name of spellings) this.codes.set(name, code);
      this.names.set(code++, spellings[0]);
    }
  }
}

const keys = new NameTable(kernel.KEY_NAMES);
const otherControls = new NameTable(`
  0x138 BTN_TL2=ABS_Z BTN_TR2=ABS_RZ
  0x300 SCROLL_WHEEL_UP SCROLL_WHEEL_DOWN SCROLL_HWHEEL_LEFT SCROLL_HWHEEL_RIGHT ABS_WHEEL_CW ABS_WHEEL_CCW
  0x308 LSTICK_UP LSTICK_DOWN LSTICK_LEFT LSTICK_RIGHT RSTICK_UP RSTICK_DOWN RSTICK_LEFT RSTICK_RIGHT
  0x318 PAD_SOUTH PAD_EAST PAD_WEST PAD_NORTH PAD_L1 PAD_R1 PAD_L2 PAD_R2 PAD_L3 PAD_R3 PAD_SELECT PAD_START PAD_HOME
  PAD_UP PAD_DOWN PAD_LEFT PAD_RIGHT PAD_PADDLE1 PAD_PADDLE2 PAD_PADDLE3 PAD_PADDLE4`);
const tablesByType = new Map<number, NameTable>([
  [C.EV_SYN, new NameTable(kernel.SYN_NAMES)],
  [C.EV_KEY, keys],
  [C.EV_REL, new NameTable(kernel.REL_NAMES)],
  [C.EV_ABS, new NameTable(kernel.ABS_NAMES)],
  [C.EV_MSC, new NameTable(kernel.MSC_NAMES)],
  [C.EV_SW, new NameTable(kernel.SW_NAMES)],
  [C.EV_LED, new NameTable(kernel.LED_NAMES)],
]);

/** The code of `KEY_ESC`, `esc`, `escape`, `BTN_LEFT` or `CODE_704`, in any case. `ctrl` and its like are the left key. */
export function keyCode(name: string): number | undefined {
  const upper = name.toUpperCase();
  const numeric = /^CODE_(\d+|0X[0-9A-F]+)$/.exec(upper);
  if (numeric === null)
    return keys.codes.get(upper) ?? keys.codes.get(COMMON_WORDS.get(name.toLowerCase()) ?? `KEY_${upper}`);
  const code = Number(numeric[1]);
  return code >= 1 && code <= C.KEY_MAX ? code : undefined;
}

/** The left and the right key, if the name is a word such as `ctrl` that names no side. */
export function eitherSide(name: string): [number, number] | undefined {
  const stem = SIDELESS_WORDS.get(name.trim().toLowerCase());
  return stem === undefined ? undefined : [keyCode(`LEFT${stem}`) as number, keyCode(`RIGHT${stem}`) as number];
}

/** The code of anything that a config can bind by name: keys, wheels, rings and stick directions. */
export function controlCode(name: string): number | undefined {
  return keyCode(name) ?? otherControls.codes.get(name.toUpperCase());
}

export function controlName(control: number): string {
  return keys.names.get(control) ?? otherControls.names.get(control) ?? `CODE_${control}`;
}

export function controlNames(): string[] {
  return [...new Set([...keys.codes.keys(), ...otherControls.codes.keys()])];
}

/** `KEY_ESC` becomes `esc`. Other names stay as they are. */
export function shortName(name: string): string {
  return name.startsWith('KEY_') ? name.slice('KEY_'.length).toLowerCase() : name;
}

/** Long names in short form, with the common words. */
export function shortNames(names: readonly string[]): string[] {
  return [...names.map(shortName), ...COMMON_WORDS.keys()];
}

/** Long names, in the form in which `written` is, so that advice fits the file. */
export function spelledLike(written: string, names: readonly string[]): readonly string[] {
  return /^(KEY|BTN)_/i.test(written) ? names : shortNames(names);
}

/** The kernel's name of an event. One without a name is written `CODE_704` (keys) or `TYPE3_62`. */
export function eventName(type: number, code: number): string {
  return tablesByType.get(type)?.names.get(code) ?? (type === C.EV_KEY ? `CODE_${code}` : `TYPE${type}_${code}`);
}

export function eventCode(name: string): { type: number; code: number } | undefined {
  const key = keyCode(name);
  if (key !== undefined) return { type: C.EV_KEY, code: key };
  const upper = name.toUpperCase();
  for (const [type, table] of tablesByType) {
    const code = table.codes.get(upper);
    if (code !== undefined) return { type, code };
  }
  const numeric = /^TYPE(\d{1,2})_(\d{1,3})$/.exec(upper);
  return numeric === null ? undefined : { type: Number(numeric[1]), code: Number(numeric[2]) };
}

export function eventNames(type: number): string[] {
  return [...(tablesByType.get(type)?.codes.keys() ?? [])];
}
