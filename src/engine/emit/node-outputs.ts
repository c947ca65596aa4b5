import * as C from '../../keys/codes.js';
import { declares, deviceKinds, type DeviceInfo } from '../../keys/device.js';
import type { Clock } from '../core/clock.js';
import type { Profile } from '../core/profile.js';
import type { InputEvent } from '../core/sink.js';
import { OutputDevice, type OutputKey } from './output-device.js';
import type { Outputs } from './outputs.js';
import { PadRouting } from './pad-routing.js';

/** Where one node's events go: to its clone while it is grabbed, and otherwise to the shared devices. */
export class NodeOutputs {
  readonly clone: OutputDevice;
  /** Without the grab the desktop reads the real device, so nothing is forwarded. */
  isGrabbed = false;
  /** Whether its keys are typed on. The stray keys of a mouse or a pad are buttons. */
  readonly isTypedOn: boolean;
  readonly hasClone: boolean;
  private readonly isKeyboard: boolean;
  private readonly isMouse: boolean;
  private readonly keysWhileGrabbed = new Array<OutputKey | null>(C.FIRST_THRESHOLD).fill(null);
  private routing: PadRouting | null = null;
  private routingKey = '';
  /** The last value that each axis passed on. */
  private readonly axes = new Int32Array(C.ABS_COUNT);
  /** An axis that has only ever been 0 may not have reported yet, and that can be the end of its travel. */
  private readonly hasReported = new Uint8Array(C.ABS_COUNT);

  constructor(
    readonly all: Outputs,
    id: number,
    private readonly info: DeviceInfo,
    cloneInfo: DeviceInfo | null,
  ) {
    this.clone = new OutputDevice(all, id, cloneInfo ?? info);
    this.hasClone = cloneInfo !== null;
    this.isKeyboard = deviceKinds(info).includes('keyboard');
    this.isMouse = deviceKinds(info).includes('mouse');
    this.isTypedOn = this.isKeyboard || deviceKinds(info).includes('other');
    for (const { code, value } of info.absolute) this.noteAxis(code, value);
  }

  /** It is a pad whose controls go to a virtual pad, so it can be grabbed though it has no clone. */
  get isDiverted(): boolean {
    return this.routing !== null && this.routing.isDiverted;
  }

  /** Follows a change of profile. */
  configure(profile: Profile, clock: Clock): void {
    const { info, routing: previous } = this;
    const key = PadRouting.keyOf(profile);
    if (key === this.routingKey) return;
    this.routingKey = key;
    this.routing =
      key === '' ? null : new PadRouting(profile, info, this.hasClone ? this.clone : null, this.all, clock);
    this.keysWhileGrabbed.fill(null);
    const replay = (): void => {
      for (const { code } of info.absolute) if (code < C.ABS_MT_SLOT) this.forwardAxis(code, this.axes[code]);
    };
    if (previous === null) replay();
    else previous.rest(replay);
  }

  /** Lets go of all that this node's axes drive on other axes. */
  restAxes(): void {
    this.routing?.rest();
  }

  /** The node is going. Even an axis at rest can hold its target away from rest, so no more of them is joined. */
  stopRouting(): void {
    this.routing = null;
    this.isGrabbed &&= this.hasClone;
  }

  forward(type: number, code: number, value: number): void {
    const { routing } = this;
    if (routing !== null && (routing.isDiverted || (type === C.EV_REL && routing.axes.mouseMoved(code, value)))) return;
    if (this.isGrabbed) this.clone.write(type, code, value);
  }

  forwardAxis(code: number, value: number): void {
    const { routing } = this;
    this.noteAxis(code, value);
    if (routing !== null) {
      const rest = routing.cloneRests.get(code);
      if (rest !== undefined && this.isGrabbed) this.clone.forwardAxis(code, rest);
      if (routing.axes.axisMoved(code, this.hasReported[code] === 1 ? value : null) || routing.isDiverted) return;
    }
    if (this.isGrabbed) this.clone.forwardAxis(code, value);
  }

  forwardKey(code: number, down: boolean): void {
    if (!down || (this.isGrabbed && !this.isDiverted)) this.clone.forwardKey(code, down);
    if (this.isDiverted) this.routing?.keyHalfChanged(code, down, this.hasReported);
  }

  /** The key that an unbound control presses while the node is grabbed. */
  passKey(control: number): OutputKey | null {
    const { routing } = this;
    if (routing === null || !routing.isDiverted) return this.clone.key(control);
    return C.isGamepadButton(control) ? routing.keyAtPlaceOf(control) : this.key(control);
  }

  /** A raw event from a script. */
  send({ type, code, value }: InputEvent): void {
    if (type === C.EV_SYN) this.all.endFrames();
    else if (type === C.EV_ABS && code < C.ABS_MT_SLOT) this.forwardAxis(code, value);
    else if (this.isGrabbed && declares(this.info, type, code)) this.forward(type, code, value);
    else if (type === C.EV_REL) this.all.pointer.write(type, code, value);
  }

  /** The key that a binding's output presses. */
  key(code: number): OutputKey {
    return this.isGrabbed ? (this.keysWhileGrabbed[code] ??= this.route(code)) : this.route(code);
  }

  turnWheel(control: number): void {
    const hasWheel = this.info.relative.includes(control <= C.SCROLL_WHEEL_DOWN ? C.REL_WHEEL : C.REL_HWHEEL);
    (this.isMouse && hasWheel && this.isGrabbed ? this.clone : this.all.pointer).turnWheel(control);
  }

  private noteAxis(code: number, value: number): void {
    this.axes[code] = value;
    if (value !== 0) this.hasReported[code] = 1;
  }

  /** An output stays on the device's own clone where it belongs there, so that the desktop's settings for it apply. */
  private route(code: number): OutputKey {
    const { all } = this;
    const virtualPad = this.routing?.virtualPad ?? null;
    if (virtualPad !== null && C.isGamepadButton(code)) return virtualPad.key(code);
    const isKeyboardKey = C.isKeyboardKey(code);
    const belongs = isKeyboardKey ? this.isKeyboard : this.isMouse || !C.isMouseButton(code);
    if (belongs && this.isGrabbed && !this.isDiverted && this.clone.carries(code)) return this.clone.key(code);
    return (isKeyboardKey ? all.keyboard : C.isGamepadButton(code) ? all.gamepad : all.pointer).key(code);
  }
}
