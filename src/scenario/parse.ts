// The scenario format. docs/scenarios.md describes it.
import type { FocusedWindow } from '../../integrations/shared/desktop.js';
import { parseMilliseconds } from '../common/duration.js';
import { Problem, Reporter, type Diagnostic } from '../config/syntax/diagnostics.js';
import { includedName, isConfigName, LAST_LAYOUT } from '../config/syntax/file-name.js';
import { didYouMean, orList } from '../common/suggest.js';
import type { InputEvent } from '../engine/core/sink.js';
import * as C from '../keys/codes.js';
import { declares, describeDevice, type DeviceInfo } from '../keys/device.js';
import { eventName } from '../keys/names.js';
import { USER_FILE } from '../keys/pads/known-pads.js';
import { readDeviceLine } from './device-text.js';
import { FIXTURES } from './fixtures.js';
import { parseEvent, parseExpectation, type Expectation } from './notation.js';
import { statementsOf, type Statement } from './statements.js';
import { readEventName, readInteger, splitWords, unquote } from './words.js';

export const FORMAT_VERSION = 1;
export const LONGEST_WAIT_MS = 3_600_000;
const LONGEST_LINE = 200_000;
const STATUS_FIELDS = ['file', 'layout', 'layers', 'grabbed', 'paused', 'locked'];

type StepBody =
  | { type: 'plug'; label: string; info: DeviceInfo }
  | { type: 'unplug'; label: string }
  | { type: 'config'; name: string; text: string | null; from?: string }
  | { type: 'send'; frames: { label: string; events: InputEvent[] }[] }
  | { type: 'wait'; ms: number }
  | { type: 'focus'; window: FocusedWindow | null }
  | { type: 'layout'; label: string; layout: number }
  | { type: 'pause'; paused: boolean }
  | { type: 'lock'; locked: boolean }
  | { type: 'say'; text: string }
  | { type: 'expect'; expectation: Expectation }
  | { type: 'expectStatus'; label: string; fields: Record<string, string> }
  | { type: 'expectProblem'; text: string };

export type Step = StepBody & { line: number; source: string };

export interface Scenario {
  name: string;
  /** Parsed anew on each pass: kept, the steps of a long recording would take a gigabyte. */
  steps: Iterable<Step>;
}

export function parseScenarios(text: string, path: string): { scenarios: Scenario[]; diagnostics: Diagnostic[] } {
  const reporter = new Reporter(path, text);
  const scenarios: Scenario[] = [];
  let reader = new StepReader();
  for (const statement of statementsOf(text)) {
    reporter.attempt(statement.line, () => {
      if (statement.source.length > LONGEST_LINE)
        throw new Problem(`a line may have ${LONGEST_LINE} characters at most`, 'Split it over several steps.');
      const [verb, rest] = splitVerb(statement);
      if (verb === 'format') return checkFormat(splitWords(rest)[0]);
      if (verb === 'scenario' || scenarios.length === 0) {
        const steps = { [Symbol.iterator]: () => stepsFrom(statement, text) };
        scenarios.push({ name: verb === 'scenario' ? rest : '', steps });
        reader = new StepReader();
      }
      if (verb === 'scenario') refuseBlock(statement);
      else reader.read(statement, verb, rest);
    });
  }
  if (scenarios.length === 0 && reporter.diagnostics.length === 0) {
    reporter.report(
      'error',
      null,
      'there is no scenario in this file',
      'Start with a line such as "device keyboard"; see docs/scenarios.md.',
    );
  }
  return { scenarios, diagnostics: reporter.diagnostics };
}

function splitVerb({ source }: Statement): string[] {
  return (/^(\S*)\s*(.*)$/s.exec(source) as string[]).slice(1);
}

/** For a text in which `parseScenarios` found no problem. */
function* stepsFrom(first: Statement, text: string): Generator<Step> {
  const reader = new StepReader();
  for (const statement of statementsOf(text, first)) {
    const [verb, rest] = splitVerb(statement);
    if (verb === 'scenario' && statement.line > first.line) return;
    if (verb !== 'scenario' && verb !== 'format') yield reader.read(statement, verb, rest);
  }
}

function checkFormat(word: string | undefined): void {
  const version = readInteger(word, 'the format', 1);
  if (version > FORMAT_VERSION)
    throw new Problem(
      `this scenario has format ${version}, and this remaki reads up to ${FORMAT_VERSION}`,
      'Update remaki.',
    );
}

