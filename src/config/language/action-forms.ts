// Every inline-table action. The parser, its suggestions and the JSON Schema all come from this table.
import {
  DEFAULT_DELAY,
  actionsWithin,
  type Action,
  type KeysAction,
  type LayerAction,
  type LayoutPick,
  type MoveAction,
} from '../../engine/core/profile.js';
import { isModifierKey } from '../../keys/codes.js';
import { keymapOf, resolveText, type TextSettings } from '../../text/resolve.js';
import { wordKeys } from '../../text/word-keys.js';
import { controlCode } from '../../keys/names.js';
import { HALF_NAMES } from './axes.js';
import { commandList } from './commands.js';
import { outputList } from './controls.js';
import { atLine, Problem, type Warner } from '../syntax/diagnostics.js';
import { LAST_LAYOUT } from '../syntax/file-name.js';
import { scriptName, scriptParams } from './scripts.js';
import { parseDuration } from '../../common/duration.js';
import { didYouMean, orList } from '../../common/suggest.js';
import {
  booleanValue,
  choiceValue,
  describeValue,
  listOf,
  mapItems,
  milliseconds,
  numberValue,
  pauseTime,
  textValue,
  TIME_WITH_UNIT,
  type JsonSchema,
} from '../syntax/values.js';

const LONGEST_TEXT = 10_000;

export interface ActionContext extends Warner {
  /** Null where a layer may belong to another device. */
  layerNames: readonly string[] | null;
  text: TextSettings;
  /** For the commands and scripts that do not say. */
  whileLocked: boolean;
  /** Reads an action nested in this one. */
  nested(value: unknown, name: string, context: ActionContext): Action;
}

interface FieldKind<T> {
  read(value: unknown, name: string, context: ActionContext): T;
  schema: JsonSchema;
}

export interface ActionForm {
  help: string;
  /** The first field names the form. */
  fields: Record<string, FieldKind<unknown>>;
  required: string[];
  build(values: Record<string, unknown>, context: ActionContext): Action;
}

type Values<Fields> = { [Name in keyof Fields]: Fields[Name] extends FieldKind<infer T> ? T : never };

function form<Required extends ActionForm['fields'], Optional extends ActionForm['fields']>(
  help: string,
  required: Required,
  optional: Optional,
  build: (values: Values<Required> & Partial<Values<Optional>>, context: ActionContext) => Action,
): ActionForm {
  return { help, fields: { ...required, ...optional }, required: Object.keys(required), build: build };
}

const action: FieldKind<Action> = {
  schema: { $ref: '#/definitions/action' },
  read: (value, name, context) => context.nested(value, name, context),
};

function filledList<T>(item: FieldKind<T>): FieldKind<T[]> {
  return {
    schema: { type: 'array', minItems: 1, items: item.schema },
    read(value, name, context) {
      if (Array.isArray(value) && value.length > 0)
        return mapItems(value, (each, line) => item.read(each, name, atLine(context, line)));
      throw new Problem(
        `${name} is ${Array.isArray(value) ? 'empty' : describeValue(value)}`,
        `Give it a list: ${name} = ["KEY_A", "KEY_B"].`,
      );
    },
  };
}

const macroStep: FieldKind<Action | number> = {
  schema: { anyOf: [action.schema, { type: 'number', minimum: 0 }, TIME_WITH_UNIT] },
  read(value, name, context) {
    if (typeof value === 'string' && /^\d$/.test(value))
      context.warn(
        `"${value}" is a pause here, not the key`,
        `Write "KEY_${value}" for the key, or ${value} for the pause.`,
      );
    return typeof value === 'number' ||
      (typeof value === 'string' && (/^\d+$/.test(value) || parseDuration(value) >= 0))
      ? pauseTime.read(value, 'a pause', context)
      : context.nested(value, name, context);
  },
};

const layerName: FieldKind<string> = {
  schema: { ...textValue.schema, title: 'layer' },
  read(value, name, { layerNames }) {
    const layer = textValue.read(value, name).trim().toLowerCase();
    if (layerNames === null || layerNames.includes(layer)) return layer;
    const known = layerNames.length > 0 ? `, or name ${orList(layerNames.slice(0, 10))}` : '';
    throw new Problem(
      `there is no layer called ${describeValue(value)}`,
      () => didYouMean(layer, layerNames) ?? `Add a [layers.${layer}] section${known}.`,
    );
  },
};

