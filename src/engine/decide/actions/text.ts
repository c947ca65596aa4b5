import type { ActionContext } from './context.js';
import type { Hiding } from '../state/modifiers.js';
import { Press } from '../state/press.js';
import type { TextAction } from '../../core/profile.js';
import type { Playback, Steps } from './player.js';

/** All texts share a lane, so that two never mix their letters. */
const LANE = 'text';
/** How long the Caps Lock light may take to come back after a character that switched it off and on. */
const FLICKER_MS = 250;

const flickerEnds = new WeakMap<ActionContext, number>();

export function typeText(action: TextAction, press: Press, context: ActionContext): void {
  context.noteKey(press);
  const playback = context.player.play(press, LANE, (own) => typeCharacters(action, own, context));
  press.onEnd((cancelled) => cancelled && playback?.cancel());
}

function* typeCharacters({ characters, delay }: TextAction, playback: Playback, context: ActionContext): Steps {
  const { node, control } = playback.press;
  let hiding: Hiding | null = null;
  try {
    for (const [index, character] of characters.entries()) {
      if (index > 0 && delay > 0) yield playback.between(delay);
      // Held modifiers would turn the text into shortcuts. The user may have pressed another since the last character.
      const previous: Hiding | null = hiding;
      hiding = context.modifiers.hideAll();

      previous?.undo();
      context.typing.beforeText(context.clock.now);
      // A character's strokes go out at once, so that no key lands inside a compose sequence.
      for (const stroke of strokesOf(character, context)) {
        const tap = Press.tap(node, control, context.clock.now);
        for (const code of stroke) tap.holdKey(node.outputs.key(code));
        tap.end(false);
      }
    }
  } finally {
    hiding?.undo();
  }
}

function strokesOf({ strokes, capsLockStrokes }: TextAction['characters'][number], context: ActionContext): number[][] {
  if (!context.typing.isCapsLockOn && context.clock.now >= (flickerEnds.get(context) ?? -Infinity)) return strokes;
  const togglesCapsLock = capsLockStrokes.length > strokes.length;
  if (togglesCapsLock) flickerEnds.set(context, context.clock.now + FLICKER_MS);
  return capsLockStrokes;
}
