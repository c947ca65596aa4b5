// Learns a layout by pressing its keys in libxkbcommon, so that key types and options need no interpreting here.
import {
  codesBetween,
  KEY_CAPSLOCK,
  KEY_COMPOSE,
  KEY_ESC,
  KEY_LEFTALT,
  KEY_LEFTCTRL,
  KEY_LEFTMETA,
  KEY_LEFTSHIFT,
  KEY_RIGHTALT,
  KEY_RIGHTCTRL,
  KEY_RIGHTMETA,
  KEY_RIGHTSHIFT,
  KEY_SPACE,
  KEY_UNKNOWN,
} from '../keys/codes.js';
import type { Handle, RuleNames, Xkbcommon } from './xkbcommon.js';

/** Key codes, pressed in order and released in reverse. */
export type Stroke = number[];

export interface Keymap {
  /** The simplest stroke for each keysym. */
  strokes: Map<number, Stroke>;
  capsLockStrokes: Map<number, Stroke>;
  /** The keysym of each character that has a key. */
  keysyms: Map<string, number>;
  /** The keys that give Control and Shift. Options may move them. */
  controlShift: Stroke | undefined;
  capsLockToggle: Stroke | undefined;
  /** What each key types without Shift and with it. A dead key counts as a combining accent. */
  characters: Map<number, [plain: string, shifted: string]>;
  roles: ModifierRoles;
}

export interface ModifierRoles {
  /** A key that does no harm when it is tapped under Alt or Meta. */
  menuMask: number;
  /** Right Alt is not an Alt key. */
  hasAltGr: boolean;
}

const KEY_102ND = 86;
const KEY_RO = 89;
const KEY_YEN = 124;
const KEY_BACKSLASH = 43;

/** Not the keypad, which depends on Num Lock. */
const COMMON_KEYS = [...codesBetween(KEY_ESC, KEY_RIGHTSHIFT), KEY_SPACE, KEY_CAPSLOCK];
/** Only some keyboards have these, and a virtual machine or a remote desktop may not know them. */
const RARE_KEYS = [KEY_102ND, KEY_RO, KEY_YEN];
const MODIFIER_KEYS = [
  KEY_LEFTSHIFT,
  KEY_LEFTCTRL,
  KEY_RIGHTALT,
  KEY_CAPSLOCK,
  KEY_RIGHTSHIFT,
  KEY_RIGHTCTRL,
  KEY_LEFTALT,
  KEY_LEFTMETA,
  KEY_RIGHTMETA,
  KEY_COMPOSE,
  KEY_102ND,
  KEY_BACKSLASH,
  KEY_ESC,
];

const SHIFT_KEYSYMS = [0xffe1, 0xffe2];
const CONTROL_KEYSYMS = [0xffe3, 0xffe4];
const ALT_KEYSYMS = [0xffe7, 0xffe8, 0xffe9, 0xffea];
const LEVEL3_KEYSYMS = [0xfe03];
const LEVEL5_KEYSYMS = [0xfe11];

const XKB_CODE_OFFSET = 8;
const KEY_UP = 0;
const KEY_DOWN = 1;
const MODS_LOCKED = 4;
const LOCK_MASK = 2;

/** Null if there is no such layout. */
export function readKeymap(xkb: Xkbcommon, names: RuleNames): Keymap | null {
  const handle = xkb.keymapNew(names);
  if (handle === null) return null;
  try {
    return new KeymapReader(xkb, handle).read();
  } finally {
    xkb.keymapUnref(handle);
  }
}

class KeymapReader {
  constructor(
    private readonly xkb: Xkbcommon,
    private readonly keymap: Handle,
  ) {}

  read(): Keymap {
    const [shift, control, level3, level5] = [SHIFT_KEYSYMS, CONTROL_KEYSYMS, LEVEL3_KEYSYMS, LEVEL5_KEYSYMS].map(
      (keysyms) => this.modifierKey(keysyms),
    );
    // Shift goes down last: some options make Shift and then AltGr the compose key.
    const levels = subsets([level5, level3, shift].filter((code) => code !== undefined));
    const capsLockToggle = this.capsLockToggle();
    const strokes = this.strokesAfter([], levels);

    const keysyms = new Map<string, number>();
    for (const keysym of strokes.keys()) {
      const character = String.fromCodePoint(this.xkb.codePoint(keysym));
      if (!keysyms.has(character)) keysyms.set(character, keysym);
    }
    return {
      strokes,
      capsLockStrokes: capsLockToggle === undefined ? strokes : this.strokesAfter([capsLockToggle], levels),
      keysyms,
      controlShift: control === undefined || shift === undefined ? undefined : [control, shift],
      capsLockToggle,
      characters: new Map(
        [...COMMON_KEYS, ...RARE_KEYS].map((code) => [
          code,
          [this.character([], code), this.character([KEY_LEFTSHIFT], code)],
        ]),
      ),
      roles: { menuMask: this.menuMask(), hasAltGr: !ALT_KEYSYMS.includes(this.keysymUnder([], KEY_RIGHTALT)) },
    };
  }