const layoutPick: FieldKind<LayoutPick> = {
  schema: { anyOf: [{ type: 'integer', minimum: 0, maximum: LAST_LAYOUT }, { enum: ['next', 'previous'] }] },
  read(value, name) {
    const pick = readLayoutPick(value);
    if (pick === undefined)
      throw new Problem(
        `${name} is ${describeValue(value)}`,
        `Write a layout from 0 to ${LAST_LAYOUT}, "next" or "previous".`,
      );
    return pick;
  },
};

const pointerScale = numberValue(0, 100);
const pointerEffect: FieldKind<'scroll' | number> = {
  schema: { anyOf: [{ enum: ['scroll'] }, pointerScale.schema] },
  read(value, name) {
    if (typeof value === 'string' && value.trim().toLowerCase() === 'scroll') return 'scroll';
    if (typeof value === 'number' || (typeof value === 'string' && /\d/.test(value)))
      return pointerScale.read(value, name);
    throw new Problem(`${name} is ${describeValue(value)}`, 'Write "scroll", or a scale such as 0.25.');
  },
};

export function readLayoutPick(value: unknown): LayoutPick | undefined {
  const word = typeof value === 'string' || typeof value === 'number' ? String(value).trim().toLowerCase() : '';
  if (word === 'next' || word === 'previous') return word;
  return /^\d+$/.test(word) && Number(word) <= LAST_LAYOUT ? Number(word) : undefined;
}

const scope = choiceValue('device', 'all');

export const movementName = choiceValue(
  'CURSOR_UP',
  'CURSOR_DOWN',
  'CURSOR_LEFT',
  'CURSOR_RIGHT',
  'SCROLL_UP',
  'SCROLL_DOWN',
  'SCROLL_LEFT',
  'SCROLL_RIGHT',
);

export function keysAction(codes: number[]): KeysAction {
  return { type: 'keys', codes, onlyModifiers: codes.length > 0 && codes.every(isModifierKey) };
}

export function moveAction(name: string): MoveAction {
  const along = (less: string, more: string): number => (name.endsWith(less) ? -1 : name.endsWith(more) ? 1 : 0);
  return { type: 'move', scrolls: name.startsWith('SCROLL'), x: along('LEFT', 'RIGHT'), y: along('UP', 'DOWN') };
}

function layerAction(
  change: LayerAction['change'],
  name: string,
  { timeout = 0, scope }: { timeout?: number; scope?: string },
): LayerAction {
  return { type: 'layer', change, name, timeout, isForAll: scope === 'all' };
}

