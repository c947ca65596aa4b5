// Actions as they will stand in the file, with keys as a list.
import { shellWord } from '../../../common/printable.js';
import { isModifier, modifierKey, type Key } from './keys.js';

export interface TapHold {
  tap: Action;
  hold: Action;
  timeout?: number;
  decide?: 'release' | 'press' | 'timeout';
  on_timeout?: Action;
  idle?: number;
  quick_tap?: number;
  hands?: 'opposite';
  eager?: boolean;
}

export interface Macro {
  macro: Step[];
  delay?: number;
  repeat?: number;
  hold_last?: boolean;
  release?: Action;
}

/** A number is a pause. */
export type Step = Action | number;

export type Action =
  | Key[]
  | TapHold
  | Macro
  | { all: Action[] }
  | { taps: Action[]; timeout: number | number[] }
  | { oneshot: Action; timeout?: number; on_timeout?: Action }
  | { latch: Action }
  | { layer: string }
  | { toggle: string }
  | { push: string; timeout?: number }
  | { pop: string }
  | { layout: number; label: string }
  | { caps_word: number }
  | { text: string }
  | { run: string; release?: string }
  | { move: string }
  | { pointer: 'scroll' | number }
  | { control: 'reload' | 'exit' };

export const NOTHING: Action = [];

export const isKeys = (action: Step): action is Key[] => Array.isArray(action);
export const isNothing = (action: Step): boolean => isKeys(action) && action.length === 0;
export const isOnlyModifiers = (action: Step): boolean =>
  isKeys(action) && action.length > 0 && action.every(isModifier);
export const isShortcut = (action: Step): boolean =>
  isKeys(action) && action.some(isModifier) && !action.every(isModifier);
export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** In the shortest form: no nesting, no empty part, and neighbouring modifiers as one. */
export function together(...actions: Action[]): Action {
  const parts: Action[] = [];
  for (const part of actions.flatMap((action) => ('all' in action ? action.all : [action]))) {
    const last = parts.at(-1);
    if (last !== undefined && isOnlyModifiers(last) && isKeys(last) && isKeys(part))
      parts[parts.length - 1] = [...new Set([...last, ...part])];
    else if (!isNothing(part)) parts.push(part);
  }
  return parts.length > 1 ? { all: parts } : (parts[0] ?? NOTHING);
}

export function inTurn(steps: Step[], fields: Omit<Macro, 'macro'> = {}): Action {
  const flat = steps.flatMap((step) => (isPlainMacro(step) ? step.macro : isNothing(step) ? [] : [step]));
  if (flat.every((step) => typeof step === 'number'))
    return fields.release === undefined ? NOTHING : onRelease(fields.release);
  const isInstant =
    flat.length === 1 &&
    typeof flat[0] !== 'number' &&
    /^(text|run|push|pop|toggle|layout)$/.test(Object.keys(flat[0])[0]);
  return isInstant && fields.release === undefined && !fields.repeat ? (flat[0] as Action) : { macro: flat, ...fields };
}

function isPlainMacro(step: Step): step is Macro {
  return (
    typeof step !== 'number' &&
    'macro' in step &&
    Object.values(step).filter((field) => field !== undefined).length === 1
  );
}

export const onRelease = (release: Action): Action => (isNothing(release) ? NOTHING : { macro: [0], release });

/** One action within `idle` ms of the last letter, and another after a pause. */
export function byIdleTime(whileTyping: Action, otherwise: Action, idle: number): Action {
  if ('tap' in otherwise && isSame(otherwise.tap, whileTyping)) return { ...otherwise, idle };
  return { tap: whileTyping, hold: otherwise, decide: 'timeout', timeout: 1, idle };
}

/** For a program that is started without a shell. */
export function launching(words: string[]): Action {
  const isScript = words.length === 3 && /^(\/(usr\/)?bin\/)?sh$/.test(words[0]) && words[1] === '-c';
  return { run: isScript ? words[2] : words.map(shellWord).join(' ') };
}

/** Rebuilds an action, with `change` applied to each part that holds no other. */
export function mapLeaves(action: Action, change: (leaf: Action) => Action): Action {
  const inner = (part: Action): Action => mapLeaves(part, change);
  if ('all' in action) return together(...action.all.map(inner));
  if ('taps' in action) return { ...action, taps: action.taps.map(inner) };
  if ('tap' in action) {
    const { tap, hold, on_timeout } = action;
    return { ...action, tap: inner(tap), hold: inner(hold), on_timeout: on_timeout && inner(on_timeout) };
  }
  if ('macro' in action) {
    const macro = action.macro.map((step) => (typeof step === 'number' ? step : inner(step)));
    return { ...action, macro, release: action.release && inner(action.release) };
  }
  return change(action);
}

/** A chord hides its modifiers. This puts them back, for programs that leave them on. */
export function keeping(modifiers: readonly string[], action: Action): Action {
  const keys = modifiers.map(modifierKey);
  if (keys.length === 0) return action;
  return mapLeaves(action, (leaf) =>
    (isKeys(leaf) && leaf.length > 0) || 'layer' in leaf ? together(keys, leaf) : leaf,
  );
}
