import { basename } from 'node:path';
import { focusedWindow } from '../../integrations/shared/desktop.js';
import { formatDiagnostic } from '../config/syntax/diagnostics.js';
import { isOnlyIncluded, parseFileName } from '../config/syntax/file-name.js';
import { declares, type DeviceInfo } from '../keys/device.js';
import { FIXTURES } from '../scenario/fixtures.js';
import { Simulation } from '../scenario/simulation.js';
import { checkFields, checkType, numberWithin, oneOf, parsed, shown } from './arguments.js';
import { kernelEvent, timedEvent } from './events.js';
import type { Engine, EngineEffect, EngineOptions, EventValue, TimedEvent } from './types.js';

type Output = TimedEvent | EngineEffect;

const LABEL = 'device';

/** The simulation that plays scenarios, with one device and the caller's clock. */
export class PureEngine implements Engine {
  readonly warnings: string[];
  readonly #simulation = new Simulation();
  readonly #fixture: string;
  readonly #info: DeviceInfo;

  constructor(config: string | Readonly<Record<string, string>>, options: EngineOptions) {
    checkFields('option', options, ['device']);
    this.#fixture = oneOf('device', options.device ?? 'keyboard', Object.keys(FIXTURES));
    const given = typeof config === 'string' ? [['config.toml', config]] : Object.entries(config ?? {});
    // A name with a folder is an included file, unless all have one.
    const hasOwnFile = given.some(([name]) => !isOnlyIncluded(name));
    const files = given.map(([name, text]) => [hasOwnFile ? name : basename(name), text]);
    for (const [, text] of files) checkType('a config', text, 'string');
    const names = new Set(
      files.filter(([name]) => !isOnlyIncluded(name)).map(([name]) => parsed(() => parseFileName(name)).device),
    );
    if (names.size !== 1)
      throw new TypeError(`expected a config's text, or the files of one device by name, not ${shown(config)}`);

    const problems = this.#simulation.configure(
      files.map(([name, text]) => ({ name, path: name, content: Buffer.from(text) })),
    );
    const errors = problems.filter(({ severity }) => severity === 'error');
    if (errors.length > 0) throw new SyntaxError(errors.map(formatDiagnostic).join('\n'));
    this.warnings = problems.map(formatDiagnostic);

    // A file is found by the device's name, unless it has a [match] section.
    this.#info = FIXTURES[this.#fixture];
    const isMatched = [this.#info.name, ...names].some((name) => {
      this.#simulation.plug(LABEL, { ...this.#info, name });
      return this.#simulation.status(LABEL) !== undefined;
    });
    if (!isMatched)
      throw new TypeError(
        `the config's [match] section does not fit the device "${this.#fixture}". Set the device option, or remove it.`,
      );
  }

  get deadline(): number {
    return this.#simulation.engine.deadline;
  }

  send(time: number, ...events: EventValue[]): Output[] {
    const frame = events.map(kernelEvent);
    const foreign = frame.findIndex(({ type, code }) => !declares(this.#info, type, code));
    if (foreign >= 0)
      throw new TypeError(
        `the device "${this.#fixture}" has no ${events[foreign].name}. Choose another with the device option.`,
      );
    const due = this.advance(time);
    this.#simulation.send(LABEL, frame);
    return due.concat(this.#take());
  }

  focus(time: number, window: { app: string; title?: string } | null): Output[] {
    if (window !== null) checkType('the app', window?.app, 'string');
    const due = this.advance(time);
    this.#simulation.focus(window && focusedWindow(window.app, '', window.title));
    return due.concat(this.#take());
  }

  advance(time: number): Output[] {
    const simulation = this.#simulation;
    numberWithin('the time', time, simulation.now, Number.MAX_SAFE_INTEGER);
    const outputs: Output[] = [];
    // One deadline at a time, so that each output gets its own time.
    do {
      simulation.now = Math.max(simulation.now, Math.min(this.deadline, time));
      simulation.wait(0);
      for (const output of this.#take()) outputs.push(output);
    } while (simulation.now < time);
    return outputs;
  }

  #take(): Output[] {
    const time = this.#simulation.now;
    return this.#simulation.takeOutputs().flatMap((output): Output | [] => {
      if (!('effect' in output)) return timedEvent(output, time) ?? [];
      const [type, quoted = '""'] = output.effect.split(/=(.*)/s);
      return { type: type as EngineEffect['type'], text: JSON.parse(quoted) as string, time };
    });
  }
}
