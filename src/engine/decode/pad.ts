import { ABS_COUNT } from '../../keys/codes.js';
import type { InputNode } from './input-node.js';
import { AxisButton } from './axis-button.js';
import { centre, padLayout, type PadLayout } from '../../keys/pads/pad-layout.js';
import { Stick } from './stick.js';

/** A gamepad's sticks, triggers and hat. Other devices have none. */
export class Pad {
  layout!: PadLayout;
  private forcesZStick = false;
  private sticks: Stick[] = [];
  private buttons: AxisButton[] = [];
  private readonly owners = new Array<Stick | AxisButton[] | null>(ABS_COUNT).fill(null);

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
    this.owners.fill(null);
    this.sticks = this.layout.sticks.map((axes) => new Stick(node, axes));
    this.buttons = this.layout.buttons.map((spec) => new AxisButton(node, spec));
    for (const stick of this.sticks) this.owners[stick.axes.x.code] = this.owners[stick.axes.y.code] = stick;
    for (const { spec } of this.buttons)
      this.owners[spec.axis] = this.buttons.filter((button) => button.spec.axis === spec.axis);
  }

  owns(axis: number): boolean {
    return this.owners[axis] !== null;
  }

  axisMoved(code: number, value: number): void {
    const owner = this.owners[code];
    if (owner instanceof Stick) return owner.axisMoved(code, value);
    if (owner === null) return;
    // Releases come first: a hat can go from left to right in one event.
    for (let i = 0; i < owner.length; i++) owner[i].releaseIfBack(value);
    let isSwallowed = false;
    for (let i = 0; i < owner.length; i++) isSwallowed ||= owner[i].swallows(value);
    if (isSwallowed) this.node.outputs.forwardAxis(code, owner[0].spec.rest);
    for (let i = 0; i < owner.length; i++) owner[i].pressIfFar(value);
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

  stop(): void {
    for (const control of [...this.sticks, ...this.buttons]) control.stop();
  }

  /** Where each axis stands when nobody touches the pad, as far as that is known. */
  restingAxes(): { code: number; value: number }[] {
    if (!this.layout.isConsolePad) return [];
    return [
      ...this.layout.sticks.flatMap(({ x, y }) => [x, y]).map((axis) => ({ code: axis.code, value: centre(axis) })),
      ...new Map(this.layout.buttons.map(({ axis, rest }) => [axis, { code: axis, value: rest }])).values(),
    ];
  }
}
