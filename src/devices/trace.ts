import type { Engine } from '../engine/engine.js';
import type { Binding } from '../engine/core/profile.js';
import type { Observer } from '../engine/core/sink.js';

/** Keystrokes. They leave the input thread only while the user watches. */
export type TraceRecord =
  | { kind: 'input' | 'output'; device: number; time: number; type: number; code: number; value: number }
  | {
      kind: 'binding';
      device: number;
      time: number;
      controls: number[];
      modifiers: number[];
      chained: boolean;
      file: string;
      line: number;
    }
  | { kind: 'verdict'; device: number; time: number; code: number; down: boolean; passed: boolean; gap: number };

/** Gathers what happens in one turn of the loop, for a user who has asked to watch. */
export class Trace implements Observer {
  readonly records: TraceRecord[] = [];

  constructor(private readonly engine: Engine) {}

  event(kind: 'input' | 'output', device: number, type: number, code: number, value: number): void {
    this.records.push({ kind, device, time: this.engine.eventTime, type, code, value });
  }

  bindingFired(device: number, _control: number, { controls, modifiers, chained, file, line }: Binding): void {
    this.records.push({
      kind: 'binding',
      device,
      time: this.engine.eventTime,
      controls,
      modifiers,
      chained,
      file,
      line,
    });
  }

  keyJudged(device: number, code: number, down: boolean, passed: boolean, gap: number): void {
    this.records.push({ kind: 'verdict', device, time: this.engine.eventTime, code, down, passed, gap });
  }
}
