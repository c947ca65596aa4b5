import * as C from '../codes.js';
import { deviceKinds, findAxis, type AxisRange, type DeviceInfo, type PadMap, type PadSource } from '../device.js';
import { guessSources, isConsolePad, isNumbered } from './guess.js';
import { axisSource, BUTTON_FIELDS } from './pad-row.js';

export interface StickAxes {
  /** 0 for the left stick, 1 for the right. */
  side: number;
  x: AxisRange;
  y: AxisRange;
  /** -1 where the axis grows to the left, or upwards. */
  signX: number;
  signY: number;
}

/** A button that the pad reports on an axis: a trigger, or one direction of a hat. */
export interface ButtonAxis {
  control: number;
  axis: number;
  rest: number;
  pressed: number;
  /** It is only guessed to be a trigger, and may be an axis that the pad leaves at its centre. */
  isDoubtful?: boolean;
}

export interface PadLayout {
  sticks: StickAxes[];
  buttons: ButtonAxis[];
  /** For each PAD_* place that the pad has, the control that it reports there. */
  places: Map<number, number>;
  /** A console-style pad, whose sticks spring back. On wheels and pedals the same axes rest anywhere. */
  isConsolePad: boolean;
}

type Sources = PadMap['sources'];

/** Finds a pad's sticks, triggers, d-pad and buttons, from its map or else from what it declares. */
export function padLayout(device: DeviceInfo, forcesZStick: boolean): PadLayout {
  const layout: PadLayout = { sticks: [], buttons: [], places: new Map(), isConsolePad: false };
  if (!deviceKinds(device).includes('gamepad')) return layout;
  layout.isConsolePad = isConsolePad(device);
  const guessed = guessSources(device);
  const known = device.padMap === undefined ? guessed : completed(device.padMap.sources, guessed, !isNumbered(device));
  const isDoubtful = device.padMap === undefined && layout.isConsolePad && isNumbered(device);
  const sources = forcesZStick ? withZStick(device, known) : known;

  // sysfs gives no ranges at all. Where others have one, an axis without is a dead one.
  const hasRanges = device.absolute.some(({ min, max }) => max > min);
  const axisOf = (source: PadSource | undefined): AxisRange | undefined => {
    const axis = source?.type === 'axis' ? findAxis(device, source.code) : undefined;
    return axis !== undefined && (axis.max > axis.min || !hasRanges) ? axis : undefined;
  };
  ['left', 'right'].forEach((name, side) => {
    const halves = [sources[`${name}x`], sources[`${name}y`]];
    const [x, y] = halves.map(axisOf);
    const [signX, signY] = halves.map((source) => (source?.isInverted ? -1 : 1));
    if (x !== undefined && y !== undefined) layout.sticks.push({ side, x, y, signX, signY });
  });

  const placedKeys = Object.values(sources).flatMap((source) => (source?.type === 'key' ? [source.code] : []));
  BUTTON_FIELDS.forEach((field, index) => {
    const place = C.PAD_SOUTH + index;
    const source = sources[field];
    const usual = usualControl(place);
    const addAxis = (from: PadSource | undefined, control: number): void => {
      const axis = axisOf(from);
      if (from === undefined || axis === undefined) return;
      layout.buttons.push({
        control,
        axis: axis.code,
        ...travel(axis, from, place),
        isDoubtful: isDoubtful && from.half === 0,
      });
      if (!layout.places.has(place)) layout.places.set(place, control);
    };
    if (source?.type !== 'key') return addAxis(source, placedKeys.includes(usual) ? place : usual);
    layout.places.set(place, source.code);
    // A row names one source, but a trigger or d-pad may be both keys and axes.
    const isTwin = source.code === usual || (isDpad(place) && !placedKeys.includes(usual));
    if (isTwin && isFree(guessed[field], sources)) addAxis(guessed[field], usual);
  });
  return layout;
}