function refuseBlock({ line, block }: Statement): void {
  const index = block.findIndex((source) => splitWords(source).length > 0);
  if (index >= 0)
    throw new Problem(
      'only config and device take indented lines',
      'Start this line in the first column.',
      line + 1 + index,
    );
}

/** Reads the steps of one scenario in order, since each depends on the devices before it. */
class StepReader {
  private readonly devices = new Map<string, DeviceInfo>();
  private readonly plugged = new Set<string>();

  private readonly verbs: Record<
    string,
    (words: string[], label: string | undefined, statement: Statement) => StepBody
  > = {
    device: (words, _, statement) => this.declare(words, statement),
    plug: ([label]) => this.plug(label),
    unplug: ([label]) => this.unplug(label),
    config: (words, _, { block }) => configStep(words, block),
    remove: (words) => ({ type: 'config', name: fileName(words), text: null }),
    press: (words, label) => this.keys(words, label, [1]),
    release: (words, label) => this.keys(words, label, [0]),
    tap: (words, label) => this.keys(words, label, [1, 0]),
    send: (words, label) => ({ type: 'send', frames: splitFrames(words).map((events) => this.frame(events, label)) }),
    wait: ([time = '']) => ({ type: 'wait', ms: readWait(time) }),
    focus: (words) => ({ type: 'focus', window: readWindow(words) }),
    layout: ([word], label) => ({
      type: 'layout',
      label: this.pluggedLabel(label),
      layout: readInteger(word, 'the layout', 0, LAST_LAYOUT),
    }),
    pause: () => ({ type: 'pause', paused: true }),
    resume: () => ({ type: 'pause', paused: false }),
    lock: () => ({ type: 'lock', locked: true }),
    unlock: () => ({ type: 'lock', locked: false }),
    expect: (words, label) => this.expectation(words, label),
  };

