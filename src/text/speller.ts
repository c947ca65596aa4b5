import { findSequences, MULTI_KEY } from './compose.js';
import { isDeadKey, type Keymap, type Stroke } from './keymap.js';
import type { Xkbcommon } from './xkbcommon.js';

export interface TypedCharacter {
  strokes: Stroke[];
  /** For when Caps Lock is on. */
  capsLockStrokes: Stroke[];
}

/** The ways to type a character in one layout. Each gives undefined if it cannot. */
export class Speller {
  private deadKeySequences: Map<string, number[]> | undefined;
  private composeSequences: Map<string, number[]> | undefined;

  constructor(
    readonly keymap: Keymap,
    private readonly xkb: Xkbcommon | null,
  ) {}

  byKey(character: string): TypedCharacter | undefined {
    const keysym = this.keymap.keysyms.get(character);
    return keysym === undefined ? undefined : this.spell([keysym]);
  }

  byDeadKeys(character: string): TypedCharacter | undefined {
    this.deadKeySequences ??= this.sequencesFrom([...this.keymap.strokes.keys()].filter(isDeadKey));
    const keysyms = this.deadKeySequences.get(character);
    return keysyms && this.spell(keysyms);
  }

  byCompose(character: string, composeKey: number): TypedCharacter | undefined {
    this.composeSequences ??= this.sequencesFrom([MULTI_KEY]);
    const keysyms = this.composeSequences.get(character);
    return keysyms && this.spell(keysyms, composeKey);
  }

  /** Ctrl+Shift+U, the code point in hexadecimal, and a space. */
  byCodePoint(character: string): TypedCharacter | undefined {
    const { controlShift } = this.keymap;
    const keys = [...`u${character.codePointAt(0)?.toString(16)} `].map((key) => this.byKey(key)?.strokes[0]);
    if (controlShift === undefined || !keys.every((key) => key !== undefined) || keys[0].length > 1) return undefined;
    const strokes = [[...controlShift, ...keys[0]], ...keys.slice(1)];
    // GTK waits for a capital U, which Shift does not give under Caps Lock.
    return { strokes, capsLockStrokes: this.withCapsLockOff(strokes) };
  }

  private spell(keysyms: number[], composeKey = 0): TypedCharacter | undefined {
    const [strokes, capsLockStrokes] = [this.keymap.strokes, this.keymap.capsLockStrokes].map((table) => {
      const found = keysyms.map((keysym) => (keysym === MULTI_KEY ? [composeKey] : table.get(keysym)));
      return found.every((stroke) => stroke !== undefined) ? found : undefined;
    });
    return strokes && { strokes, capsLockStrokes: capsLockStrokes ?? this.withCapsLockOff(strokes) };
  }

  /** Some characters have no key under Caps Lock: the French é becomes É, and with Shift 2. */
  private withCapsLockOff(strokes: Stroke[]): Stroke[] {
    const toggle = this.keymap.capsLockToggle;
    return toggle === undefined ? strokes : [toggle, ...strokes, toggle];
  }

  private sequencesFrom(first: number[]): Map<string, number[]> {
    if (this.xkb === null || first.length === 0) return new Map();
    return findSequences(this.xkb, first, [...this.keymap.strokes.keys()]);
  }
}
