// keyd configs that between them cover its manual, each with the keys that its streams are made of.
// Every time is an odd multiple of 10 ms, and strokes come at even ones, so that no stroke falls on a timeout.
import { join } from 'node:path';
import fc from 'fast-check';

/** What keyd 2.5.0 gave for these streams, one to a line. */
export const RECORDED = { seed: 1, numRuns: 2, path: join(import.meta.dirname, 'keyd-answers.txt') };

const config = (keys, text, more) => ({
  keys: keys.split(' '),
  text: `[ids]\n*\n${text.replaceAll(' | ', '\n')}\n`,
  ...more,
});

export const CASES = {
  keys: config(
    'a b c d e capslock esc leftshift rightctrl',
    '[main] | a = b | b = C-c | c = ! | d = noop | e = A-S-tab | capslock = leftcontrol | esc = capslock',
  ),
  layers: config(
    'capslock tab h j k leftshift',
    '[main] | capslock = layer(nav) | tab = layer(num) | k = x | [nav] | h = left | j = C-down | [num] | h = 1 | k = 2',
  ),
  'modifier layer': config(
    'capslock h j a leftshift leftalt',
    '[main] | capslock = layer(caps) | [caps:C] | h = left | j = S-down',
  ),
  'built-in layers': config(
    'leftctrl rightctrl leftshift rightshift leftmeta j w 1 m',
    '[control] | j = down | w = C-backspace | [shift] | 1 = 2 | [meta] | m = A-x',
  ),
  'two Alt keys': config('leftalt rightalt leftshift h a', '[alt] | h = left | [altgr] | a = b', {
    apart: ['leftalt', 'rightalt'],
  }),
  'layers that share a key': config(
    'leftctrl leftshift capslock a b',
    '[main] | capslock = layer(nav) | [control] | a = 1 | [shift] | a = 2 | [nav] | a = 3 | b = 4',
  ),
  'layers that share a modifier': config(
    'leftctrl capslock a b c',
    '[main] | capslock = layer(caps) | [control] | a = 1 | [caps:C] | b = 2',
    { apart: ['leftctrl', 'capslock'] },
  ),
  'composite of modifiers': config(
    'leftctrl leftmeta leftshift capslock h j',
    '[main] | capslock = layer(caps) | [caps] | j = down | [control+meta] | h = left | [caps+shift] | j = pagedown',
  ),
  'composite of layers': config(
    'capslock tab h j',
    '[main] | capslock = layer(one) | tab = layer(two) | [one] | h = 1 | [two] | j = 2 | [one+two] | h = 3',
    { nested: ['capslock', 'tab'] },
  ),
  overload: config(
    'capslock space leftshift h a',
    '[main] | capslock = overload(control, esc) | space = overload(nav, space) | [nav] | h = left',
    { nested: ['capslock', 'space', 'leftshift'] },
  ),
  'overload with a timeout': config(
    'capslock space h a',
    '[global] | overload_tap_timeout = 190 | [main] | capslock = overload(caps, esc) | space = overload(shift, C-x) | [caps:A] | h = left',
    { nested: ['capslock', 'space'] },
  ),
  'home row': config(
    'a s d h j',
    '[main] | a = overloadt(control, a, 190) | s = overloadt2(shift, s, 250) | d = overloadt2(nav, d, 150) | [nav] | h = left',
    { nested: ['a', 's', 'd'] },
  ),
  idle: config('a s h j', '[main] | a = lettermod(shift, C-a, 110, 250) | s = overloadi(C-x, C-y, 130)', {
    brief: ['s', 'h', 'j'],
  }),
  timeout: config('a s h', '[main] | a = timeout(a, 190, layer(control)) | s = timeout(x, 130, y)', {
    nested: ['a', 's'],
  }),
  'one-shots': config(
    'leftshift leftctrl capslock h a',
    '[main] | shift = oneshot(shift) | control = oneshot(control) | capslock = oneshot(nav) | [nav] | h = left',
    { apart: ['leftshift', 'leftctrl', 'capslock'] },
  ),
  'one-shot timeout': config('leftshift h a', '[global] | oneshot_timeout = 290 | [main] | shift = oneshot(shift)', {
    brief: ['leftshift'],
  }),
  toggles: config(
    'capslock tab esc h j',
    '[main] | capslock = toggle(nav) | tab = togglem(num, x) | esc = clear() | [nav] | h = left | [num] | h = 1 | j = 2',
  ),
  'toggled modifier': config('capslock a b leftctrl', '[main] | capslock = toggle(shift)'),
  'toggled modifier layer': config(
    'capslock a h esc',
    '[main] | capslock = toggle(nav) | a = b | [nav:C] | h = left | esc = toggle(nav)',
  ),
  'locked one-shot': config(
    'leftctrl a j',
    '[main] | control = oneshot(control) | [control] | control = toggle(control) | j = down',
  ),
  'layers within layers': config(
    'capslock leftmeta h f d j',
    '[main] | capslock = layer(nav) | [nav:C] | h = left | f = layer(shift) | d = layer(sub) | [sub] | j = 1 | [meta] | f = layer(sub)',
  ),
  'swap with a macro': config(
    'capslock tab h j',
    '[main] | capslock = layer(one) | [one:A] | tab = swapm(two, x) | h = 1 | [two:A] | tab = y | j = 2',
  ),
  swap: config('capslock x s h', '[main] | capslock = layer(one) | [one] | x = swap(two) | h = 1 | [two] | s = 2'),
  macros: config(
    'a b c capslock h',
    '[global] | macro_timeout = 60000 | [main] | a = macro(C-t 1 enter) | b = macro(x+y z) | c = macro2(0, 0, macro(o i)) | capslock = layerm(nav, x) | [nav] | h = left',
  ),
  chords: config(
    'j k l capslock a',
    '[global] | chord_timeout = 50 | [main] | j+k = esc | capslock = layer(nav) | [nav] | j = down | k+l = tab',
  ),
  aliases: config(
    'a b c d leftalt leftmeta',
    '[aliases] | a = pair | b = pair | c = d | leftalt = meta | [main] | pair = x | meta = layer(control)',
  ),
  layouts: config(
    'leftctrl 1 2 s d',
    '[global] | default_layout = one | [main] | d = x | [one:layout] | s = o | [two:layout] | s = r | d = s | [control] | 1 = setlayout(one) | 2 = setlayout(two)',
  ),
};

