import * as C from '../../keys/codes.js';
import { declares, deviceKinds, type DeviceInfo } from '../../keys/device.js';
import type { InputEvent } from '../core/sink.js';
import { OutputDevice, type OutputKey } from './output-device.js';
import type { Outputs } from './outputs.js';

/** Where one node's events go: to its clone while it is grabbed, and otherwise to the shared devices. */
export class NodeOutputs {
  readonly clone: OutputDevice;
  /** Without the grab the desktop reads the real device, so nothing is forwarded. */
  isGrabbed = false;
  /** Whether its keys are typed on. The stray keys of a mouse or a pad are buttons. */
  readonly isTypedOn: boolean;
  private readonly isKeyboard: boolean;
  private readonly isMouse: boolean;
  private readonly keysWhileGrabbed = new Array<OutputKey | null>(C.KEY_COUNT).fill(null);

  constructor(
    readonly all: Outputs,
    id: number,
    private readonly info: DeviceInfo,
    clone: DeviceInfo | null,
  ) {
    this.clone = new OutputDevice(all, id, clone ?? info);
    this.isKeyboard = deviceKinds(info).includes('keyboard');
    this.isMouse = deviceKinds(info).includes('mouse');
    this.isTypedOn = this.isKeyboard || deviceKinds(info).includes('other');
  }

  forward(type: number, code: number, value: number): void {
    if (this.isGrabbed) this.clone.write(type, code, value);
  }

  forwardAxis(code: number, value: number): void {
    if (this.isGrabbed) this.clone.forwardAxis(code, value);
  }

  forwardKey(code: number, down: boolean): void {
    if (this.isGrabbed || !down) this.clone.forwardKey(code, down);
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

  /** An output stays on the device's own clone where it belongs there, so that the desktop's settings for it apply. */
  private route(code: number): OutputKey {
    const { all } = this;
    const isKeyboardKey = C.isKeyboardKey(code);
    const belongs = isKeyboardKey ? this.isKeyboard : this.isMouse || !C.isMouseButton(code);
    if (belongs && this.isGrabbed && this.clone.carries(code)) return this.clone.key(code);
    return (isKeyboardKey ? all.keyboard : C.isGamepadButton(code) ? all.gamepad : all.pointer).key(code);
  }
}
