import type { Settings, StickSettings } from '../../engine/core/profile.js';
import { OUTPUT_PADS } from '../../engine/emit/virtual-devices.js';
import { codesBetween, KEY_COMPOSE } from '../../keys/codes.js';
import type { ModifierRoles } from '../../text/keymap.js';
import { layoutError, type TextSettings } from '../../text/resolve.js';
import { keyList, modifierList, parseTrigger, type Trigger } from './controls.js';
import { warnOfModifiers } from './name-advice.js';
import { Problem } from '../syntax/diagnostics.js';
import { lineOf } from '../syntax/toml.js';
import {
  booleanValue,
  choiceValue,
  deadzoneValue,
  listOf,
  numberValue,
  textValue,
  timeValue,
  type ValueKind,
} from '../syntax/values.js';

export interface SettingSpec<T> {
  kind: ValueKind<T>;
  default: T;
  help: string;
}

function setting<T>(kind: ValueKind<T>, defaultValue: NoInfer<T>, help: string): SettingSpec<T> {
  return { kind, default: defaultValue, help };
}

/** Null switches the key off. */
const triggerValue: ValueKind<Trigger | null | undefined> = {
  schema: modifierList.schema,
  read(value, name, warner) {
    const text = listOf(textValue).read(value, name).join('-');
    const trigger = text.trim() === '' ? null : parseTrigger(text);
    warnOfModifiers(trigger?.modifiers ?? [], warner);
    return trigger;
  },
};

const singleKey: ValueKind<number> = {
  schema: { $ref: '#/definitions/keys' },
  read(value, name) {
    const keys = keyList.read(value, name);
    if (keys.length !== 1) throw new Problem(`${name} takes one key`, `Write ${name} = "KEY_RIGHTALT", for example.`);
    return keys[0];
  },
};

const keyboardLayout: ValueKind<string> = {
  schema: textValue.schema,
  read(value, name) {
    const layout = textValue.read(value, name).trim();
    const error = layout === '' ? undefined : layoutError(layout);
    if (error !== undefined) throw new Problem(error.message, error.cure);
    return layout;
  },
};

const includeList: ValueKind<{ path: string; line: number | undefined }[]> = {
  schema: listOf(textValue).schema,
  read: (value, name) =>
    listOf(textValue)
      .read(value, name)
      .map((path, index) => ({ path: path.trim(), line: Array.isArray(value) ? lineOf(value, index) : undefined })),
};

const customModifiers: ValueKind<number[]> = {
  schema: modifierList.schema,
  read(value, name, warner) {
    const modifiers = modifierList.read(value, name);
    warnOfModifiers(modifiers, warner);
    return modifiers;
  },
};

const LEFT_HAND = keyList.read(
  'esc f1 f2 f3 f4 f5 grave 1 2 3 4 5 tab q w e r t capslock a s d f g 102nd z x c v b'.split(' '),
  'LEFT_HAND',
);

function oneOfNumbers(...numbers: number[]): ValueKind<number> {
  const choices = choiceValue(...numbers.map(String));
  return {
    schema: { enum: [...numbers, ...numbers.map(String)] },
    read: (value, name) => Number(choices.read(typeof value === 'number' ? String(value) : value, name)),
  };
}

const stickMode = choiceValue('cursor', 'scroll', 'bind', 'disabled');
const speed = numberValue(-10_000, 10_000);
const accel = numberValue(0, 100);
const sensitivityRange = numberValue(0, 100_000);
const sensitivityValue: ValueKind<number> = {
  schema: sensitivityRange.schema,
  read(value, name) {
    const number = sensitivityRange.read(value, name);
    if (number > 0 && number < 0.01)
      throw new Problem(
        `${name} is ${number}, which is too fast to use`,
        'Write 0.01 or more. Lower is faster; 6 suits most people.',
      );
    return number;
  },
};
const sensitivity = setting(
  sensitivityValue,
  0,
  'Full tilt moves 13 px, or 13/120 of a notch, in this many ms. Lower is faster; 0 is off.',
);
const deadzone = setting(deadzoneValue(128), 5, 'Tilt that is ignored, where 128 is full tilt.');
const curve = setting(numberValue(0.1, 10), 1, 'Exponent on the tilt; 2 gives fine aim near the centre.');
const directions = setting(oneOfNumbers(4, 8), 8, 'In bind mode, 4 gives no diagonals.');
const activation = setting(modifierList, [], 'The stick moves only while these are held.');