/** The axis of a control that is not a key, or not only one: a trigger, or a direction of the hat or of a stick. */
export function axisControl({ buttons, sticks }: PadLayout, control: number): ButtonAxis | undefined {
  const way = (control - C.LSTICK_UP) % 4;
  const stick = sticks.find(({ side }) => side === Math.floor((control - C.LSTICK_UP) / 4));
  if (stick === undefined) return buttons.find((button) => button.control === control);
  const [axis, sign] = way < 2 ? [stick.y, stick.signY] : [stick.x, stick.signX];
  return { control, axis: axis.code, rest: centre(axis), pressed: (way % 2 === 0) === sign > 0 ? axis.min : axis.max };
}

/** Where each axis stands when nobody touches the pad, as far as that is known. */
export function restingAxes({ isConsolePad, sticks, buttons }: PadLayout): { code: number; value: number }[] {
  if (!isConsolePad) return [];
  const centres = sticks.flatMap(({ x, y }) => [x, y]).map((axis) => [axis.code, centre(axis)] as const);
  const rests = new Map([...centres, ...buttons.map(({ axis, rest }) => [axis, rest] as const)]);
  return [...rests].map(([code, value]) => ({ code, value }));
}

/** The PAD_* place of one of the pad's controls. */
export function placeOf({ places }: PadLayout, control: number): number | undefined {
  return [...places].find(([, there]) => there === control)?.[0];
}

/** The triggers and the d-pad have the kernel's key names even where they are axes. */
function usualControl(place: number): number {
  if (place === C.PAD_L2 || place === C.PAD_R2) return C.BTN_TL2 + place - C.PAD_L2;
  return isDpad(place) ? C.BTN_DPAD_UP + place - C.PAD_UP : place;
}

export function isDpad(place: number): boolean {
  return place >= C.PAD_UP && place < C.PAD_UP + 4;
}

/** Only a trigger travels a whole axis. */
function travel(axis: AxisRange, { half, isInverted }: PadSource, place: number): { rest: number; pressed: number } {
  const isWhole = half === 0 && (place === C.PAD_L2 || place === C.PAD_R2);
  const [from, to] = [isWhole ? axis.min : centre(axis), half < 0 ? axis.min : axis.max];
  if (!isInverted) return { rest: from, pressed: to };
  return isWhole || half !== 0 ? { rest: to, pressed: from } : { rest: from, pressed: axis.min };
}

/** Many rows leave out the hat or the home button, or call the only stick a d-pad. That one serves as either. */
function completed(row: Sources, guessed: Sources, hasNamedKeys: boolean): Sources {
  const withoutDpad = Object.fromEntries(Object.entries(row).filter(([field]) => !field.startsWith('dp')));
  const additions = Object.entries(guessed).filter(([field, source]) =>
    /^left[xy]$/.test(field)
      ? isFree(source, withoutDpad)
      : (source?.type === 'key' ? hasNamedKeys : field.startsWith('dp')) && isFree(source, row),
  );
  return { ...Object.fromEntries(additions), ...row };
}

function isFree(source: PadSource | undefined, sources: Sources): boolean {
  return !Object.values(sources).some((other) => other?.type === source?.type && other?.code === source?.code);
}

function withZStick(device: DeviceInfo, sources: Sources): Sources {
  const axes = [C.ABS_Z, C.ABS_RZ];
  if (!axes.every((code) => findAxis(device, code) !== undefined)) return sources;
  const trigger = (field: string, pedal: number): PadSource | undefined =>
    sources[field]?.type === 'axis' && axes.includes(sources[field].code) ? axisSource(pedal) : sources[field];
  return {
    ...sources,
    rightx: axisSource(C.ABS_Z),
    righty: axisSource(C.ABS_RZ),
    lefttrigger: trigger('lefttrigger', C.ABS_BRAKE),
    righttrigger: trigger('righttrigger', C.ABS_GAS),
  };
}

export function centre(axis: AxisRange): number {
  return Math.ceil((axis.min + axis.max) / 2) | 0;
}

/** -1 to 1. Each side is scaled alone, since the centre of 0–255 is not halfway. */
export function tilt(axis: AxisRange, value: number): number {
  const middle = centre(axis);
  if (value === middle) return 0;
  const reach = value < middle ? middle - axis.min : axis.max - middle;
  return Math.max(-1, Math.min(1, (value - middle) / reach));
}
