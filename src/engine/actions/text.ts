import type { Engine } from '../engine.js';
import type { Hiding } from '../modifiers.js';
import { Press } from '../press.js';
import type { TextAction } from '../core/profile.js';
import type { Steps } from './player.js';

/** All texts share a lane, so that two never mix their letters. */
const LANE = 'text';
/** How long the Caps Lock light may take to come back after a character that switched it off and on. */
const FLICKER_MS = 250;

const flickerEnds = new WeakMap<Engine, number>();

export function typeText(action: TextAction, press: Press, engine: Engine): void {
  engine.noteKey(press);
  const playback = engine.player.play(press, LANE, () => typeCharacters(action, press, engine));
  press.onEnd((cancelled) => cancelled && playback?.cancel());
}

function* typeCharacters({ characters, delay }: TextAction, { source, control }: Press, engine: Engine): Steps {
  let hiding: Hiding | null = null;
  try {
    for (const [index, character] of characters.entries()) {
      if (index > 0 && delay > 0) yield delay;
      // Held modifiers would turn the text into shortcuts. The user may have pressed another since the last character.
      const previous: Hiding | null = hiding;
      hiding = engine.modifiers.hide();
      previous?.undo();
      // A character's strokes go out at once, so that no key lands inside a compose sequence.
      for (const stroke of strokesOf(character, engine)) {
        const tap = Press.tap(source, control);
        for (const code of stroke) tap.holdKey(source.outputKey(code));
        tap.end(false);
      }
    }
  } finally {
    hiding?.undo();
  }
}

function strokesOf({ strokes, capsLockStrokes }: TextAction['characters'][number], engine: Engine): number[][] {
  if (!engine.isCapsLockOn && engine.now >= (flickerEnds.get(engine) ?? -Infinity)) return strokes;
  const togglesCapsLock = capsLockStrokes.length > strokes.length;
  if (togglesCapsLock) flickerEnds.set(engine, engine.now + FLICKER_MS);
  return capsLockStrokes;
}
