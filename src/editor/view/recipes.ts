// Ready sets of bindings. The first line of each says what it does.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../common/package-path.js';
import { parseTrigger } from '../../config/language/controls.js';
import { parseToml } from '../../config/syntax/toml.js';
import type { Recipe, Shape } from '../model/protocol.js';
import type { ValueTable } from '../model/values.js';
import { namedTrigger, nameOf } from './controls.js';

const shipped = (path: string): string => readFileSync(packagePath(`configs/${path}.toml`), 'utf8');

const TABS = `# Hold the forward button and turn the wheel to go through tabs. A click still goes forward.
[remap]
BTN_EXTRA-SCROLL_WHEEL_UP = "ctrl+pageup"
BTN_EXTRA-SCROLL_WHEEL_DOWN = "ctrl+pagedown"`;

const VOLUME = `# Hold the back button and turn the wheel to set the volume. A click still goes back.
[remap]
BTN_SIDE-SCROLL_WHEEL_UP = "volumeup"
BTN_SIDE-SCROLL_WHEEL_DOWN = "volumedown"`;

const DOUBLE_CLICKS = `# Drop the second click that a worn switch adds within 25 milliseconds.
[settings]
DEBOUNCE = 25
DEBOUNCE_KEYS = "BTN_LEFT"`;

const WASD = `# The left stick presses W, A, S and D, for a game that takes no pad.
[remap]
LSTICK_UP = "w"
LSTICK_LEFT = "a"
LSTICK_DOWN = "s"
LSTICK_RIGHT = "d"

[settings]
LSTICK = "bind"
LSTICK_DEADZONE = 48`;

const POINTER = `# Hold Tab to move the pointer with H, J, K and L, and to click with Space.
[remap]
tab = { tap = "tab", hold = { layer = "pointer" } }

[layers.pointer]
h = { move = "CURSOR_LEFT" }
j = { move = "CURSOR_DOWN" }
k = { move = "CURSOR_UP" }
l = { move = "CURSOR_RIGHT" }
space = "BTN_LEFT"

[settings]
CURSOR_SPEED = 5
CURSOR_ACCEL = 0.2`;

export function recipes(): Recipe[] {
  return [
    recipe('Caps Lock as Escape and Control', 'keyboard', shipped('caps-escape-control/Keyboard')),
    recipe('Home-row modifiers', 'keyboard', shipped('home-row/Keyboard')),
    recipe('Vim navigation', 'keyboard', shipped('vim-navigation/Keyboard')),
    recipe('The pointer from the keyboard', 'keyboard', POINTER),
    recipe('Tabs on the wheel', 'mouse', TABS),
    recipe('Volume on the wheel', 'mouse', VOLUME),
    recipe('Stop double clicks', 'mouse', DOUBLE_CLICKS),
    {
      // Without the lines about a second layout, which is a file of its own.
      ...recipe('The pad as a mouse', 'pad', shipped('default/Gamepad').replace(/^.*layout.*\n/gim, '')),
      about: 'The left stick moves the pointer, the right one scrolls, and the buttons click.',
    },
    recipe('A stick as WASD', 'pad', WASD),
  ];
}

function recipe(title: string, shape: Shape, source: string): Recipe {
  const { layers = {}, ...sections } = parseToml(source) as Record<string, ValueTable>;
  delete sections.match;
  const sets = (section: string[], table: ValueTable): Recipe['edits'] =>
    Object.entries(table).map(([key, value]) => ({
      op: 'set',
      path: [...section, key],
      value,
      trigger: section[0] === 'settings' ? undefined : namedTrigger(parseTrigger(key), nameOf),
    }));
  return {
    title,
    shape,
    about: source.slice(2, source.indexOf('\n')),
    text: source.replace(/^#.*\n|^\[match\]\n(.+\n)*/gm, '').trim(),
    edits: [
      ...Object.entries(sections).flatMap(([name, table]) => sets([name], table)),
      ...Object.entries(layers).flatMap(([name, table]) => sets(['layers', name], table as ValueTable)),
    ],
  };
}