/** Every setting. The parser, the suggestions and the JSON Schema all come from here. */
export const SETTINGS = {
  GRAB_DEVICE: setting(booleanValue, true, 'Keep the real device from other programs.'),
  INHERIT: setting(
    booleanValue,
    false,
    'Keep the bindings that would apply without this file, except those that it replaces.',
  ),
  INCLUDE: setting(includeList, [], 'Files whose bindings, layers and settings this one also gets. Its own lines win.'),
  OUTPUT_PAD: setting(
    oneOfNumbers(...codesBetween(0, OUTPUT_PADS)),
    0,
    'Send pad outputs and unbound pad controls to this virtual Xbox 360 pad; 0 is none.',
  ),
  LSTICK: setting(stickMode, 'cursor', 'The job of the left stick.'),
  RSTICK: setting(stickMode, 'scroll', 'The job of the right stick.'),
  LSTICK_SENSITIVITY: sensitivity,
  RSTICK_SENSITIVITY: sensitivity,
  LSTICK_DEADZONE: deadzone,
  RSTICK_DEADZONE: deadzone,
  LSTICK_CURVE: curve,
  RSTICK_CURVE: curve,
  LSTICK_DIRECTIONS: directions,
  RSTICK_DIRECTIONS: directions,
  LSTICK_ACTIVATION_MODIFIERS: activation,
  RSTICK_ACTIVATION_MODIFIERS: activation,
  GYRO: setting(choiceValue('off', 'cursor'), 'off', "The job of the pad's motion sensor."),
  GYRO_SENSITIVITY: setting(numberValue(0, 10_000), 30, 'Pixels for each degree that the pad turns.'),
  GYRO_ACTIVATION_MODIFIERS: setting(modifierList, [], 'The gyroscope moves the pointer only while these are held.'),
  INVERT_CURSOR_AXIS: setting(booleanValue, false, 'Invert both axes of a cursor stick.'),
  INVERT_SCROLL_AXIS: setting(booleanValue, false, 'Invert both axes of a scroll stick.'),
  CURSOR_SPEED: setting(speed, 0, 'For movement keys: pixels per 5 ms.'),
  SCROLL_SPEED: setting(speed, 0, 'For movement keys: 120ths of a notch per 5 ms.'),
  DRAG_SCROLL_SPEED: setting(
    speed,
    4,
    'For { pointer = "scroll" }: 120ths of a notch per pixel. Negative reverses it.',
  ),
  CURSOR_ACCEL: setting(
    accel,
    1,
    'With 1, a movement key takes 50 ms to reach full speed, and with 0.2 it takes 250 ms. With 0 it starts there.',
  ),
  SCROLL_ACCEL: setting(
    accel,
    1,
    'With 1, a movement key takes 50 ms to reach full speed, and with 0.2 it takes 250 ms. With 0 it starts there.',
  ),
  '16_BIT_AXIS': setting(booleanValue, false, 'Accepted for makima files. Ranges come from the device.'),
  STADIA: setting(booleanValue, false, 'Read the right stick from ABS_Z and ABS_RZ, whatever else the pad has.'),
  CUSTOM_MODIFIERS: setting(customModifiers, [], 'Keys that act as modifiers for other devices.'),
  CHAIN_ONLY: setting(booleanValue, true, 'Chained bindings fire only while a modifier is held.'),
  EXACT_MODIFIERS: setting(booleanValue, false, 'A chord such as ctrl-n lets no further modifiers through.'),
  LEFT_HAND: setting(keyList, LEFT_HAND, 'The keys of the left hand, for hands = "opposite".'),
  LAYOUT_SWITCHER: setting(triggerValue, undefined, 'The key or chord that cycles the layouts.'),
  NOTIFY_LAYOUT_SWITCH: setting(booleanValue, false, 'Show a desktop notification when the layout changes.'),
  WHILE_LOCKED: setting(booleanValue, false, 'Commands and scripts run at the lock screen too.'),
  COMBO_TIMEOUT: setting(timeValue(1, 10_000, [5, 1000]), 50, 'The keys of a combo go down within this many ms.'),
  DEBOUNCE: setting(timeValue(0, 10_000, [1, 200]), 0, 'The window of the chatter filter in ms; 0 is off.'),
  DEBOUNCE_KEYS: setting(keyList, [], 'Filter only these keys.'),
  DEBOUNCE_IGNORE: setting(keyList, [], 'Never filter these keys.'),
  XKB_LAYOUT: setting(
    keyboardLayout,
    '',
    'The keyboard layout that text is typed in, such as "de" or "fr(bepo)". Detected if empty.',
  ),
  UNICODE_INPUT: setting(
    choiceValue('ctrl-shift-u', 'compose'),
    'ctrl-shift-u',
    'How to type characters that the layout lacks.',
  ),
  COMPOSE_KEY: setting(singleKey, KEY_COMPOSE, 'The key that your desktop treats as Compose.'),
};

