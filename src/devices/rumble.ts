import { EV_FF, FF_GAIN } from '../keys/codes.js';
import { eraseEffect, uploadEffect } from '../linux/evdev.js';
import { answerErase, answerUpload, EV_UINPUT, UI_FF_ERASE, UI_FF_UPLOAD } from '../linux/uinput.js';
import { writeEvent } from './descriptors.js';

const NEW_EFFECT = -1;

/** Carries a game's force feedback from a virtual device to the real pads behind it. */
export class Rumble {
  /** By descriptor: each pad numbers the effects in its own way. */
  private readonly realIds = new Map<number, Map<number, number>>();
  /** Kept for a pad that joins later, since a game uploads an effect once and plays it often. */
  private readonly effects = new Map<number, Buffer>();
  private queue = Promise.resolve();
  private isClosed = false;

  constructor(private readonly virtualFd: number) {}

  add(padFd: number): Promise<void> {
    return this.inTurn(async () => {
      if (this.realIds.has(padFd)) return;
      this.realIds.set(padFd, new Map());
      for (const id of this.effects.keys()) await this.upload(padFd, id).catch(() => undefined);
    });
  }

  /** Resolves when the descriptor is no longer in use. */
  remove(padFd: number): Promise<void> {
    return this.inTurn(async () => {
      for (const id of this.effects.keys()) await this.erase(padFd, id);
      this.realIds.delete(padFd);
    });
  }

  relay(type: number, code: number, value: number): void {
    void this.inTurn(() => this.carry(type, code, value));
  }

  /** Resolves when the descriptors are no longer in use. */
  close(): Promise<void> {
    this.isClosed = true;
    return this.queue;
  }

  /** An upload can be slow, so it runs in the background; what follows it keeps its place. */
  private inTurn(job: () => Promise<void>): Promise<void> {
    return (this.queue = this.queue.then(() => (this.isClosed ? undefined : job())));
  }

  private async carry(type: number, code: number, value: number): Promise<void> {
    const pads = [...this.realIds.keys()];
    if (type === EV_FF) {
      for (const [padFd, ids] of this.realIds) {
        // From FF_GAIN up, the code names a setting of the pad, not an effect.
        const realCode = code >= FF_GAIN ? code : ids.get(code);
        if (realCode !== undefined) writeEvent(padFd, EV_FF, realCode, value);
      }
    } else if (type === EV_UINPUT && code === UI_FF_UPLOAD) {
      await answerUpload(this.virtualFd, value, async (effect, id) => {
        this.effects.set(id, Buffer.from(effect));
        const results = await Promise.allSettled(pads.map((padFd) => this.upload(padFd, id)));
        // The game hears of a refusal only if no pad took the effect.
        if (results.length > 0 && results.every((result) => result.status === 'rejected')) throw results[0].reason;
        return 0;
      });
    } else if (type === EV_UINPUT && code === UI_FF_ERASE) {
      await answerErase(this.virtualFd, value, async (id) => {
        this.effects.delete(id);
        await Promise.all(pads.map((padFd) => this.erase(padFd, id)));
        return 0;
      });
    }
  }

  private async upload(padFd: number, id: number): Promise<void> {
    const ids = this.realIds.get(padFd);
    ids?.set(id, await uploadEffect(padFd, this.effects.get(id) as Buffer, ids.get(id) ?? NEW_EFFECT));
  }

  /** It fails only for a pad that has gone, and its effects with it. */
  private async erase(padFd: number, id: number): Promise<void> {
    const realId = this.realIds.get(padFd)?.get(id);
    this.realIds.get(padFd)?.delete(id);
    if (realId !== undefined) await eraseEffect(padFd, realId).catch(() => undefined);
  }
}
