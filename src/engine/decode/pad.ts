import { ABS_COUNT } from '../../keys/codes.js';
import type { InputNode } from './input-node.js';
import { AxisButton } from './axis-button.js';
import { padLayout, restingAxes, type PadLayout } from '../../keys/pads/pad-layout.js';
import { Stick } from './stick.js';

/** What one axis is part of. A retro pad's only pair of axes is its d-pad, unless the config gives the stick a job. */
interface Owners {
  stick: Stick | null;
  buttons: AxisButton[];
}

/** A gamepad's sticks, triggers and hat. Other devices have none. */
export class Pad {
  layout!: PadLayout;
  private forcesZStick = false;
  private sticks: Stick[] = [];
  private buttons: AxisButton[] = [];
  private readonly owners = new Array<Owners | null>(ABS_COUNT).fill(null);

  constructor(private readonly node: InputNode) {
    this.rebuild();
  }

  /** The settings read the axes differently now. */
  get isOutdated(): boolean {
    return this.node.settings.forcesZStick !== this.forcesZStick;
  }

  rebuild(): void {
    const { node } = this;
    this.forcesZStick = node.settings.forcesZStick;
    this.layout = padLayout(node.info, this.forcesZStick);
    this.sticks = this.layout.sticks.map((axes) => new Stick(node, axes));
    this.buttons = this.layout.buttons.map((spec) => new AxisButton(node, spec));
    for (let code = 0; code < ABS_COUNT; code++) {
      const stick = this.sticks.find(({ axes }) => axes.x.code === code || axes.y.code === code) ?? null;
      const buttons = this.buttons.filter(({ spec }) => spec.axis === code);
      this.owners[code] = stick === null && buttons.length === 0 ? null : { stick, buttons };
    }
  }

  owns(axis: number): boolean {
    return this.owners[axis] !== null;
  }

  axisMoved(code: number, value: number): void {
    const { stick, buttons } = this.owners[code] as Owners;
    // Releases come first: a hat can go from left to right in one event.
    for (let i = 0; i < buttons.length; i++) buttons[i].releaseIfBack(value);
    stick?.axisMoved(code, value);
    if (stick?.hasJob === true) return;
    let isSwallowed = false;
    for (let i = 0; i < buttons.length; i++) isSwallowed ||= buttons[i].swallows(value);
    if (isSwallowed) this.node.outputs.forwardAxis(code, buttons[0].spec.rest);
    for (let i = 0; i < buttons.length; i++) buttons[i].pressIfFar(value);
    if (!isSwallowed) this.node.outputs.forwardAxis(code, value);
  }

  /** False if the key is not also an axis. */
  keyChanged(code: number, down: boolean): boolean {
    for (let i = 0; i < this.buttons.length; i++) {
      if (this.buttons[i].spec.control !== code) continue;
      this.buttons[i].keyChanged(down);
      return true;
    }
    return false;
  }

  endFrame(): void {
    for (let i = 0; i < this.sticks.length; i++) this.sticks[i].endFrame();
  }

  configure(): void {
    for (const stick of this.sticks) stick.configure();
  }

  /** Brings one axis of the clone up to date. It stays at rest there if a binding takes it. */
  catchUp(code: number): void {
    const { stick, buttons } = this.owners[code] as Owners;
    if (stick !== null) return stick.configure();
    const value = this.node.state.axes[code];
    this.node.outputs.forwardAxis(
      code,
      buttons.some((button) => button.swallows(value)) ? buttons[0].spec.rest : value,
    );
  }

  stop(): void {
    for (const control of [...this.sticks, ...this.buttons]) control.stop();
  }

  restingAxes(): { code: number; value: number }[] {
    return restingAxes(this.layout);
  }
}
