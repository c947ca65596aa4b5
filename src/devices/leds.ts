import { statSync } from 'node:fs';
import { EV_LED, LED_CAPSL } from '../keys/codes.js';
import { monotonicMs } from '../linux/poll.js';
import { isRegisteringDevice } from '../linux/sysfs.js';
import { writeEvent } from './descriptors.js';

/** The kernel resets the lights before a new keyboard has its node or, where input_leds is a module, up to this long after. */
const RESET_DELAY_MS = 150;
/** File times are this coarse. One further ahead means that the clock was set back. */
const TICK_MS = 10;

/** A virtual keyboard's lights. A grabbed keyboard ignores the desktop, which lights its clone instead. */
export class Lights {
  readonly values = new Map<number, number>();

  /** The shared keyboard has no real one. */
  constructor(
    readonly codes: readonly number[],
    readonly virtualFd: number,
    readonly realFd: number | null,
  ) {}

  /** On the virtual keyboard too, or the kernel would drop the desktop's next change as no change. */
  set(code: number, value: number): void {
    this.values.set(code, value);
    for (const fd of [this.realFd, this.virtualFd]) if (fd !== null) writeEvent(fd, EV_LED, code, value);
  }
}

/** Carries the lock lights from the virtual keyboards to the real ones. */
export class Leds {
  private readonly keyboards = new Set<Lights>();
  private readonly lastSet = new Map<number, number>();

  constructor(private readonly onCapsLock: (isOn: boolean) => void) {}

  /** `lit` is what the keyboard shows now. One that was just plugged in is dark, and gets what the desktop last asked for. */
  add(keyboard: Lights, lit: readonly number[]): void {
    this.keyboards.add(keyboard);
    if (!this.lastSet.has(LED_CAPSL) && lit.includes(LED_CAPSL)) this.onCapsLock(true);
    for (const code of keyboard.codes) keyboard.set(code, this.lastSet.get(code) ?? Number(lit.includes(code)));
  }

  remove(keyboard: Lights): void {
    this.keyboards.delete(keyboard);
  }

  /** A light of the virtual keyboard changed at `time`. */
  changed(keyboard: Lights, code: number, value: number, time: number): void {
    const before = keyboard.values.get(code) ?? 0;
    if (value === before || !this.keyboards.has(keyboard)) return;
    // Whenever a keyboard appears, the kernel sets the lights of all others to the console's, whatever the desktop wants.
    if (isRegisteringDevice() || haveNodesChangedSince(time - RESET_DELAY_MS)) keyboard.set(code, before);
    else this.follow(keyboard, code, value);
  }

  /** The shared keyboard stands for them all. */
  private follow(keyboard: Lights, code: number, value: number): void {
    this.lastSet.set(code, value);
    if (code === LED_CAPSL) this.onCapsLock(value !== 0);
    keyboard.values.set(code, value);
    if (keyboard.realFd !== null) return writeEvent(keyboard.realFd, EV_LED, code, value);
    for (const other of this.keyboards) if (other !== keyboard && other.codes.includes(code)) other.set(code, value);
  }
}

function haveNodesChangedSince(time: number): boolean {
  const changedAgo = Date.now() - (statSync('/dev/input', { throwIfNoEntry: false })?.mtimeMs ?? 0);
  return changedAgo > -TICK_MS && changedAgo <= monotonicMs() - time;
}
