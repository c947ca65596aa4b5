import { EV_LED, LED_CAPSL } from '../keys/codes.js';
import { writeEvent } from './virtual-device.js';

/** A grabbed keyboard ignores the desktop, which lights its clone instead. */
export interface LedKeyboard {
  leds: readonly number[];
  fd: number;
  cloneFd: number;
}

/** Carries the lock lights from the virtual keyboards to the real ones. */
export class Leds {
  private readonly keyboards = new Set<LedKeyboard>();
  private readonly lastSet = new Map<number, number>();

  constructor(private readonly onCapsLock: (isOn: boolean) => void) {}

  /** `lit` is what the keyboard shows now. One that was just plugged in is dark, and gets what the desktop last asked for. */
  add(keyboard: LedKeyboard, lit: readonly number[]): void {
    this.keyboards.add(keyboard);
    for (const code of keyboard.leds) {
      const value = this.lastSet.get(code) ?? Number(lit.includes(code));
      // The clone too, or the kernel would drop the desktop's next change as no change.
      for (const fd of [keyboard.fd, keyboard.cloneFd]) writeEvent(fd, EV_LED, code, value);
    }
  }

  remove(keyboard: LedKeyboard): void {
    this.keyboards.delete(keyboard);
  }

  /** With no keyboard, it was set on the shared one, which stands for them all. */
  set(code: number, value: number, keyboard?: LedKeyboard): void {
    this.lastSet.set(code, value);
    if (code === LED_CAPSL) this.onCapsLock(value !== 0);
    if (keyboard !== undefined) writeEvent(keyboard.fd, EV_LED, code, value);
    else for (const { cloneFd } of this.keyboards) writeEvent(cloneFd, EV_LED, code, value);
  }
}
