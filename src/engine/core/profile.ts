// What a config compiles to. Plain data, so that it can cross to the input thread.
import type { TextSettings } from '../../text/resolve.js';
import type { AxisJoin } from './axis-join.js';
import type { WordKeys } from '../../text/word-keys.js';

export interface KeysAction {
  type: 'keys';
  /** Key codes and wheel controls. None at all swallows the input. */
  codes: number[];
  onlyModifiers: boolean;
}

/** Part of a trigger's travel, or of a stick's in one direction. */
export interface AxisAction {
  type: 'axis';
  control: number;
  amount: number;
}

export interface RunAction {
  type: 'run';
  onPress: string[];
  onRelease: string[];
  whileLocked: boolean;
}

export interface MoveAction {
  type: 'move';
  scrolls: boolean;
  /** -1, 0 or 1, as on the screen: y grows downwards. */
  x: number;
  y: number;
}

/** While it is held, all pointer motion scrolls, or is scaled. */
export interface PointerAction {
  type: 'pointer';
  effect: 'scroll' | number;
}

export interface TapHoldAction {
  type: 'tapHold';
  tap: Action;
  hold: Action;
  onTimeout: Action;
  /** Here and below, times are milliseconds and 0 means none. */
  timeout: number;
  decide: 'timeout' | 'press' | 'release';
  idle: number;
  quickTap: number;
  needsOtherHand: boolean;
  isEager: boolean;
  /** The hold changes what pointer motion does, so the first motion decides for it. */
  holdsPointer: boolean;
}

export interface LayerAction {
  type: 'layer';
  change: 'hold' | 'toggle' | 'push' | 'pop';
  name: string;
  timeout: number;
  /** For every device that has it. */
  isForAll: boolean;
}

export interface LayoutAction {
  type: 'layout';
  pick: LayoutPick;
  isForAll: boolean;
}

export type LayoutPick = number | 'next' | 'previous';

export interface OneShotAction {
  type: 'oneShot';
  action: Action;
  timeout: number;
  onTimeout: Action | null;
}

export interface LatchAction {
  type: 'latch';
  action: Action;
  /** Equal for equal actions, so that any key with the same latch lets it go. */
  id: string;
}

export interface CapsWordAction {
  type: 'capsWord';
  timeout: number;
  keys: WordKeys;
}

export interface TapsAction {
  type: 'taps';
  actions: Action[];
  /** How long to wait after each tap for the next; the last one serves the rest. */
  timeouts: number[];
}

export interface AllAction {
  type: 'all';
  actions: Action[];
}

/** Between the steps of a macro or the characters of a text, in ms. Some applications miss an instant sequence. */
export const DEFAULT_DELAY = 5;

export interface MacroAction {
  type: 'macro';
  /** A number is a pause. */
  steps: (Action | number)[];
  delay: number;
  repeat: number;
  holdsLast: boolean;
  onRelease: Action | null;
}

export interface TextAction {
  type: 'text';
  /** For each character, the key combinations that type it. */
  characters: { strokes: number[][]; capsLockStrokes: number[][] }[];
  delay: number;
}

export interface ControlAction {
  type: 'control';
  command: 'pause' | 'reload' | 'exit';
}

export interface ScriptAction {
  type: 'script';
  /** Its file, within the scripts folder. */
  name: string;
  /** As JSON. */
  params: string;
  text: TextSettings;
  whileLocked: boolean;
}

export type Action =
  | KeysAction
  | AxisAction
  | RunAction
  | MoveAction
  | PointerAction
  | TapHoldAction
  | LayerAction
  | LayoutAction
  | OneShotAction
  | LatchAction
  | CapsWordAction
  | TapsAction
  | AllAction
  | MacroAction
  | TextAction
  | ControlAction
  | ScriptAction;

export interface Binding {
  /** One control, or the keys of a combo. */
  controls: number[];
  modifiers: number[];
  chained: boolean;
  /** A bare binding that also fires under modifiers, as those of [remap] do. */
  ignoresModifiers: boolean;
  action: Action;
  file: string;
  line: number;
}