export type SettingName = keyof typeof SETTINGS;
export type SettingValues = { [Name in SettingName]: (typeof SETTINGS)[Name]['default'] };

export const DEFAULT_VALUES = Object.fromEntries(
  Object.entries(SETTINGS).map(([name, spec]) => [name, spec.default]),
) as SettingValues;

export const STICK_NAMES = ['LSTICK', 'RSTICK'] as const;

export function engineSettings(values: SettingValues, { menuMask, hasAltGr }: ModifierRoles): Settings {
  const stick = (name: (typeof STICK_NAMES)[number]): StickSettings => ({
    mode: values[name],
    sensitivity: values[`${name}_SENSITIVITY`],
    deadzone: values[`${name}_DEADZONE`],
    curve: values[`${name}_CURVE`],
    activation: values[`${name}_ACTIVATION_MODIFIERS`],
    hasDiagonals: values[`${name}_DIRECTIONS`] === 8,
  });
  return {
    grab: values.GRAB_DEVICE,
    outputPad: values.OUTPUT_PAD,
    sticks: STICK_NAMES.map(stick),
    gyro: { mode: values.GYRO, sensitivity: values.GYRO_SENSITIVITY, activation: values.GYRO_ACTIVATION_MODIFIERS },
    invertCursor: values.INVERT_CURSOR_AXIS,
    invertScroll: values.INVERT_SCROLL_AXIS,
    cursorSpeed: values.CURSOR_SPEED,
    scrollSpeed: values.SCROLL_SPEED,
    dragScrollSpeed: values.DRAG_SCROLL_SPEED,
    cursorAccel: values.CURSOR_ACCEL,
    scrollAccel: values.SCROLL_ACCEL,
    forcesZStick: values.STADIA,
    customModifiers: values.CUSTOM_MODIFIERS,
    chainOnly: values.CHAIN_ONLY,
    exactModifiers: values.EXACT_MODIFIERS,
    leftHand: values.LEFT_HAND,
    menuMask,
    hasAltGr,
    notifiesLayout: values.NOTIFY_LAYOUT_SWITCH,
    comboTimeout: values.COMBO_TIMEOUT,
    debounce: values.DEBOUNCE,
    debounceKeys: values.DEBOUNCE_KEYS,
    debounceIgnore: values.DEBOUNCE_IGNORE,
  };
}

export function textSettings(values: SettingValues): TextSettings {
  return { layout: values.XKB_LAYOUT, unicodeInput: values.UNICODE_INPUT, composeKey: values.COMPOSE_KEY };
}
