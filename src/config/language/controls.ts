// The names of inputs and outputs, and the triggers that are made of them.
import type { Binding, Threshold } from '../../engine/core/profile.js';
import * as C from '../../keys/codes.js';
import {
  controlCode,
  controlName,
  controlNames,
  eitherSide,
  eventCode,
  eventName,
  eventNames,
} from '../../keys/names.js';
import { notKeys, refuseShorthand, unknownName, warnOfWheelKeys } from './name-advice.js';
import { mapAll, Problem } from '../syntax/diagnostics.js';
import { didYouMean } from '../../common/suggest.js';
import { listOf, textValue, type ValueKind } from '../syntax/values.js';

export type Trigger = Pick<Binding, 'controls' | 'modifiers' | 'chained'>;

/** Thresholds keep their control numbers for the life of the process, so that a reload cannot change what a held one means. */
const thresholds: Threshold[] = [];

export function thresholdOf(control: number): Threshold | undefined {
  return control >= C.FIRST_THRESHOLD ? thresholds[control - C.FIRST_THRESHOLD] : undefined;
}

export function inputName(control: number): string {
  if (C.isEitherSide(control)) return controlName(C.sidesOf(control)[0]).slice('KEY_LEFT'.length).toLowerCase();
  const threshold = thresholdOf(control);
  if (threshold === undefined) return controlName(control);
  return `${eventName(C.EV_ABS, threshold.axis)}${threshold.above ? '>' : '<'}${threshold.level}${threshold.isPercent ? '%' : ''}`;
}

export function isOutput(control: number): boolean {
  return control < C.KEY_COUNT || C.isWheel(control) || C.isGamepadButton(control);
}

export function parseTrigger(text: string): Trigger {
  refuseShorthand(text);
  const chained = text.trimStart().startsWith('-');
  const parts = splitAtDashes(chained ? text.trimStart().slice(1) : text);
  const last = (parts.pop() as string).split('+');
  // "ctrl+c" is a chord, since nobody means to press those two at the same moment.
  while (last.length > 1 && eitherSide(last[0]) !== undefined) parts.push(last.shift() as string);
  const codes = mapAll([...parts, ...last], (name, index) =>
    (index < parts.length ? parseModifier : parseEitherSide)(name),
  );
  const controls = codes.splice(parts.length);
  const modifiers = [...new Set(codes)].sort((a, b) => a - b);
  const repeated = controls.find((control, index) => modifiers.includes(control) || controls.indexOf(control) < index);
  if (repeated !== undefined)
    throw new Problem(`${inputName(repeated)} stands twice in this trigger`, 'Name each key once.');
  if (chained && (modifiers.length > 0 || controls.length > 1)) {
    throw new Problem('a chained binding takes one key only', 'Remove the leading dash, or all but the last key.');
  }
  const sideless = controls.length > 1 ? controls.find(C.isEitherSide) : undefined;
  if (sideless !== undefined) {
    const word = inputName(sideless);
    throw new Problem(
      `${word} stands for two keys, so it cannot be in a combo`,
      `Put it first to make a chord, or write left${word} or right${word}.`,
    );
  }
  const momentary = controls.length > 1 ? controls.find(C.isMomentary) : undefined;
  if (momentary !== undefined) {
    throw new Problem(
      `${inputName(momentary)} cannot be held, so it cannot be in a combo`,
      `Make the other key a modifier: KEY_A-${inputName(momentary)}.`,
    );
  }
  return { controls, modifiers, chained };
}

/** Equal for triggers that mean the same, however they are spelled. */
export function triggerKey({ controls, modifiers, chained }: Trigger): string {
  return `${chained}/${modifiers.join()}/${controls.length > 1 ? controls.toSorted((a, b) => a - b).join() : controls[0]}`;
}

export function triggerName({ controls, modifiers, chained }: Trigger): string {
  return (chained ? '-' : '') + [...modifiers.map(inputName), controls.map(inputName).join('+')].join('-');
}

export const modifierList = nameList(parseModifier, 'inputs');
export const outputList = nameList(parseOutput, 'outputs');
export const keyList = nameList(parseKey, 'keys');

