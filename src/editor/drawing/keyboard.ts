import { keyCap } from './caps.js';
import type { Drawing, Part, Scene } from './scene.js';
import { svg } from './svg.js';

const UNIT = 50;
const GAP = 4;
const MARGIN = 10;

// `name:WIDTH:HEIGHT` in keys. A dash is a gap.
const TOP = [
  'esc - f1 f2 f3 f4 -:.5 f5 f6 f7 f8 -:.5 f9 f10 f11 f12 -:.25 sysrq scrolllock pause',
  'grave 1 2 3 4 5 6 7 8 9 0 minus equal backspace:2 -:.25 insert home pageup',
];
const BOTTOM =
  'leftctrl:1.25 leftmeta:1.25 leftalt:1.25 space:6.25 rightalt:1.25 rightmeta:1.25 compose:1.25 rightctrl:1.25 -:.25 left down right';
const ANSI = [
  'tab:1.5 q w e r t y u i o p leftbrace rightbrace backslash:1.5 -:.25 delete end pagedown',
  'capslock:1.75 a s d f g h j k l semicolon apostrophe enter:2.25',
  'leftshift:2.25 z x c v b n m comma dot slash rightshift:2.75 -:1.25 up',
];
const ISO = [
  'tab:1.5 q w e r t y u i o p leftbrace rightbrace -:.25 enter:1.25:2 -:.25 delete end pagedown',
  'capslock:1.75 a s d f g h j k l semicolon apostrophe backslash',
  'leftshift:1.25 102nd z x c v b n m comma dot slash rightshift:2.75 -:1.25 up',
];
const KEYPAD = [
  '',
  'numlock kpslash kpasterisk kpminus',
  'kp7 kp8 kp9 kpplus:1:2',
  'kp4 kp5 kp6',
  'kp1 kp2 kp3 kpenter:1:2',
  'kp0:2 kpdot',
];

/** The keypad costs every key a fifth of its size, so it is drawn only once something on it is bound. */
export function drawKeyboard(scene: Scene): Drawing {
  const hasKeypad = [...scene.marks.keys()].some((name) => /^(kp|numlock$)/.test(name));
  const width = (hasKeypad ? 22.5 : 18.25) * UNIT + 2 * MARGIN - GAP;
  const height = 6.25 * UNIT + 2 * MARGIN - GAP;
  return {
    width,
    height,
    backdrop: [svg('rect', { class: 'body', x: 0.5, y: 0.5, width: width - 1, height: height - 1, rx: 14 })],
    parts: [
      ...block(scene, [...TOP, ...(scene.isIso ? ISO : ANSI), BOTTOM], 0),
      ...(hasKeypad ? block(scene, KEYPAD, 18.5) : []),
    ],
  };
}

function block(scene: Scene, rows: string[], left: number): Part[] {
  return rows.flatMap((row, index) => {
    const y = MARGIN + (index + (index > 0 ? 0.25 : 0)) * UNIT;
    let column = left;
    return row.split(' ').flatMap((word) => {
      const [name, wide = '1', high = '1'] = word.split(':');
      const box = { x: MARGIN + column * UNIT, y, width: Number(wide) * UNIT - GAP, height: Number(high) * UNIT - GAP };
      column += Number(wide);
      if (!scene.controls.includes(name)) return [];
      const outline = name === 'enter' && scene.isIso ? isoEnter(box.x, y) : undefined;
      return [{ name, x: box.x + box.width / 2, y: y + UNIT / 2, nodes: keyCap(scene, name, box, outline) }];
    });
  });
}

function isoEnter(x: number, y: number): string {
  const [left, right] = [x - UNIT / 4, x + 1.25 * UNIT - GAP];
  const [step, bottom] = [y + UNIT - GAP, y + 2 * UNIT - GAP];
  return (
    `M${left + 6} ${y}H${right - 6}q6 0 6 6V${bottom - 6}q0 6-6 6H${x + 6}q-6 0-6-6` +
    `V${step + 4}q0-4-4-4H${left + 6}q-6 0-6-6V${y + 6}q0-6 6-6z`
  );
}