const GAPS = [40, 40, 40, 60, 100, 140, 300];
const MOST_HELD = 3;
const STEPS = 120;

/**
 * Streams of overlapping strokes, as [gap in ms, key, 1 for down or 0 for up].
 * Keys that are `apart` are never held together, those that are `nested` go up in reverse, and `brief` ones go up at once.
 * That keeps clear of the differences that docs/import.md lists.
 */
export function streamsFor({ keys, apart = [], nested = [], brief = [] }, seed, count) {
  const step = fc.tuple(fc.constantFrom(...GAPS), fc.constantFrom(...keys), fc.nat(5));
  const streams = fc.noBias(fc.array(step, { minLength: STEPS, maxLength: STEPS }));
  return fc.sample(streams, { seed, numRuns: count }).map((steps) => {
    const held = [];
    const release = (wanted) => {
      const key = nested.includes(wanted) ? held.findLast((each) => nested.includes(each)) : wanted;
      held.splice(held.indexOf(key), 1);
      return key;
    };
    const strokes = steps.flatMap(([gap, key, choice]) => {
      const rival = apart.includes(key) && held.find((each) => apart.includes(each));
      if (rival || held.includes(key)) return [[gap, release(rival || key), 0]];
      if (held.length === MOST_HELD || (held.length > 0 && choice < 3))
        return [[gap, release(held[choice % held.length]), 0]];
      if (brief.includes(key))
        return [
          [gap, key, 1],
          [2, key, 0],
        ];
      held.push(key);
      return [[gap, key, 1]];
    });
    return [...strokes, ...held.reverse().map((key) => [40, key, 0])];
  });
}
