// Each kind of binding: how remaki and keyd are told it, and the strokes that time it.
import { parseEvent } from '../../dist/src/scenario/notation.js';

/** In `steps`, `A>B` sends A and times B. The kinds share one config, and so one launch. */
export const KINDS = {
  plain: { remaki: 'q = "b"', keyd: 'q = b', steps: '+Q>+B -Q>-B' },
  unbound: { steps: '+U>+U -U>-U' },
  'held-layer': {
    remaki: 'capslock = { layer = "nav" }',
    keyd: 'capslock = layer(nav)',
    steps: '+CAPSLOCK +H>+LEFT -H>-LEFT -CAPSLOCK',
  },
  'toggled-layer': {
    remaki: 'f1 = { toggle = "nav" }',
    keyd: 'f1 = toggle(nav)',
    steps: '+F1 -F1 +H>+LEFT -H>-LEFT +F1 -F1',
  },
  'under-shift': { steps: '+LEFTSHIFT +Q>+B -Q>-B -LEFTSHIFT' },
  shortcut: { remaki: 'w = "ctrl+c"', keyd: 'w = C-c', steps: '+W>+C -W' },
  chord: { remaki: 'ctrl-n = "down"', steps: '+LEFTCTRL +N>+DOWN -N -LEFTCTRL' },
  'tap-hold': { remaki: 'f = { tap = "f", hold = "shift" }', keyd: 'f = overloadt2(shift, f, 200)', steps: '+F -F>+F' },
  combo: { remaki: '"j+k" = "esc"', keyd: 'j+k = esc', steps: '+J +K>+ESC -J -K' },
  'one-shot': { remaki: 'f2 = { oneshot = "shift" }', keyd: 'f2 = oneshot(shift)', steps: '+F2 -F2 +U>+U -U' },
  'timed-one-shot': {
    remaki: 'f5 = { oneshot = "shift", timeout = 1000 }',
    keyd: 'f5 = oneshot(shift)',
    steps: '+F5 -F5 +U>+U -U',
  },
  macro: { remaki: 'f3 = { macro = ["h", "i"] }', keyd: 'f3 = macro(h i)', steps: '+F3>+H -F3 +F4 -F4' },
};

const bindings = (tool) => Object.values(KINDS).flatMap((kind) => kind[tool] ?? []);

export const REMAKI_KINDS = ['[remap]', ...bindings('remaki'), '[layers.nav]', 'h = "left"'];
export const KEYD_KINDS = [...bindings('keyd'), '[nav]', 'h = left', '[control]', 'n = down'];

/** keyd has no axes. These come at 1 kHz, and `s` marks the pad's motion sensor. */
export const PAD_KINDS = {
  'stick-as-keys': { gap: 1000, steps: 'ABS_RY=-30000>+W ABS_RY=0>-W' },
  'axis-output': { gap: 1000, steps: 'ABS_Z=200>ABS_RZ=55 ABS_Z=100>ABS_RZ=155' },
  gyro: { gap: 1000, steps: 'sABS_RX=1600 sABS_RX=1616>REL_Y' },
  // Its motion goes out on a timer, so there is no answer to time. It comes last, since it leaves the pointer moving.
  'stick-as-pointer': { gap: 1000, steps: 'ABS_X=20000 ABS_X=30000' },
};

export const REMAKI_PAD_KINDS = [
  '[remap]',
  'RSTICK_UP = "w"',
  '[axes]',
  'ABS_Z = { to = "PAD_R2", invert = true }',
  '[settings]',
  'OUTPUT_PAD = 1',
  'RSTICK = "bind"',
  'LSTICK_SENSITIVITY = 6',
  'GYRO = "cursor"',
];

/** In the form that probe/script.c reads. */
export function scriptOf(kinds) {
  const numbers = (word) => {
    if (word.startsWith('s')) return `s${numbers(word.slice(1))}`;
    const hasValue = /[-+=]/.test(word);
    const { type, code, value } = parseEvent(hasValue ? word.replace(/^[+-]/, '$&KEY_') : `${word}=0`);
    return [type, code, ...(hasValue ? [value] : [])].join();
  };
  const step = (text) => text.split('>').map(numbers).join('=');
  return Object.entries(kinds)
    .map(([name, { gap = 0, steps }]) => [name, gap, ...steps.split(' ').map(step)].join(' '))
    .join(';');
}
