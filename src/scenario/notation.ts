// How events are written in scenarios, and how what came out is compared with what was expected.
import { Problem } from '../config/syntax/diagnostics.js';
import type { InputEvent } from '../engine/core/sink.js';
import { OUTPUT_PADS } from '../engine/emit/virtual-devices.js';
import * as C from '../keys/codes.js';
import { eventName } from '../keys/names.js';
import { readEventName, readInteger, unquote } from './words.js';

/** Indexed by port. */
export const SHARED_LABELS = [
  'shared-keyboard',
  'shared-pointer',
  'shared-gamepad',
  ...C.codesBetween(1, OUTPUT_PADS).map((number) => `output-pad-${number}`),
];
const BARE_EFFECTS = ['reload', 'exit', 'panic'];

export type Output = ({ port: string } & InputEvent) | { effect: string };

export interface ExpectedItem {
  /** `@pad`, `|`, an effect, or an event's name. */
  word: string;
  value?: number;
  tolerance?: number;
}

export interface Expectation {
  items: ExpectedItem[];
  comparesFrames: boolean;
}

/** `+KEY_A`, `-KEY_A`, or `NAME=VALUE` for anything else. */
export function formatEvent({ type, code, value }: InputEvent): string {
  const name = eventName(type, code);
  return type === C.EV_KEY && (value === 0 || value === 1) ? (value === 1 ? '+' : '-') + name : `${name}=${value}`;
}

export function parseEvent(word: string): InputEvent {
  if (/^[-+]/.test(word)) return { ...readEventName(word.slice(1), C.EV_KEY), value: word[0] === '+' ? 1 : 0 };
  const [name, value] = word.split('=');
  if (value === undefined)
    throw new Problem(
      `"${word}" is not an event`,
      'Write +KEY_A for a press, -KEY_A for a release, or NAME=VALUE, as in REL_X=5.',
    );
  return { ...readEventName(name), value: readInteger(value, `the value of ${name}`) };
}

export function runEffect(command: string): string {
  return `run=${JSON.stringify(command)}`;
}

export function scriptEffect(name: string): string {
  return `script=${JSON.stringify(name)}`;
}

export function parseExpectation(words: string[]): Expectation {
  const comparesFrames = words[0] === 'frames';
  if (words.length === 0) throw new Problem('expect needs the outputs', 'List them, or write "expect nothing".');
  const listed = words.length === 1 && words[0] === 'nothing' ? [] : words.slice(comparesFrames ? 1 : 0);
  const items = listed.map((word): ExpectedItem => {
    if (word.startsWith('@') || (word === '|' && comparesFrames) || BARE_EFFECTS.includes(word)) return { word };
    if (word.startsWith('run=')) return { word: runEffect(unquote(word.slice('run='.length))) };
    if (word.startsWith('script=')) return { word: scriptEffect(unquote(word.slice('script='.length))) };
    const [exact, tolerance] = word.split('~');
    return {
      ...itemOf(parseEvent(exact)),
      tolerance: tolerance === undefined ? 0 : readInteger(tolerance, 'the tolerance', 0),
    };
  });
  return { items, comparesFrames };
}

function itemOf({ type, code, value }: InputEvent): ExpectedItem {
  return { word: eventName(type, code), value };
}

/** Without frames, a run of pointer motion is one total for each axis, since its slicing depends on the clock. */
export function summarise(outputs: readonly Output[], showsPorts: boolean, showsFrames: boolean): ExpectedItem[] {
  const items: ExpectedItem[] = [];
  const motion = new Map<number, number>();
  const endMotion = (): void => {
    for (const [code, value] of [...motion].sort(([a], [b]) => a - b))
      if (value !== 0) items.push(itemOf({ type: C.EV_REL, code, value }));
    motion.clear();
  };
  let port = '';
  for (const output of outputs) {
    if ('effect' in output) {
      endMotion();
      items.push({ word: output.effect });
    } else if (output.type === C.EV_SYN && output.code === C.SYN_REPORT) {
      if (showsFrames) items.push({ word: '|' });
    } else {
      const isMotion = !showsFrames && output.type === C.EV_REL && output.port === SHARED_LABELS[1];
      if (!isMotion) endMotion();
      if (showsPorts && output.port !== port) items.push({ word: `@${output.port}` });
      port = output.port;
      if (isMotion) motion.set(output.code, (motion.get(output.code) ?? 0) + output.value);
      else items.push(itemOf(output));
    }
  }
  endMotion();
  return items.at(-1)?.word === '|' ? items.slice(0, -1) : items;
}

export function formatItems(items: readonly ExpectedItem[]): string {
  const format = ({ word, value, tolerance }: ExpectedItem): string =>
    value === undefined ? word : formatEvent({ ...readEventName(word), value }) + (tolerance ? `~${tolerance}` : '');
  return items.map(format).join(' ') || 'nothing';
}

/** What came out, written as the expectation is, if the two differ. */
export function mismatch({ items, comparesFrames }: Expectation, outputs: readonly Output[]): string | undefined {
  const actual = summarise(
    outputs,
    items.some(({ word }) => word.startsWith('@')),
    comparesFrames,
  );
  const agrees = ({ word, value = 0, tolerance = 0 }: ExpectedItem, index: number): boolean =>
    word === actual[index].word && Math.abs(value - (actual[index].value ?? 0)) <= tolerance;
  return actual.length === items.length && items.every(agrees) ? undefined : formatItems(actual);
}
