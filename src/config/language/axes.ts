// The [axes] section, which joins analog to analog.
import type { AxisJoin, AxisName } from '../../engine/core/axis-join.js';
import { FULL_TILT } from '../../engine/decode/stick.js';
import * as C from '../../keys/codes.js';
import { controlCode, eventCode, eventName, eventNames } from '../../keys/names.js';
import { didYouMean, orList } from '../../common/suggest.js';
import { Problem, type Reporter, type Warner } from '../syntax/diagnostics.js';
import { isTable, lineOf, type Table } from '../syntax/toml.js';
import {
  booleanValue,
  deadzoneValue,
  listOf,
  numberValue,
  textValue,
  type JsonSchema,
  type ValueKind,
} from '../syntax/values.js';

const STICKS = ['LSTICK', 'RSTICK'];
export const HALF_NAMES = [
  ...STICKS.flatMap((stick) => ['UP', 'DOWN', 'LEFT', 'RIGHT'].map((way) => `${stick}_${way}`)),
  'PAD_L2',
  'PAD_R2',
];
const WHEELS = [C.REL_WHEEL, C.REL_HWHEEL, C.REL_WHEEL_HI_RES, C.REL_HWHEEL_HI_RES];

/** Every name, and the one or two axes that it stands for. */
function vocabulary(): Map<string, AxisName[]> {
  const names = new Map<string, AxisName[]>();
  STICKS.forEach((stick, side) => {
    const [x, y] = [2, 0].map((way): AxisName => ({ type: 'stick', code: C.LSTICK_UP + 4 * side + way }));
    names.set(stick, [x, y]).set(`${stick}_X`, [x]).set(`${stick}_Y`, [y]);
  });
  for (const name of HALF_NAMES) names.set(name, [{ type: 'half', code: controlCode(name) as number }]);
  for (const name of [...eventNames(C.EV_ABS), ...eventNames(C.EV_REL)]) {
    const { type, code } = eventCode(name) as { type: number; code: number };
    if (type === C.EV_ABS && code < C.ABS_MT_SLOT) names.set(name, [{ type: 'absolute', code }]);
    if (type === C.EV_REL && !WHEELS.includes(code)) names.set(name, [{ type: 'relative', code }]);
  }
  return names;
}

let known: Map<string, AxisName[]> | undefined;
const axisNames = (): Map<string, AxisName[]> => (known ??= vocabulary());

export function axisLabel(axis: AxisName): string {
  const found = [...axisNames()].find(([, axes]) => axes.length === 1 && isSameAxis(axes[0], axis));
  return found?.[0] ?? eventName(C.EV_ABS, axis.code);
}

export function isSameAxis(a: AxisName, b: AxisName): boolean {
  return a.type === b.type && a.code === b.code;
}

function readAxes(written: string): AxisName[] {
  const name = written.trim().toUpperCase();
  const axes = axisNames().get(name);
  if (axes !== undefined) return axes;
  throw new Problem(`there is no axis called ${written}`, () =>
    controlCode(name) !== undefined || eventCode(name) !== undefined
      ? 'Keys, buttons and wheels belong in [remap]: w = "LSTICK_UP", or "ABS_X>50%" = "d".'
      : (didYouMean(name, [...axisNames().keys()]) ??
        'Name a stick, a trigger or a raw axis: LSTICK_X, PAD_R2, ABS_Z.'),
  );
}

const targetList = listOf<AxisName[]>({
  schema: { $ref: '#/definitions/axis' },
  read: (value, name) => readAxes(textValue.read(value, name)),
});

const FIELDS = {
  to: targetList,
  invert: booleanValue,
  deadzone: deadzoneValue(FULL_TILT - 1),
  curve: numberValue(0.1, 10),
  full: numberValue(1, 1_000_000, 'counts a second'),
} satisfies Record<string, ValueKind<unknown>>;

type Fields = { [Name in keyof typeof FIELDS]?: ReturnType<(typeof FIELDS)[Name]['read']> };

/** `under` is what the file inherits or includes. A source that is joined anew loses its old targets. */
export function compileAxes(table: Table, file: string, under: readonly AxisJoin[], reporter: Reporter): AxisJoin[] {
  const lines = Object.keys(table).map((key) => {
    const line = lineOf(table, key) ?? 1;
    return reporter.attempt(line, () => readLine(key, table[key], file, line, reporter.at(line))) ?? [];
  });
  // A line for one axis beats a line for its whole stick.
  const joins = [...under, ...lines.sort((a, b) => b.length - a.length).flat()];
  return joins.filter((join) => joins.findLast(({ from }) => isSameAxis(from, join.from)) === join);
}

function readLine(key: string, value: unknown, file: string, line: number, warner: Warner): AxisJoin[] {
  const sources = readAxes(key);
  const {
    to,
    invert = false,
    deadzone = 0,
    curve = 1,
    full,
  } = readFields(isTable(value) ? value : { to: value }, warner);
  if (to === undefined) throw new Problem(`${key} is joined to nothing`, 'Add a target: to = "LSTICK_X".');
  if (to.length > 2) throw new Problem('an axis can be split in two at most', 'Name one target, or two.');
  if (to.some((axes) => axes.length !== sources.length))
    throw new Problem(
      'a whole stick can only be joined to a whole stick',
      'Name one axis on each side: LSTICK_X = "RSTICK_X".',
    );
  if (to.flat().some(({ type }) => type === 'relative'))
    throw new Problem(
      'relative motion cannot be a target',
      'To move the pointer, set LSTICK = "cursor" in [settings].',
    );
  if (to.length === 2 && to.flat().some(({ type }) => type === 'stick'))
    throw new Problem(
      'each half of a split axis drives one direction',
      'Name triggers or directions: ["PAD_L2", "PAD_R2"].',
    );
  if (full !== undefined && sources[0].type !== 'relative')
    throw new Problem(`full is for a mouse's motion, and ${key} is none`, 'Remove it.');
  return sources.map((from, at) => ({
    from,
    to: to.map((axes) => axes[at]),
    invert,
    deadzone: deadzone / FULL_TILT,
    curve,
    full: full ?? 2000,
    file,
    line,
  }));
}

function readFields(table: Table, warner: Warner): Fields {
  const names = Object.keys(FIELDS);
  return Object.fromEntries(
    Object.keys(table).map((written) => {
      const name = written.toLowerCase() as keyof typeof FIELDS;
      if (names.includes(name)) return [name, FIELDS[name].read(table[written], name, warner)];
      throw new Problem(
        `an axis has no field "${written}"`,
        () => didYouMean(name, names) ?? `It takes ${orList(names)}.`,
      );
    }),
  );
}

/** The section's schema, and the definition of `axis` that it refers to. */
export function axesSchema(): { section: JsonSchema; axis: JsonSchema } {
  const properties = Object.fromEntries(Object.entries(FIELDS).map(([name, { schema }]) => [name, schema]));
  const table = { type: 'object', properties, required: ['to'], additionalProperties: false };
  return {
    section: {
      description: 'Axes, and the axis that each drives instead.',
      type: 'object',
      propertyNames: { $ref: '#/definitions/axis' },
      additionalProperties: { anyOf: [targetList.schema, table] },
    },
    axis: { enum: [...axisNames().keys()] },
  };
}
