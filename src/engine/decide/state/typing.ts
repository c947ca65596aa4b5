import * as C from '../../../keys/codes.js';
import type { CapsWordAction } from '../../core/profile.js';
import type { OutputKey } from '../../emit/output-device.js';
import type { Outputs } from '../../emit/outputs.js';
import type { Press } from './press.js';

/** Every ordinary key passes here just before it goes down, so that it means the same in a roll as it does alone. */
export class Typing {
  /** When a character was last typed, shortcuts aside. */
  lastLetterTime = -Infinity;
  isCapsLockOn = false;
  /** The press whose own modifiers are down. */
  private owner: Press | null = null;
  private capsWord: CapsWordAction | null = null;
  private capsWordTime = 0;

  constructor(private readonly outputs: Outputs) {}

  /** A modifier that is part of an output, like the Shift of Shift+1. On a keyboard it lasts until the next key. */
  holdModifier(press: Press, key: OutputKey): void {
    // One that both outputs share stays down. Two that differ must not meet: Alt with Shift can switch the XKB layout.
    if (!key.isDown) this.makeWayFor(press);
    if (press.isTyped && !press.keepsModifiers) press.holdOwnModifier(key);
    else press.holdKey(key);
  }

  beforeKey(press: Press, code: number): void {
    if (this.owner !== null && (press.isTyped || C.isKeyboardKey(code))) this.makeWayFor(press);
    if (this.capsWord !== null) this.continueCapsWord(this.capsWord, press, code);
    if (press.hasOwnModifiers) this.owner = press;
    if (C.isCharacterKey(code) && this.outputs.shortcutKeysDown === 0) this.lastLetterTime = press.time;
  }

  beforeText(time: number): void {
    this.owner?.liftOwnModifiers();
    this.owner = this.capsWord = null;
    this.lastLetterTime = time;
  }

  toggleCapsWord(action: CapsWordAction, time: number): void {
    this.capsWord = this.isCapsWordOn(time) ? null : action;
    this.capsWordTime = time;
  }

  endCapsWord(): void {
    this.capsWord = null;
  }

  private makeWayFor(press: Press): void {
    if (this.owner === null || this.owner === press || press.isChained) return;
    this.owner.liftOwnModifiers();
    this.owner = null;
  }

  private isCapsWordOn(time: number): boolean {
    return this.capsWord !== null && (this.capsWord.timeout === 0 || time - this.capsWordTime < this.capsWord.timeout);
  }

  private continueCapsWord({ keys }: CapsWordAction, press: Press, code: number): void {
    const { outputs } = this;
    const goesOn = (outputs.shiftKeysDown > 0 ? keys.shifted : keys.plain).includes(code);
    if (!goesOn || outputs.shortcutKeysDown > 0 || !this.isCapsWordOn(press.time)) return this.endCapsWord();
    this.capsWordTime = press.time;
    // Under Caps Lock, Shift would make a letter small again.
    if (code === keys.minus || (keys.letters.includes(code) && !this.isCapsLockOn))
      press.holdOwnModifier(press.node.outputs.key(C.KEY_LEFTSHIFT));
  }
}
