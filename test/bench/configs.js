// The configs under test, as { file name: text }. probe/main.c says what they must do.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { KEYD_KINDS, REMAKI_KINDS, REMAKI_PAD_KINDS } from './kinds.js';

const DEVICE = 'Bench Device';
const COMMAND = 'echo >> /run/bench-commands';
const MODIFIERS = ['KEY_LEFTCTRL', 'KEY_LEFTSHIFT', 'KEY_LEFTALT', 'KEY_LEFTMETA', 'KEY_RIGHTCTRL', 'KEY_RIGHTALT'];
const TRIGGERS = [...'QWERTYUIOPASDFGHJKLZXCVBNM'];
const HOME_ROW = [
  ['A', 'LEFTMETA', 'meta'],
  ['S', 'LEFTALT', 'alt'],
  ['D', 'LEFTCTRL', 'control'],
  ['F', 'LEFTSHIFT', 'shift'],
  ['J', 'RIGHTSHIFT', 'shift'],
  ['K', 'RIGHTCTRL', 'control'],
  ['L', 'LEFTALT', 'alt'],
  ['SEMICOLON', 'RIGHTMETA', 'meta'],
];
const ARROWS = Object.entries({ H: 'LEFT', J: 'DOWN', K: 'UP', L: 'RIGHT' });

const lines = (...parts) => `${parts.flat().join('\n')}\n`;

/** Distinct chords. The measured key is a trigger as often as any other. */
function chords(count) {
  return Array.from({ length: count }, (_, index) => {
    const held = MODIFIERS.filter((_, bit) => (1 + Math.floor(index / TRIGGERS.length)) & (1 << bit));
    return `${held.join('-')}-KEY_${TRIGGERS[index % TRIGGERS.length]} = ["KEY_F1"]`;
  });
}

function remakiFile(bindings, output = 'KEY_B') {
  return lines('[remap]', `KEY_Q = ["${output}"]`, chords(bindings - 2), '[commands]', `KEY_F9 = ["${COMMAND}"]`);
}

export function remakiConfig({ bindings = 10, apps = 0 } = {}) {
  const appFile = (_, index) => [`${DEVICE}::app${index}.toml`, remakiFile(bindings, index === 1 ? 'KEY_N' : 'KEY_B')];
  return { [`${DEVICE}.toml`]: remakiFile(bindings), ...Object.fromEntries(Array.from({ length: apps }, appFile)) };
}

export const REMAKI_ALL_KINDS = { [`${DEVICE}.toml`]: lines(REMAKI_KINDS) };

export const REMAKI_PAD = { [`${DEVICE}.toml`]: lines(REMAKI_PAD_KINDS) };
export const REMAKI_MOUSE = { [`${DEVICE}.toml`]: lines('[remap]', 'BTN_SIDE = ["KEY_B"]') };

export const REMAKI_HOME_ROW = {
  [`${DEVICE}.toml`]: lines(
    '[remap]',
    'KEY_Q = ["KEY_B"]',
    HOME_ROW.map(
      ([key, modifier]) => `KEY_${key} = { tap = "KEY_${key}", hold = "KEY_${modifier}", timeout = 200, idle = 150 }`,
    ),
    'KEY_SPACE = { tap = "KEY_SPACE", hold = { layer = "nav" } }',
    '"KEY_X+KEY_C" = ["KEY_ESC"]',
    '[layers.nav]',
    ARROWS.map(([key, arrow]) => `KEY_${key} = ["KEY_${arrow}"]`),
  ),
};

const keydConfig = (...bindings) => ({ 'default.conf': lines('[ids]', '1209:be00', '[main]', ...bindings) });

export const KEYD_KEYS = keydConfig('q = b', `f9 = command(${COMMAND})`);
export const KEYD_ALL_KINDS = keydConfig(KEYD_KINDS);
export const KEYD_MOUSE = keydConfig('mouse1 = b');
export const KEYD_HOME_ROW = keydConfig(
  'q = b',
  HOME_ROW.map(([key, , layer]) => `${key.toLowerCase()} = lettermod(${layer}, ${key.toLowerCase()}, 150, 200)`),
  'space = overloadt2(nav, space, 200)',
  'x+c = esc',
  '[nav]',
  ARROWS.map((pair) => pair.join(' = ').toLowerCase()),
);

export function writeConfig(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}