export interface Layer {
  name: string;
  opaque: boolean;
  bindings: Binding[];
}

/** The script that is shown every event of the device. */
export interface EveryEvent {
  script: ScriptAction;
  /** It gets them instead of the bindings and the desktop. */
  swallows: boolean;
  file: string;
  line: number;
}

/** An axis past a level, as a control. */
export interface Threshold {
  control: number;
  axis: number;
  above: boolean;
  level: number;
  isPercent: boolean;
}

export interface StickSettings {
  mode: 'cursor' | 'scroll' | 'bind' | 'disabled';
  sensitivity: number;
  deadzone: number;
  curve: number;
  activation: number[];
  hasDiagonals: boolean;
}

export interface GyroSettings {
  mode: 'off' | 'cursor';
  /** Pixels for each degree. */
  sensitivity: number;
  activation: number[];
}

export interface Settings {
  grab: boolean;
  /** The number of the virtual pad that takes the pad outputs, or 0. */
  outputPad: number;
  /** Left, then right. */
  sticks: StickSettings[];
  gyro: GyroSettings;
  invertCursor: boolean;
  invertScroll: boolean;
  cursorSpeed: number;
  scrollSpeed: number;
  dragScrollSpeed: number;
  cursorAccel: number;
  scrollAccel: number;
  forcesZStick: boolean;
  customModifiers: number[];
  chainOnly: boolean;
  exactModifiers: boolean;
  leftHand: number[];
  /** From the keyboard layout: the key that masks a lone Alt or Meta, or 0 if unknown, and whether Right Alt is AltGr. */
  menuMask: number;
  hasAltGr: boolean;
  notifiesLayout: boolean;
  comboTimeout: number;
  debounce: number;
  debounceKeys: number[];
  debounceIgnore: number[];
}

/** One config file, with all that it inherits. */
export interface Profile {
  file: string;
  layout: number;
  settings: Settings;
  bindings: Binding[];
  layers: Layer[];
  thresholds: Threshold[];
  axes: AxisJoin[];
  everyEvent: EveryEvent | null;
}

/** The action and every action nested in it. */
export function* actionsWithin(action: Action): Generator<Action> {
  yield action;
  for (const child of childrenOf(action)) if (child !== null && typeof child !== 'number') yield* actionsWithin(child);
}

/** The keys, buttons and stick directions that the action can hold. */
export function outputsOf(action: Action): number[] {
  return [...actionsWithin(action)].flatMap((inner) =>
    inner.type === 'keys' ? inner.codes : inner.type === 'axis' ? [inner.control] : [],
  );
}

function childrenOf(action: Action): (Action | number | null)[] {
  switch (action.type) {
    case 'tapHold':
      return action.onTimeout === action.hold ? [action.tap, action.hold] : [action.tap, action.hold, action.onTimeout];
    case 'oneShot':
      return [action.action, action.onTimeout];
    case 'latch':
      return [action.action];
    case 'taps':
    case 'all':
      return action.actions;
    case 'macro':
      return [...action.steps, action.onRelease];
    default:
      return [];
  }
}

/** Whether it does nothing but change what later keys mean, for as long as it is held. */
export function isModifierOrLayer(action: Action): boolean {
  if (action.type === 'all') return action.actions.every(isModifierOrLayer);
  return (action.type === 'keys' && action.onlyModifiers) || (action.type === 'layer' && action.change === 'hold');
}

/** The controls that must be held for a stick or the gyroscope to move the pointer. */
export function activationControls({ sticks, gyro }: Settings): number[] {
  return [...sticks, gyro].flatMap(({ activation }) => activation);
}

export function allBindings(profile: Pick<Profile, 'bindings' | 'layers'>): Binding[] {
  return [...profile.bindings, ...profile.layers.flatMap((layer) => layer.bindings)];
}

/** The item for `layout`, else the next one in cyclic order. `items` is sorted by layout and not empty. */
export function forLayout<T extends { layout: number }>(items: readonly T[], layout: number): T {
  return items.find((item) => item.layout >= layout) ?? items[0];
}
