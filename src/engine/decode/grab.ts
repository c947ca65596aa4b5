import * as C from '../../keys/codes.js';
import { findAxis } from '../../keys/device.js';
import type { InputEvent } from '../core/sink.js';
import type { Source } from '../source.js';
import type { Timer } from '../core/timers.js';

/** How long a held key can put off the grab. After that the desktop is told that the key went up. */
const LONGEST_WAIT_MS = 3000;
const PAUSE_MS = 10;
/** An axis this near to its resting place is left alone. */
const AT_REST = 0.1;

/** When to take a device and when to give it back, so that no key sticks on either side. */
export class Grab {
  isHeld = false;
  /** False while the grab is awaited: the desktop still gets the real events, and bindings would double them. */
  isLive = false;
  private waitEnds = Infinity;
  private readonly timer: Timer;

  constructor(private readonly source: Source) {
    this.timer = source.engine.timers.create(() => this.attempt());
  }

  want(isWanted: boolean): void {
    if (isWanted && !this.isHeld) {
      this.isLive = false;
      this.waitEnds = Math.min(this.waitEnds, this.source.engine.now + LONGEST_WAIT_MS);
      return this.attempt();
    }
    this.stop();
    this.isLive = true;
    if (isWanted || !this.isHeld) return;
    this.restClone();
    this.isHeld = false;
    this.source.engine.sink.effect({ type: 'ungrab', device: this.source.id });
  }

  /** The grab came too late for a key, and was dropped again. */
  lost(): void {
    this.restClone();
    this.isHeld = this.isLive = false;
    this.waitEnds = this.source.engine.now + LONGEST_WAIT_MS;
    this.keysChanged();
  }

  /** Called while the grab is awaited. */
  keysChanged(): void {
    this.timer.set(this.source.state.keysDown === 0 ? this.source.engine.now + PAUSE_MS : this.waitEnds);
  }

  stop(): void {
    this.timer.cancel();
    this.waitEnds = Infinity;
  }

  /** Centres sticks and lifts fingers. Pressed keys need no help: their releases are still read. */
  restClone(): void {
    const { source } = this;
    for (const { code, value } of source.pad.restingAxes()) source.forwardAxis(code, value);
    for (const { type, code, value } of source.state.releases()) {
      if (type === C.EV_KEY) source.forwardKey(code, false);
      else source.forward(type, code, value);
    }
  }

  private attempt(): void {
    const { source } = this;
    const { engine, state } = source;
    if (state.keysDown > 0 && engine.now < this.waitEnds) return this.timer.set(this.waitEnds);
    // An outdated pad would centre a stick that is about to become a trigger, and so pull it.
    const isTaken =
      !source.isPadOutdated && engine.sink.grab(source.id, [...state.releases(), ...this.displacedAxes()]);
    if (!isTaken) return this.timer.set(engine.now + PAUSE_MS);
    this.stop();
    this.isHeld = this.isLive = true;
    this.catchUpClone();
    source.pad.configure();
    engine.revision++;
  }

  private displacedAxes(): InputEvent[] {
    const { info, pad, state } = this.source;
    return pad.restingAxes().flatMap(({ code, value }) => {
      const { min = 0, max = 0 } = findAxis(info, code) ?? {};
      return Math.abs(state.axes[code] - value) > (max - min) * AT_REST ? [{ type: C.EV_ABS, code, value }] : [];
    });
  }

  private catchUpClone(): void {
    const { source } = this;
    const { axes, switches } = source.state;
    for (const { code } of source.info.absolute) {
      if (code === C.ABS_MT_SLOT) source.forward(C.EV_ABS, code, axes[code]);
      else if (code < C.ABS_MT_SLOT && !source.pad.owns(code)) source.forwardAxis(code, axes[code]);
    }
    for (const code of source.info.switches) source.forward(C.EV_SW, code, switches[code]);
  }
}
