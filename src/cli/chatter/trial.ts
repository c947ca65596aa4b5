import { emptyProfile } from '../../config/link.js';
import { Engine, type AttachedNode } from '../../engine/engine.js';
import { attachAnyDevice } from '../filter/any-device.js';
import { EV_KEY, KEY_COUNT } from '../../keys/codes.js';
import type { ChatterStatistics } from '../bounces/statistics.js';

/** Counts what the chatter filter would do to one device under another DEBOUNCE, and changes nothing. */
export class Trial {
  private readonly engine = new Engine({ emit: () => undefined, grab: () => true, effect: () => undefined });
  private readonly node: AttachedNode;

  constructor(debounce: number, statistics: ChatterStatistics) {
    this.engine.observer = {
      keyJudged: (_device, code, down, passed, gap) => statistics.judged(code, down, passed, gap),
    };
    this.node = attachAnyDevice(this.engine, emptyProfile({ DEBOUNCE: debounce }));
  }

  keyChanged(code: number, value: number, time: number): void {
    if (code < KEY_COUNT) this.engine.input(this.node.id, EV_KEY, code, value, time);
  }

  /** Judges the edges that are still held back. */
  finish(): void {
    this.engine.advance(Number.MAX_VALUE);
  }
}
