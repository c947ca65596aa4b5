import * as C from '../../keys/codes.js';
import { Port, type OutputKey } from './port.js';
import type { Sink } from '../core/sink.js';
import { GAMEPAD_PORT, KEYBOARD_PORT, POINTER_PORT, SHARED_DEVICES } from './virtual-devices.js';

/** All virtual devices together: the order of keys across them, and the care that Alt and Meta need. */
export class Outputs {
  readonly keyboard: Port;
  readonly pointer: Port;
  readonly gamepad: Port;
  private readonly openPorts: Port[] = [];
  private openCount = 0;
  private lastKeyPort: Port | null = null;
  /** The Alt or Meta key after which the desktop has seen no other press. */
  private loneKey: OutputKey | null = null;
  private loneTapIsIntended = false;

  constructor(readonly sink: Sink) {
    this.keyboard = new Port(this, KEYBOARD_PORT, SHARED_DEVICES[KEYBOARD_PORT]);
    this.pointer = new Port(this, POINTER_PORT, SHARED_DEVICES[POINTER_PORT]);
    this.gamepad = new Port(this, GAMEPAD_PORT, SHARED_DEVICES[GAMEPAD_PORT]);
  }

  keyDown(key: OutputKey, isIntended: boolean): void {
    if (C.opensMenus(key.code)) {
      this.loneKey = key;
      this.loneTapIsIntended = isIntended;
    } else if (this.loneKey !== null && !C.isGamepadButton(key.code)) {
      this.loneKey = null;
    }
    this.writeKey(key, 1);
  }

  keyUp(key: OutputKey, isIntended: boolean): void {
    if (key !== this.loneKey) return this.writeKey(key, 0);
    this.loneKey = null;
    const mask = key.port.key(C.KEY_LEFTCTRL);
    // With Control around it, the release is no longer a lone tap, and opens no menu.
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
    if (this.lastKeyPort !== key.port) {
      this.endKeyFrame();
      this.lastKeyPort = key.port;
    }
    key.port.writeKey(key, value);
  }

  endKeyFrame(): void {
    this.lastKeyPort?.endFrame(0);
    this.lastKeyPort = null;
  }

  open(port: Port): void {
    port.isOpen = true;
    for (let i = 0; i < this.openCount; i++) if (this.openPorts[i] === port) return;
    this.openPorts[this.openCount++] = port;
  }

  endFrames(): void {
    for (let i = 0; i < this.openCount; i++) this.openPorts[i].endFrame(0);
    this.openCount = 0;
    this.lastKeyPort = null;
  }
}
