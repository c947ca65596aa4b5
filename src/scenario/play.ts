import { dirname, resolve } from 'node:path';
import { Reporter, type Diagnostic } from '../config/syntax/diagnostics.js';
import { readEntry } from '../config/folder.js';
import type { ConfigEntry } from '../config/loader.js';
import { formatItems, mismatch, type Output } from './notation.js';
import type { Scenario, Step } from './parse.js';
import type { World } from './world.js';

/** Between two expectations. No line could list more, and a scenario may go on for hours without one. */
const MOST_UNCHECKED = 500_000;

export interface PlayOptions {
  /** The scenario's file, for messages and for `config NAME from PATH`. */
  path: string;
  /** A config folder that the scenario's own files lie over. */
  folder?: ConfigEntry[];
  /** Called after each step with what it caused. */
  onStep?(step: Step, outputs: Output[]): void | Promise<void>;
}

/** Plays a scenario, and returns the expectations that failed and the config problems that it did not expect. */
export async function play(scenario: Scenario, world: World, options: PlayOptions): Promise<Diagnostic[]> {
  const playing = new Playing(world, options);
  for (const [step, next] of withNext(scenario.steps)) {
    await playing.take(step);
    // Neighbouring config steps are one save, so that no file is seen without those that it inherits from.
    if (next?.type !== 'config') await playing.saveConfigs();
    if (options.onStep !== undefined) await options.onStep(step, await playing.collect());
  }
  return playing.problems();
}

function* withNext<Item>(items: Iterable<Item>): Generator<[Item, Item?]> {
  let last: Item | undefined;
  for (const item of items) {
    if (last !== undefined) yield [last, item];
    last = item;
  }
  if (last !== undefined) yield [last];
}

class Playing {
  private readonly files: Map<string, ConfigEntry>;
  /** Where each inline config starts in the scenario. */
  private readonly firstLines = new Map<string, number>();
  private isDirty: boolean;
  /** Null when there were too many to keep. */
  private unchecked: Output[] | null = [];
  private readonly configProblems = new Map<string, Diagnostic>();
  private readonly expectedProblems = new Set<Diagnostic>();
  private readonly failures: Reporter;

  constructor(
    private readonly world: World,
    private readonly options: PlayOptions,
  ) {
    this.failures = new Reporter(options.path);
    this.files = new Map(options.folder?.map((entry) => [entry.name, entry]));
    this.isDirty = this.files.size > 0;
  }

  async take(step: Step): Promise<void> {
    const { world } = this;
    switch (step.type) {
      case 'plug':
        return world.plug(step.label, step.info);
      case 'unplug':
        return world.unplug(step.label);
      case 'config':
        return this.edit(step);
      case 'wait':
        return world.wait(step.ms);
      case 'focus':
        return world.focus(step.window);
      case 'layout':
        return world.layout(step.label, step.layout);
      case 'pause':
        return world.pause(step.paused);
      case 'lock':
        return world.lock(step.locked);
      case 'say':
        return;
      case 'send':
        for (const { label, events } of step.frames) await world.send(label, events);
        return;
      case 'expect': {
        await this.collect();
        const { unchecked } = this;
        this.unchecked = [];
        const actual =
          unchecked === null
            ? `more than ${MOST_UNCHECKED} events, which is too many to compare`
            : mismatch(step.expectation, unchecked);
        return actual === undefined ? undefined : this.fail(step, formatItems(step.expectation.items), actual);
      }
      case 'expectStatus': {
        const status = (await world.status(step.label)) as Record<string, unknown> | undefined;
        const write = (valueOf: (name: string) => unknown): string =>
          Object.keys(step.fields)
            .map((name) => `${name}=${String(valueOf(name))}`)
            .join(' ');
        const [expected, actual] = [
          write((name) => step.fields[name]),
          status ? write((name) => status[name]) : 'a device with no config',
        ];
        return expected === actual ? undefined : this.fail(step, expected, actual);
      }
      case 'expectProblem': {
        const found = [...this.configProblems.values()].filter(({ severity, message, cure }) =>
          `${severity}: ${message} ${cure}`.includes(step.text),
        );
        for (const problem of found) this.expectedProblems.add(problem);
        return found.length > 0 ? undefined : this.fail(step, `a problem that says "${step.text}"`, 'none');
      }
    }
  }

  async saveConfigs(): Promise<void> {
    if (!this.isDirty) return;
    this.isDirty = false;
    for (const problem of await this.world.configure([...this.files.values()])) {
      const offset = this.firstLines.get(problem.file);
      const placed =
        offset === undefined ? problem : { ...problem, file: this.options.path, line: offset + (problem.line ?? 0) };
      const key = JSON.stringify(placed);
      if (!this.configProblems.has(key)) this.configProblems.set(key, placed);
    }
  }

  async collect(): Promise<Output[]> {
    const outputs = await this.world.takeOutputs();
    if ((this.unchecked?.length ?? 0) + outputs.length > MOST_UNCHECKED) this.unchecked = null;
    for (const output of outputs) this.unchecked?.push(output);
    return outputs;
  }

  problems(): Diagnostic[] {
    return [
      ...[...this.configProblems.values()].filter((problem) => !this.expectedProblems.has(problem)),
      ...this.failures.diagnostics,
    ];
  }

  private edit({ name, text, from, line }: Step & { type: 'config' }): void {
    this.isDirty = true;
    if (text === null) {
      this.files.delete(name);
    } else if (from !== undefined) {
      this.files.set(name, { ...readEntry(resolve(dirname(this.options.path), from)), name });
    } else {
      // Over a real folder, it may include that folder's files.
      const [neighbour] = this.options.folder ?? [];
      const path = neighbour === undefined ? name : resolve(dirname(neighbour.path), name);
      this.files.set(name, { name, path, content: Buffer.from(text) });
      this.firstLines.set(path, line);
    }
  }

  private fail(step: Step, expected: string, actual: string): void {
    this.failures.report('error', step.line, `expected ${expected}`, `What came out: ${actual}`);
    const failure = this.failures.diagnostics.at(-1) as Diagnostic;
    if (failure.line === step.line) failure.source = step.source;
  }
}
