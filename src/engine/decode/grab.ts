import * as C from '../../keys/codes.js';
import { findAxis } from '../../keys/device.js';
import type { InputEvent, Sink } from '../core/sink.js';
import type { Pad } from './pad.js';
import type { Switches } from './switches.js';
import type { InputNode } from './input-node.js';
import type { Timer } from '../core/clock.js';

/** How long a held key can put off the grab. After that the desktop is told that the key went up. */
const LONGEST_WAIT_MS = 3000;
const PAUSE_MS = 10;
/** An axis this near to its resting place is left alone. */
const AT_REST = 0.1;

/** When to take a device and when to give it back, so that no key sticks on either side. */
export class Grab {
  private waitEnds = Infinity;
  private readonly timer: Timer;

  constructor(
    private readonly node: InputNode,
    private readonly pad: Pad,
    private readonly switches: Switches,
    private readonly sink: Sink,
  ) {
    this.timer = node.context.clock.create(() => this.attempt());
  }

  want(isWanted: boolean): void {
    if (isWanted && !this.node.outputs.isGrabbed) {
      this.node.isLive = false;
      this.waitEnds = Math.min(this.waitEnds, this.node.context.clock.now + LONGEST_WAIT_MS);
      return this.attempt();
    }
    this.endWait();
    this.node.isLive = true;
    if (isWanted || !this.node.outputs.isGrabbed) return;
    this.restClone();
    this.node.outputs.isGrabbed = false;
    this.sink.effect({ type: 'ungrab', device: this.node.id });
  }

  /** The grab came too late for a key, and was dropped again. */
  lost(): void {
    this.restClone();
    this.node.outputs.isGrabbed = this.node.isLive = false;
    this.waitEnds = this.node.context.clock.now + LONGEST_WAIT_MS;
    this.keysChanged();
  }

  /** Called while the grab is awaited. */
  keysChanged(): void {
    this.timer.set(this.node.state.keysDown === 0 ? this.node.context.clock.now + PAUSE_MS : this.waitEnds);
  }

  stop(): void {
    this.endWait();
    this.switches.stop();
  }

  private endWait(): void {
    this.timer.cancel();
    this.waitEnds = Infinity;
  }

  /** Centres sticks and lifts fingers. Pressed keys need no help: their releases are still read. */
  restClone(): void {
    const { node } = this;
    for (const { code, value } of this.pad.restingAxes()) node.outputs.forwardAxis(code, value);
    for (const { type, code, value } of node.state.releases()) {
      if (type === C.EV_KEY) node.outputs.forwardKey(code, false);
      else node.outputs.forward(type, code, value);
    }
  }

  private attempt(): void {
    const { node } = this;
    const { state } = node;
    const { clock, watch } = node.context;
    if (state.keysDown > 0 && clock.now < this.waitEnds) return this.timer.set(this.waitEnds);
    // An outdated pad would centre a stick that is about to become a trigger, and so pull it.
    const isTaken = !this.pad.isOutdated && this.take();
    if (!isTaken) return this.timer.set(clock.now + PAUSE_MS);
    this.endWait();
    this.node.outputs.isGrabbed = this.node.isLive = true;
    this.catchUpClone();
    watch.revision++;
  }

  private take(): boolean {
    const { id, state } = this.node;
    const centring = this.displacedAxes();
    // Every axis is 0 until the pad's first report, which for many is a corner.
    const restore = centring
      .map((event) => ({ ...event, value: state.axes[event.code] }))
      .filter(({ value }) => value !== 0);
    if (!this.sink.grab(id, [...state.releases(), ...centring], restore)) return false;
    // Their echoes are on the way. Until then the clone would show a position that is about to be undone.
    for (const { code, value } of centring) state.setAxis(code, value);
    return true;
  }

  private displacedAxes(): InputEvent[] {
    const { info, state } = this.node;
    return this.pad.restingAxes().flatMap(({ code, value }) => {
      const { min = 0, max = 0 } = findAxis(info, code) ?? {};
      return Math.abs(state.axes[code] - value) > (max - min) * AT_REST ? [{ type: C.EV_ABS, code, value }] : [];
    });
  }

  private catchUpClone(): void {
    const { node } = this;
    const { axes } = node.state;
    for (const { code } of node.info.absolute) {
      if (code === C.ABS_MT_SLOT) node.outputs.forward(C.EV_ABS, code, axes[code]);
      else if (this.pad.owns(code)) this.pad.catchUp(code);
      else if (code < C.ABS_MT_SLOT) node.outputs.forwardAxis(code, axes[code]);
    }
    this.switches.grabbed();
  }
}
