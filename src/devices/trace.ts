import type { DeviceStatus, Engine } from '../engine/engine.js';
import type { Binding } from '../engine/core/profile.js';
import type { Observer } from '../engine/core/sink.js';
import { EV_KEY, EV_SYN, SYN_REPORT } from '../keys/codes.js';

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

/** A layer that comes and goes is a keystroke too. */
export const statusToShow = (engine: Engine): DeviceStatus[] =>
  engine.status().map((status) => (engine.isSecret ? { ...status, layers: [] } : status));

/** Gathers what happens in one turn of the loop, for a user who has asked to watch. It leaves out what is secret. */
export class Trace implements Observer {
  readonly records: TraceRecord[] = [];
  private readonly presses = new Map<string, TraceRecord & { kind: 'input' | 'output' }>();

  constructor(private readonly engine: Engine) {}

  event(kind: 'input' | 'output', device: number, type: number, code: number, value: number): void {
    const record = { kind, device, time: this.engine.eventTime, type, code, value };
    if (!this.add(record) || type !== EV_KEY) return;
    if (value === 0) this.presses.delete(`${kind} ${device} ${code}`);
    else this.presses.set(`${kind} ${device} ${code}`, record);
  }

  /** Call it before the input turns secret, or a watcher would think that the keys which locked the screen are still down. */
  releaseKeys(): void {
    for (const { kind, device, code } of this.presses.values()) {
      this.event(kind, device, EV_KEY, code, 0);
      this.event(kind, device, EV_SYN, SYN_REPORT, 0);
    }
  }

  bindingFired(device: number, _control: number, { controls, modifiers, chained, file, line }: Binding): void {
    this.add({ kind: 'binding', device, time: this.engine.eventTime, controls, modifiers, chained, file, line });
  }

  keyJudged(device: number, code: number, down: boolean, passed: boolean, gap: number): void {
    this.add({ kind: 'verdict', device, time: this.engine.eventTime, code, down, passed, gap });
  }

  private add(record: TraceRecord): boolean {
    if (this.engine.isSecret) return false;
    this.records.push(record);
    return true;
  }
}