/** `"ctrl+c"`, `"KEY_A-KEY_B"` or `["KEY_A", "KEY_B"]`. */
function nameList(parse: (name: string) => number, definition: string): ValueKind<number[]> {
  const names = listOf({
    schema: { $ref: `#/definitions/${definition}` },
    read(value, name, warner) {
      const text = textValue.read(value, typeof value === 'number' ? `a key of ${name}` : name);
      if (text.trim() === '') return [];
      refuseShorthand(text);
      warnOfWheelKeys(text, warner);
      try {
        return mapAll(
          splitAtDashes(text).flatMap((part) => part.split(/[+,]/)),
          parse,
        );
      } catch (error) {
        throw (definition === 'outputs' && error instanceof Problem && notKeys(text, error)) || error;
      }
    },
  });
  return { schema: names.schema, read: (value, name, warner) => names.read(value, name, warner).flat() };
}

/** The dash of `ABS_RY<-30000` is a sign. */
function splitAtDashes(text: string): string[] {
  return text.split(/(?<![<>]\s{0,4})-/);
}

function parseInput(written: string): number {
  const name = written.trim();
  return controlCode(name) ?? (/[<>]/.test(name) ? parseThreshold(name) : unknownName(name, controlNames));
}

function parseEitherSide(name: string): number {
  const control = parseInput(name);
  return eitherSide(name) === undefined ? control : C.eitherSideOf(control);
}

function parseModifier(name: string): number {
  if (name.includes('+'))
    throw new Problem('a combo cannot be a modifier', 'Put the modifiers first: KEY_LEFTCTRL-KEY_J+KEY_K.');
  const control = parseEitherSide(name);
  if (C.isMomentary(control))
    throw new Problem(
      `${inputName(control)} cannot be held, so it cannot be a modifier`,
      'Put it last in the trigger.',
    );
  return control;
}

function parseOutput(written: string): number {
  const name = written.trim();
  const control =
    controlCode(name) ??
    unknownName(name, () => controlNames().filter((known) => isOutput(controlCode(known) as number)));
  if (!isOutput(control))
    throw new Problem(
      `${inputName(control)} is an input only`,
      'Send a key, a button or a wheel notch such as SCROLL_WHEEL_UP.',
    );
  return control;
}

function parseKey(name: string): number {
  const control = /^\s*\d+\s*$/.test(name) ? parseInput(`CODE_${name.trim()}`) : parseInput(name);
  if (control >= C.KEY_COUNT) throw new Problem(`${inputName(control)} is not a key`, 'Name a KEY_ or BTN_ code.');
  return control;
}

function parseThreshold(text: string): number {
  const [, axisName, sign, digits, percent] = /^(\w+)\s*([<>])\s*(-?\d{1,10}(?:\.\d{1,6})?)\s*(%?)$/.exec(text) ?? [];
  if (axisName === undefined)
    throw new Problem(
      `"${text}" is not a threshold`,
      'Write an axis, < or >, and a level: "ABS_RX>80%" or "ABS_RY<-30000".',
    );
  const axis = eventCode(axisName);
  if (axis?.type !== C.EV_ABS || axis.code >= C.ABS_MT_SLOT) {
    throw new Problem(
      `${axisName} is not an axis`,
      () => didYouMean(axisName, eventNames(C.EV_ABS)) ?? 'remaki monitor shows the name of each axis.',
    );
  }
  const wanted = { axis: axis.code, above: sign === '>', level: Number(digits), isPercent: percent !== '' };
  if (wanted.isPercent && Math.abs(wanted.level) >= 100)
    throw new Problem(`no axis gets past ${digits}%`, 'Use a level between -100% and 100%.');
  const known = thresholds.find((other) =>
    (Object.keys(wanted) as (keyof typeof wanted)[]).every((field) => other[field] === wanted[field]),
  );
  if (known !== undefined) return known.control;
  const control = C.FIRST_THRESHOLD + thresholds.length;
  if (control >= C.CONTROL_COUNT)
    throw new Problem(`more than ${thresholds.length} different thresholds`, 'Use fewer levels, and restart remaki.');
  thresholds.push({ control, ...wanted });
  return control;
}
