import type { Engine } from '../../engine/engine.js';
import type { Binding } from '../../engine/profile.js';
import type { Observer } from '../../engine/sink.js';
import type { TraceRecord } from '../messages.js';

/** Gathers what happens in one turn of the loop, for a user who has asked to watch. */
export class Trace implements Observer {
  readonly records: TraceRecord[] = [];

  constructor(private readonly engine: Engine) {}

  event(kind: 'input' | 'output', device: number, type: number, code: number, value: number): void {
    this.records.push({ kind, device, time: this.engine.eventTime, type, code, value });
  }

  bindingFired(device: number, _control: number, { controls, modifiers, chained, file, line }: Binding): void {
    this.records.push({ kind: 'binding', device, time: this.engine.eventTime, controls, modifiers, chained, file, line });
  }

  keyJudged(device: number, code: number, down: boolean, passed: boolean, gap: number): void {
    this.records.push({ kind: 'verdict', device, time: this.engine.eventTime, code, down, passed, gap });
  }
}
