import { EV_FF, FF_GAIN } from '../keys/codes.js';
import { eraseEffect, uploadEffect } from '../linux/evdev.js';
import { answerErase, answerUpload, EV_UINPUT, UI_FF_ERASE, UI_FF_UPLOAD } from '../linux/uinput.js';
import { writeEvent } from './descriptors.js';

const NEW_EFFECT = -1;

/** Carries a game's force feedback from the clone to the real pad, which numbers the effects in its own way. */
export class Rumble {
  private readonly realIds = new Map<number, number>();
  private queue = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly padFd: number,
    private readonly cloneFd: number,
  ) {}

  /** An upload can be slow, so it runs in the background; what follows it keeps its place. */
  relay(type: number, code: number, value: number): void {
    this.queue = this.queue.then(() => (this.isClosed ? undefined : this.carry(type, code, value)));
  }

  /** Resolves when the descriptors are no longer in use. */
  close(): Promise<void> {
    this.isClosed = true;
    return this.queue;
  }

  private async carry(type: number, code: number, value: number): Promise<void> {
    if (type === EV_FF) {
      // From FF_GAIN up, the code names a setting of the pad, not an effect.
      const realCode = code >= FF_GAIN ? code : this.realIds.get(code);
      if (realCode !== undefined) writeEvent(this.padFd, EV_FF, realCode, value);
    } else if (type === EV_UINPUT && code === UI_FF_UPLOAD) {
      await answerUpload(this.cloneFd, value, async (effect, id) => {
        this.realIds.set(id, await uploadEffect(this.padFd, effect, this.realIds.get(id) ?? NEW_EFFECT));
        return 0;
      });
    } else if (type === EV_UINPUT && code === UI_FF_ERASE) {
      await answerErase(this.cloneFd, value, async (id) => {
        const realId = this.realIds.get(id);
        this.realIds.delete(id);
        if (realId !== undefined) await eraseEffect(this.padFd, realId);
        return 0;
      });
    }
  }
}
