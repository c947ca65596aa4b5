import { objectList } from '../core/lists.js';
import * as C from '../../keys/codes.js';
import { OutputDevice, type OutputKey } from './output-device.js';
import type { Sink } from '../core/sink.js';
import { GAMEPAD_PORT, KEYBOARD_PORT, POINTER_PORT, SHARED_DEVICES } from './virtual-devices.js';

/** All virtual devices together: the order of keys across them, and the care that Alt and Meta need. */
export class Outputs {
  readonly keyboard: OutputDevice;
  readonly pointer: OutputDevice;
  readonly gamepad: OutputDevice;
  /** The key that is pressed around the release of Alt or Meta, so that it is no lone tap and opens no menu. */
  menuMask = C.KEY_LEFTCTRL;
  shiftKeysDown = 0;
  /** Control, Meta and left Alt. Right Alt may be AltGr, which types characters. */
  shortcutKeysDown = 0;
  private readonly pads: (OutputDevice | undefined)[] = [];
  private readonly openDevices = objectList<OutputDevice>();
  private openCount = 0;
  private lastKeyDevice: OutputDevice | null = null;
  /** The Alt or Meta key after which the desktop has seen no other press. */
  private loneKey: OutputKey | null = null;
  private loneTapIsIntended = false;

  constructor(readonly sink: Sink) {
    this.keyboard = new OutputDevice(this, KEYBOARD_PORT, SHARED_DEVICES[KEYBOARD_PORT]);
    this.pointer = new OutputDevice(this, POINTER_PORT, SHARED_DEVICES[POINTER_PORT]);
    this.gamepad = new OutputDevice(this, GAMEPAD_PORT, SHARED_DEVICES[GAMEPAD_PORT]);
  }

  /** The virtual pad of that OUTPUT_PAD. */
  pad(number: number): OutputDevice {
    return (this.pads[number] ??= new OutputDevice(this, GAMEPAD_PORT + number, SHARED_DEVICES[GAMEPAD_PORT + number]));
  }

  keyDown(key: OutputKey, isIntended: boolean): void {
    if (C.isModifierKey(key.code)) this.countModifier(key.code, 1);
    if (C.opensMenus(key.code)) {
      this.loneKey = key;
      this.loneTapIsIntended = isIntended;
    } else if (this.loneKey !== null && !C.isGamepadButton(key.code)) {
      this.loneKey = null;
    }
    this.writeKey(key, 1);
  }

  keyUp(key: OutputKey, isIntended: boolean): void {
    if (C.isModifierKey(key.code)) this.countModifier(key.code, -1);
    if (key !== this.loneKey) return this.writeKey(key, 0);
    this.loneKey = null;
    const mask = (key.device.carries(this.menuMask) ? key.device : this.keyboard).key(this.menuMask);
    const needsMask = !(isIntended && this.loneTapIsIntended) && !mask.isDown;
    if (needsMask) this.writeKey(mask, 1);
    this.writeKey(key, 0);
    if (needsMask) this.writeKey(mask, 0);
  }

  /** Something happened that the desktop did not see as a key, so a held Alt or Meta is not being tapped. */
  spoilLoneTap(): void {
    this.loneTapIsIntended = false;
  }

  writeKey(key: OutputKey, value: number): void {
    if (this.lastKeyDevice !== key.device) {
      this.endKeyFrame();
      this.lastKeyDevice = key.device;
    }
    key.device.writeKey(key, value);
  }

  endKeyFrame(): void {
    this.lastKeyDevice?.endFrame(0);
    this.lastKeyDevice = null;
  }

  open(device: OutputDevice): void {
    device.isOpen = true;
    for (let i = 0; i < this.openCount; i++) if (this.openDevices[i] === device) return;
    this.openDevices[this.openCount++] = device;
  }

  endFrames(): void {
    for (let i = 0; i < this.openCount; i++) this.openDevices[i].endFrame(0);
    this.openCount = 0;
    this.lastKeyDevice = null;
  }

  private countModifier(code: number, change: number): void {
    if (code === C.KEY_LEFTSHIFT || code === C.KEY_RIGHTSHIFT) this.shiftKeysDown += change;
    else if (code !== C.KEY_RIGHTALT) this.shortcutKeysDown += change;
  }
}