export const ACTION_FORMS: Record<string, ActionForm> = {
  keys: form('Keys that go down in order and stay held.', { keys: outputList }, {}, ({ keys }) => keysAction(keys)),

  axis: form(
    'Tilt a stick, or pull a trigger, part of the way.',
    { axis: choiceValue(...HALF_NAMES) },
    { amount: numberValue(0, 1) },
    ({ axis, amount = 1 }) => ({ type: 'axis', control: controlCode(axis) as number, amount }),
  ),

  tap: form(
    'One action on a tap, another on a hold.',
    { tap: action, hold: action },
    {
      timeout: milliseconds,
      decide: choiceValue('release', 'press', 'timeout'),
      on_timeout: action,
      idle: milliseconds,
      quick_tap: milliseconds,
      hands: choiceValue('any', 'opposite'),
      eager: booleanValue,
    },
    (
      { tap, hold, timeout = 200, decide = 'release', on_timeout, idle = 0, quick_tap = 0, hands, eager = false },
      context,
    ) => {
      if (timeout === 0 && (decide === 'timeout' || on_timeout !== undefined)) {
        throw new Problem('timeout = 0 means no timer, but this action needs one', 'Give it a timeout, such as 200.');
      }
      const isEager = eager && hold.type === 'keys' && hold.onlyModifiers;
      if (eager && !isEager)
        context.warn('eager has no effect, because the hold is not only modifiers', 'Remove eager.');
      return {
        type: 'tapHold',
        tap,
        hold,
        onTimeout: on_timeout ?? hold,
        timeout,
        decide,
        idle,
        quickTap: quick_tap,
        needsOtherHand: hands === 'opposite',
        isEager,
        holdsPointer: (hold.type === 'all' ? hold.actions : [hold]).some(({ type }) => type === 'pointer'),
      };
    },
  ),

  layer: form('A layer, while the key is held.', { layer: layerName }, { scope }, (fields) =>
    layerAction('hold', fields.layer, fields),
  ),
  toggle: form('Turn a layer on or off.', { toggle: layerName }, { timeout: milliseconds, scope }, (fields) =>
    layerAction('toggle', fields.toggle, fields),
  ),
  push: form(
    'Turn a layer on, for good or for a time.',
    { push: layerName },
    { timeout: milliseconds, scope },
    (fields) => layerAction('push', fields.push, fields),
  ),
  pop: form('Turn a layer off.', { pop: layerName }, { scope }, (fields) => layerAction('pop', fields.pop, fields)),
  layout: form('Pick a layout.', { layout: layoutPick }, { scope }, ({ layout, scope }) => ({
    type: 'layout',
    pick: layout,
    isForAll: scope === 'all',
  })),

  oneshot: form(
    'Hold an action around the next key.',
    { oneshot: action },
    { timeout: milliseconds, on_timeout: action },
    ({ oneshot, timeout = 0, on_timeout = null }) => {
      if (timeout === 0 && on_timeout !== null) throw new Problem('on_timeout needs a timeout', 'Add timeout = 500.');
      return { type: 'oneShot', action: oneshot, timeout, onTimeout: on_timeout };
    },
  ),

  latch: form('Hold an action from one press to the next.', { latch: action }, {}, ({ latch }) => {
    if ([...actionsWithin(latch)].some(({ type }) => type === 'tapHold' || type === 'taps'))
      throw new Problem(
        'a latch holds its action, so it cannot tell taps from holds',
        'Put the latch inside: { tap = …, hold = { latch = … } }.',
      );
    return { type: 'latch', action: latch, id: JSON.stringify(latch) };
  }),

  caps_word: form(
    'Type one word in capitals. It also ends after this much idle time.',
    { caps_word: milliseconds },
    {},
    ({ caps_word }, { text }) => ({ type: 'capsWord', timeout: caps_word, keys: wordKeys(keymapOf(text.layout)) }),
  ),

  taps: form(
    'An action for each number of taps.',
    { taps: filledList(action) },
    { timeout: listOf(milliseconds) },
    ({ taps, timeout = [300] }) => {
      if (timeout.length === 0 || timeout.includes(0))
        throw new Problem('taps are counted against a timeout', 'Give it one above 0, such as 300.');
      return { type: 'taps', actions: taps, timeouts: timeout };
    },
  ),

  all: form('Actions that are held together.', { all: filledList(action) }, {}, ({ all }) => ({
    type: 'all',
    actions: all,
  })),

  macro: form(
    'Actions that are tapped in turn. A number is a pause.',
    { macro: filledList(macroStep) },
    { delay: pauseTime, repeat: pauseTime, hold_last: booleanValue, release: action },
    ({ macro, delay = DEFAULT_DELAY, repeat = 0, hold_last = false, release = null }) => {
      if (hold_last && repeat > 0)
        throw new Problem('a macro cannot both hold its last step and repeat', 'Remove hold_last or repeat.');
      return {
        type: 'macro',
        steps: macro,
        delay,
        repeat: repeat && Math.max(repeat, 1),
        holdsLast: hold_last,
        onRelease: release,
      };
    },
  ),

  text: form(
    'Type text in your keyboard layout.',
    { text: textValue },
    { delay: pauseTime },
    ({ text, delay = DEFAULT_DELAY }, context) => {
      if (text.length > LONGEST_TEXT)
        throw new Problem(`a text may have ${LONGEST_TEXT} characters at most`, 'Split it over the steps of a macro.');
      const { characters, problems } = resolveText(text, context.text);
      for (const { severity, message, cure } of problems) {
        if (severity === 'error') throw new Problem(message, cure);
        context.warn(message, cure);
      }
      return { type: 'text', characters, delay };
    },
  ),

  run: form(
    'Run commands through sh -c.',
    { run: commandList },
    { release: commandList, while_locked: booleanValue },
    ({ run, release = [], while_locked }, { whileLocked }) => ({
      type: 'run',
      onPress: run,
      onRelease: release,
      whileLocked: while_locked ?? whileLocked,
    }),
  ),
  script: form(
    'Call a JavaScript module in the scripts folder.',
    { script: scriptName },
    { params: scriptParams, while_locked: booleanValue },
    ({ script, params = '{}', while_locked }, { text, whileLocked }) => ({
      type: 'script',
      name: script,
      params,
      text,
      whileLocked: while_locked ?? whileLocked,
    }),
  ),
  move: form('Move the cursor, or scroll.', { move: movementName }, {}, ({ move }) => moveAction(move)),
  pointer: form('While held, pointer motion scrolls, or is scaled.', { pointer: pointerEffect }, {}, ({ pointer }) => ({
    type: 'pointer',
    effect: pointer,
  })),
  control: form(
    'Pause, reload or stop remaki.',
    { control: choiceValue('pause', 'reload', 'exit') },
    {},
    ({ control }) => ({ type: 'control', command: control }),
  ),
};
