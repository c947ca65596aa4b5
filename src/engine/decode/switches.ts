import { EV_SW } from '../../keys/codes.js';
import type { Timer } from '../core/clock.js';
import type { Sink } from '../core/sink.js';
import type { InputNode } from './input-node.js';

/** A switch has stopped bouncing after this long. */
const STILL_MS = 250;

/**
 * Keeps a device and its clone agreed on every switch. libinput listens only to the first tablet-mode switch that it finds, and
 * logind takes the lid for closed while any device says so.
 */
export class Switches {
  /** What the real device's other readers last heard. */
  private readonly announced: Uint8Array;
  private readonly timer: Timer;

  constructor(
    private readonly node: InputNode,
    private readonly sink: Sink,
  ) {
    this.announced = node.state.switches.slice();
    this.timer = node.context.clock.create(() => this.announce());
  }

  changed(code: number, value: number): void {
    const { state, outputs, context } = this.node;
    state.switches[code] = Number(value !== 0);
    if (outputs.hasClone) outputs.clone.write(EV_SW, code, value);
    if (outputs.isGrabbed) this.timer.set(context.clock.now + STILL_MS);
  }

  grabbed(): void {
    const { info, state, outputs } = this.node;
    this.announced.set(state.switches);
    for (const code of info.switches) outputs.forward(EV_SW, code, state.switches[code]);
  }

  stop(): void {
    this.timer.cancel();
  }

  private announce(): void {
    const { id, info, state, outputs, context } = this.node;
    const codes = info.switches.filter((code) => state.switches[code] !== this.announced[code]);
    if (codes.length === 0 || !outputs.isGrabbed) return;
    // The grab is dropped for a moment, which must not come between a press and its release.
    if (state.keysDown > 0) return this.timer.set(context.clock.now + STILL_MS);
    this.announced.set(state.switches);
    this.sink.effect({ type: 'switches', device: id, codes });
  }
}