  /** Control suits the most programs, but options can make it Caps Lock, Compose, or with Alt a switch of layouts. */
  private menuMask(): number {
    const others = [KEY_LEFTALT, KEY_RIGHTALT, KEY_LEFTMETA, KEY_RIGHTMETA, KEY_LEFTSHIFT, KEY_RIGHTSHIFT];
    const isHarmless = (mask: number): boolean =>
      others.every((held) => CONTROL_KEYSYMS.includes(this.keysymUnder([held], mask)));
    return [KEY_LEFTCTRL, KEY_RIGHTCTRL].find(isHarmless) ?? KEY_UNKNOWN;
  }

  private character(held: number[], code: number): string {
    const keysym = this.keysymUnder(held, code);
    return isDeadKey(keysym) ? '\u0301' : String.fromCodePoint(this.xkb.codePoint(keysym));
  }

  private keysymUnder(held: number[], code: number): number {
    return this.after([], held, (state) => this.keysym(state, code));
  }

  private modifierKey(keysyms: number[]): number | undefined {
    return this.after([], [], (state) => MODIFIER_KEYS.find((code) => keysyms.includes(this.keysym(state, code))));
  }

  /** Layouts that give the Caps Lock key another job often leave the lock on a shifted key. */
  private capsLockToggle(): Stroke | undefined {
    const locks = (taps: Stroke[]): boolean =>
      this.after(taps, [], (state) => (this.xkb.modifiers(state, MODS_LOCKED) & LOCK_MASK) !== 0);
    return [
      ...MODIFIER_KEYS.map((code) => [code]),
      ...MODIFIER_KEYS.slice(1).map((code) => [KEY_LEFTSHIFT, code]),
    ].find((stroke) => locks([stroke]) && !locks([stroke, stroke]));
  }

  private strokesAfter(taps: Stroke[], levels: number[][]): Map<number, Stroke> {
    const strokes = new Map<number, Stroke>();
    for (const [keys, held] of [COMMON_KEYS, RARE_KEYS].flatMap((keys) => levels.map((held) => [keys, held]))) {
      this.after(taps, held, (state) => {
        for (const code of keys) {
          const keysym = this.keysym(state, code);
          if (!held.includes(code) && !strokes.has(keysym) && (this.xkb.codePoint(keysym) !== 0 || isDeadKey(keysym))) {
            strokes.set(keysym, [...held, code]);
          }
        }
      });
    }
    return strokes;
  }

  /** Looks at a fresh keyboard on which `taps` were typed and `held` is down. */
  private after<Result>(taps: Stroke[], held: number[], look: (state: Handle) => Result): Result {
    const state = this.xkb.stateNew(this.keymap);
    const move = (codes: number[], direction: number): void => {
      for (const code of codes) this.xkb.updateKey(state, code + XKB_CODE_OFFSET, direction);
    };
    for (const stroke of taps) {
      move(stroke, KEY_DOWN);
      move([...stroke].reverse(), KEY_UP);
    }
    move(held, KEY_DOWN);
    const result = look(state);
    this.xkb.stateUnref(state);
    return result;
  }

  private keysym(state: Handle, code: number): number {
    return this.xkb.keysym(state, code + XKB_CODE_OFFSET);
  }
}

export function isDeadKey(keysym: number): boolean {
  return (keysym >= 0xfe50 && keysym <= 0xfe6f) || (keysym >= 0xfe80 && keysym <= 0xfe93);
}

/** Smallest first. */
function subsets(codes: number[]): number[][] {
  return codes
    .reduceRight<number[][]>((found, code) => [...found, ...found.map((subset) => [code, ...subset])], [[]])
    .sort((a, b) => a.length - b.length);
}
