// The first config of a device or app. Its examples are comments, and work once uncommented.
import { pathToFileURL } from 'node:url';
import { padLayout } from '../../keys/pads/pad-layout.js';
import * as C from '../../keys/codes.js';
import { deviceKinds, findAxis, type DeviceInfo, type DeviceKind } from '../../keys/device.js';
import { controlCode, controlName, shortName } from '../../keys/names.js';
import { packagePath } from '../../common/package-path.js';
import { printable } from '../../common/printable.js';
import { SCHEMA_FILE } from '../../common/share-paths.js';
import type { Stem } from '../shared/file-stem.js';

type Example = [trigger: string, action: string, remark: string];

const KEYBOARD: Example[] = [
  ['capslock', '{ tap = "esc", hold = "ctrl", decide = "press" }', 'Escape when tapped, Control when held'],
  ['rightalt-h', '"left"', 'modifiers first, then the key'],
  ['insert', '[]', 'does nothing'],
  ['f9', '{ text = "Kind regards," }', 'types text'],
];
const MOUSE: Example[] = [
  ['BTN_EXTRA', '"ctrl+w"', 'closes a tab'],
  ['BTN_SIDE-SCROLL_WHEEL_UP', '"volumeup"', 'the back button still goes back when it is only clicked'],
  ['BTN_SIDE-SCROLL_WHEEL_DOWN', '"volumedown"', ''],
  ['BTN_MIDDLE', '{ tap = "BTN_MIDDLE", hold = "meta" }', 'Meta when held'],
];
const GAMEPAD: Example[] = [
  ['PAD_SOUTH', '"BTN_LEFT"', 'A or Cross clicks'],
  ['PAD_EAST', '"BTN_RIGHT"', ''],
  ['PAD_R3', '"BTN_MIDDLE"', 'a click of the right stick'],
  ['PAD_R2', '"BTN_LEFT"', 'the triggers'],
  ['PAD_L2', '"BTN_RIGHT"', ''],
  ['PAD_START', '"enter"', ''],
  ['PAD_SELECT', '"esc"', ''],
  ...['UP', 'DOWN', 'LEFT', 'RIGHT'].map((way): Example => [`PAD_${way}`, `"${way.toLowerCase()}"`, '']),
];
const TABLET: Example[] = [
  ['BTN_1', '"ctrl+z"', 'undo'],
  ['BTN_2', '"shift"', 'held for as long as the button is'],
  ['ABS_WHEEL_CW', '"SCROLL_WHEEL_DOWN"', 'the ring'],
  ['ABS_WHEEL_CCW', '"SCROLL_WHEEL_UP"', ''],
  ['BTN_STYLUS2', '"BTN_RIGHT"', "the pen's upper button"],
];
const EXAMPLES: Partial<Record<DeviceKind, Example[]>> = {
  keyboard: KEYBOARD,
  mouse: MOUSE,
  gamepad: GAMEPAD,
  tablet: TABLET,
};
const STICK_SETTINGS = [
  [
    'LSTICK = "cursor" # or scroll, bind or disabled',
    'LSTICK_SENSITIVITY = 10 # lower is faster',
    'LSTICK_DEADZONE = 31 # of 128; "remaki monitor" draws it',
    'LSTICK_CURVE = 2 # fine aim near the centre',
  ],
  ['RSTICK = "scroll"', 'RSTICK_SENSITIVITY = 8', 'RSTICK_DEADZONE = 34'],
];

const quote = (text: string): string => printable(JSON.stringify(text));

/** Only a gamepad's file does anything at first: it stays the mouse that it was without a config. */
export function deviceStarter(info: DeviceInfo, stem: Stem): string {
  const [kind] = deviceKinds(info);
  const layout = padLayout(info, false);
  const prefix = layout.isConsolePad ? '' : '# ';
  const examples = examplesFor(info);
  const spare = kind === 'keyboard' ? 'meta-f12' : spareKey(info, examples);
  const settings = [
    ...layout.sticks.flatMap(({ side }) => STICK_SETTINGS[side].map((line) => prefix + line)),
    ...(kind === 'keyboard' || kind === 'mouse'
      ? ['# DEBOUNCE = 15 # milliseconds, for worn switches that fire twice']
      : []),
    '# GRAB_DEVICE = false # other programs read the device too, and remaki only adds to it',
  ];
  return document([
    header(`${info.name} (${kind}). For one app: remaki init --app. For a second layout: ${stem.text}::1.toml.`),
    stem.glob === undefined ? [] : ['[match]', `name = ${quote(stem.glob)} # its name cannot be a file name`],
    ['[remap]', ...examples.map((example) => prefix + exampleLine(example))],
    spare === undefined ? [] : ['[commands]', `# ${spare} = "notify-send remaki hello"`],
    ['[settings]', ...settings],
  ]);
}

export function appStarter(info: DeviceInfo, app: string, stem: Stem): string {
  const trigger =
    deviceKinds(info)[0] === 'keyboard'
      ? 'f1'
      : examplesFor(info)
          .map(([first]) => first)
          .at(0);
  return document([
    header(`${info.name}, while ${app} has the focus.`),
    stem.glob === undefined ? [] : ['[match]', `app = ${quote(stem.glob)} # its name cannot be part of a file name`],
    ['[remap]', ...(trigger === undefined ? [] : [`# ${trigger} = "ctrl+s"`])],
    ['[settings]', "INHERIT = true # the main file's bindings stay, unless this one replaces them"],
  ]);
}

function header(subject: string): string[] {
  return [
    `#:schema ${pathToFileURL(packagePath(`dist/share/${SCHEMA_FILE}`)).href}`,
    `# For ${printable(subject)}`,
    '# Saving this file applies it. To use an example, remove its "#".',
    '# "remaki monitor" shows the name of what you press, and "remaki check" finds mistakes.',
    `# The reference is ${printable(packagePath('docs/config.md'))}`,
  ];
}

function document(sections: string[][]): string {
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function exampleLine([trigger, action, remark]: Example): string {
  return `${trigger} = ${action}${remark && ` # ${remark}`}`;
}

/** Those that the device has the controls for, or else one with its first button. */
function examplesFor(info: DeviceInfo): Example[] {
  const controls = new Set([...info.keys, ...padLayout(info, false).places.keys()]);
  if (info.relative.includes(C.REL_WHEEL)) controls.add(C.SCROLL_WHEEL_UP).add(C.SCROLL_WHEEL_DOWN);
  if (findAxis(info, C.ABS_WHEEL) !== undefined && !controls.has(C.BTN_TOOL_PEN))
    controls.add(C.ABS_WHEEL_CW).add(C.ABS_WHEEL_CCW);
  const fitting = (EXAMPLES[deviceKinds(info)[0]] ?? []).filter(([trigger]) =>
    trigger.split('-').every((name) => controls.has(controlCode(name) as number)),
  );
  const first = spareKey(info, []);
  return fitting.length > 0 || first === undefined ? fitting : [[first, '"space"', '']];
}

function spareKey(info: DeviceInfo, taken: Example[]): string | undefined {
  const isSpare = (name: string): boolean =>
    !['BTN_LEFT', 'BTN_RIGHT'].includes(name) && !taken.some(([trigger]) => trigger.split('-').includes(name));
  const { places } = padLayout(info, false);
  return (places.size > 0 ? [...places.keys()] : info.keys)
    .filter((code) => !C.isContactCode(code))
    .map((code) => shortName(controlName(code)))
    .find(isSpare);
}
