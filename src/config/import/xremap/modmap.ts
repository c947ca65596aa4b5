import { inTurn, onRelease, together, type Action } from '../shared/action.js';
import type { Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import { Untranslatable } from '../shared/source.js';
import { joined, stepsOf, type Surroundings } from './actions.js';
import { isOn, listOf, textOf, timeOf, type Value } from './document.js';
import { isReserved, keyNamed } from './names.js';

const USUAL_TAP_TIMEOUT = 1000;

/** What a modmap makes of a key. `keymap` gives what becomes of each key that comes out of it. */
export function modmapAction(
  key: Key,
  value: Value,
  keymap: (key: Key) => Action,
  around: Surroundings,
  notes: Notes,
): Action {
  const keysOf = (keys: Value | undefined): Action =>
    together(...listOf(keys).map((each) => (isReserved(textOf(each)) ? [] : keymap(keyNamed(textOf(each))))));
  const { fields } = value;
  if (fields === undefined && (value.text ?? value.list) !== undefined) return keysOf(value);
  const field = (...names: string[]): Value | undefined =>
    names.map((name) => fields?.get(name)).find((each) => each !== undefined);

  const [tap, hold] = [field('alone', 'tap'), field('held', 'hold')];
  if (tap !== undefined && hold !== undefined) {
    const time = timeOf(field('alone_timeout_millis', 'tap_timeout_millis', 'tap_timeout')) ?? USUAL_TAP_TIMEOUT;
    const threshold = timeOf(field('hold_threshold_millis', 'held_threshold_millis', 'hold_threshold')) ?? 0;
    const timeout = isOn(field('free_hold')) ? 0 : Math.max(time, 1);
    if (field('interruptable') !== undefined) notes.differ('any other key makes it a hold');
    const [tapped, held] = [keysOf(tap), keysOf(hold)];
    if (threshold === 0) return { tap: tapped, hold: held, decide: 'press', timeout };
    // Until the threshold another key makes it a tap, and from then on a hold.
    const later: Action =
      timeout > 0 && timeout <= threshold
        ? held
        : { tap: tapped, hold: held, decide: 'press', timeout: timeout && timeout - threshold };
    return { tap: tapped, hold: tapped, decide: 'press', timeout: threshold, on_timeout: later };
  }

  if (field('press', 'release', 'skip_key_event') === undefined)
    throw new Untranslatable('a modmap takes a key, held and alone, or press and release');
  if (listOf(field('repeat')).length > 0) notes.differ('nothing is done when the key repeats');
  const down: Key[] = [];
  const pressed = joined(stepsOf(field('press'), around, down), around);
  const kept = [...down];
  const released = joined(stepsOf(field('release'), around, down), around);
  if (down.length > 0) throw new Untranslatable('remaki cannot leave a key down for another binding to release');
  return together(inTurn([pressed]), kept, isOn(field('skip_key_event')) ? [] : keymap(key), onRelease(released));
}