  read(statement: Statement, first: string, rest: string): Step {
    const { line, source } = statement;
    if (first === 'say') return { type: 'say', text: rest, line, source };
    const label = first.endsWith(':') ? this.pluggedLabel(first.slice(0, -1)) : undefined;
    const [verb = '', ...words] = splitWords(label === undefined ? source : rest);
    if (!Object.hasOwn(this.verbs, verb)) {
      const known = [...Object.keys(this.verbs), 'say', 'scenario'];
      const cure = /^\[|=/.test(source)
        ? 'Indent the lines of a config file under its "config" line.'
        : `Use ${orList(known)}.`;
      throw new Problem(`a scenario has no step "${verb}"`, didYouMean(verb, known) ?? cure);
    }
    if (verb !== 'config' && verb !== 'device') refuseBlock(statement);
    return Object.assign(this.verbs[verb](words, label, statement), { line, source });
  }

  private declare([fixture = '', as, label = fixture, extra]: string[], { line, block }: Statement): StepBody {
    if (fixture !== 'custom' && !Object.hasOwn(FIXTURES, fixture)) {
      const known = [...Object.keys(FIXTURES), 'custom'];
      throw new Problem(
        `there is no device called "${fixture}"`,
        didYouMean(fixture, known) ?? `Use ${orList(known)}.`,
      );
    }
    if ((as !== undefined && as !== 'as') || extra !== undefined)
      throw new Problem('this is not a device line', 'Write "device xbox" or "device xbox as pad".');
    if (this.devices.has(label))
      throw new Problem(`there is already a device "${label}"`, `Give this one a label: device ${fixture} as second.`);
    const info = fixture === 'custom' ? describeDevice({ name: label }) : structuredClone(FIXTURES[fixture]);
    this.devices.set(label, info);
    block.forEach((source, index) => {
      try {
        const words = splitWords(source);
        if (words.length > 0) readDeviceLine(info, words);
      } catch (error) {
        if (error instanceof Problem) error.line = line + 1 + index;
        throw error;
      }
    });
    return this.plug(label);
  }

  private plug(label = ''): StepBody {
    const info = this.devices.get(label);
    if (info === undefined)
      throw new Problem(`no device has the label "${label}"`, 'Declare it first with a "device" line.');
    if (this.plugged.has(label))
      throw new Problem(`${label} is plugged in already`, 'A "device" line plugs it in; use "plug" after "unplug".');
    this.plugged.add(label);
    return { type: 'plug', label, info };
  }

  private unplug(written: string | undefined): StepBody {
    const label = this.pluggedLabel(written);
    this.plugged.delete(label);
    return { type: 'unplug', label };
  }

  /** With no label, the first device. */
  private pluggedLabel(written: string | undefined): string {
    const label = written ?? [...this.devices.keys()].find((known) => this.plugged.has(known));
    if (label !== undefined && this.plugged.has(label)) return label;
    throw new Problem(
      written === undefined ? 'no device is plugged in' : `no device "${written}" is plugged in`,
      'Put a "device" or "plug" line above this one.',
    );
  }

  private keys(names: string[], label: string | undefined, values: number[]): StepBody {
    if (names.length === 0) throw new Problem('this step names no key', 'Add one: press KEY_A.');
    return {
      type: 'send',
      frames: names.flatMap((name) =>
        values.map((value) => this.frame([{ ...readEventName(name, C.EV_KEY), value }], label)),
      ),
    };
  }

  /** With no label, the first device that can send it. */
  private frame(events: InputEvent[], label: string | undefined): { label: string; events: InputEvent[] } {
    const candidates = [...this.devices].filter(([known]) =>
      label === undefined ? this.plugged.has(known) : known === label,
    );
    const able = candidates.find(([, info]) => events.every(({ type, code }) => declares(info, type, code)));
    if (able !== undefined) return { label: able[0], events };
    const names = events.map(({ type, code }) => eventName(type, code)).join(' ');
    throw new Problem(
      `${label ?? this.pluggedLabel(undefined)} cannot send ${names}`,
      'Use what the device has, or add the code on an indented line under "device".',
    );
  }

  private expectation(words: string[], label: string | undefined): StepBody {
    if (words[0] === 'problem') return { type: 'expectProblem', text: words.slice(1).map(unquote).join(' ') };
    if (words[0] !== 'status') return { type: 'expect', expectation: parseExpectation(words) };
    if (words.length === 1) throw new Problem('expect status needs a field', 'Add one, such as layout=1.');
    const fields = words.slice(1).map((word) => {
      const [, name = '', value] = /^(\w+)=(.*)$/s.exec(word) ?? [];
      if (!STATUS_FIELDS.includes(name))
        throw new Problem(`"${word}" is not part of the status`, `Write NAME=VALUE with ${orList(STATUS_FIELDS)}.`);
      return [name, unquote(value)];
    });
    return {
      type: 'expectStatus',
      label: this.pluggedLabel(label),
      fields: Object.fromEntries(fields) as Record<string, string>,
    };
  }
}

function configStep(words: string[], block: string[]): StepBody {
  if (words.length < 3 || words.at(-2) !== 'from')
    return { type: 'config', name: fileName(words), text: `${block.join('\n').trimEnd()}\n` };
  return { type: 'config', name: fileName(words.slice(0, -2)), text: '', from: unquote(words[words.length - 1]) };
}

function fileName(words: string[]): string {
  const name = words.map(unquote).join(' ');
  if (name === USER_FILE) return name;
  if (isConfigName(name) || name.includes('/')) return includedName(name);
  throw new Problem(
    `"${name}" is not the name of a config file`,
    'Write the name as in the config folder: config USB Keyboard.toml.',
  );
}

function splitFrames(words: string[]): InputEvent[][] {
  const frames: InputEvent[][] = [[]];
  for (const word of words) {
    if (word === '|') frames.push([]);
    else frames[frames.length - 1].push(parseEvent(word));
  }
  if (frames.some((events) => events.length === 0))
    throw new Problem('a frame has no events', 'List some: send REL_X=5 REL_Y=-3.');
  return frames;
}

function readWait(word: string): number {
  const ms = parseMilliseconds(word);
  if (ms >= 0 && ms <= LONGEST_WAIT_MS) return ms;
  throw new Problem(`"${word}" is not a time to wait`, `Write milliseconds, up to ${LONGEST_WAIT_MS}: wait 200.`);
}

function readWindow(words: string[]): FocusedWindow | null {
  if (words.length === 0 || words.length > 3)
    throw new Problem(
      'this is not a window',
      'Write: focus APP "TITLE" INSTANCE. The last two are optional; "focus none" is no window.',
    );
  const [app, title = '', instance = ''] = words.map(unquote);
  return words[0] === 'none' ? null : { app, instance, title };
}
