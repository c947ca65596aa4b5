import { KEY_COUNT } from '../../keys/codes.js';
import { removeFrom } from '../core/lists.js';
import type { InputNode } from './input-node.js';
import type { Timer } from '../core/clock.js';

/** A contact that has stood still for this long is not bouncing. */
const SETTLED_MS = 20;

interface Edge {
  code: number;
  down: boolean;
  time: number;
  /** When it is believed, unless the key has flipped back by then. */
  due: number;
}

/**
 * The chatter filter. A clean edge passes at once. One that follows too soon is held back: if the key flips back
 * within the window both are dropped, and if not it goes out then. So the output always ends where the key does.
 */
export class Debouncer {
  /** The last edge that passed, per key and direction. */
  private readonly passedAt = new Float64Array(KEY_COUNT * 2).fill(-Infinity);
  private readonly heldBack: Edge[] = [];
  private readonly timer: Timer;

  constructor(
    private readonly node: InputNode,
    private readonly onClean: (code: number, down: boolean, time: number) => void,
  ) {
    this.timer = node.context.clock.create((at) => this.believe(at));
  }

  get isHoldingBack(): boolean {
    return this.heldBack.length > 0;
  }

  keyChanged(code: number, down: boolean, time: number): void {
    const undone = this.isHoldingBack ? this.heldBackOf(code) : undefined;
    const due = this.lastPassed(code) + this.windowFor(code);
    if (undone !== undefined) {
      removeFrom(this.heldBack, undone);
      this.report(code, undone.down, false, undone.time - this.lastPassed(code));
      this.report(code, down, false, time - this.lastPassed(code));
    } else if (time < due && due > this.lastPassed(code)) {
      this.heldBack.push({ code, down, time, due });
    } else {
      if (down && this.isHoldingBack) this.believeSettled(time);
      return this.pass(code, down, time, time);
    }
    this.schedule();
  }

  stop(): void {
    this.heldBack.length = 0;
    this.schedule();
  }

  private heldBackOf(code: number): Edge | undefined {
    return this.heldBack.find((edge) => edge.code === code);
  }

  /** Under a long window, the next letter would otherwise overtake the second of a quick double. */
  private believeSettled(time: number): void {
    this.believe(time, time - SETTLED_MS);
  }

  private believe(at: number, settledBy = -Infinity): void {
    for (const edge of this.heldBack.filter(({ due, time }) => due <= at || time <= settledBy)) {
      removeFrom(this.heldBack, edge);
      this.pass(edge.code, edge.down, edge.time, at);
    }
    this.schedule();
  }

  private pass(code: number, down: boolean, happenedAt: number, time: number): void {
    const slot = code * 2 + (down ? 1 : 0);
    this.report(code, down, true, happenedAt - this.passedAt[slot]);
    this.passedAt[slot] = happenedAt;
    this.onClean(code, down, time);
  }

  private lastPassed(code: number): number {
    return Math.max(this.passedAt[code * 2], this.passedAt[code * 2 + 1]);
  }

  /** A key in both lists is filtered. */
  private windowFor(code: number): number {
    const { debounce, debounceKeys, debounceIgnore } = this.node.settings;
    return (debounceKeys.length > 0 ? debounceKeys.includes(code) : !debounceIgnore.includes(code)) ? debounce : 0;
  }

  private schedule(): void {
    this.timer.set(Math.min(...this.heldBack.map(({ due }) => due)));
  }

  private report(code: number, down: boolean, passed: boolean, gap: number): void {
    this.node.context.watch.observer?.keyJudged?.(this.node.id, code, down, passed, gap);
  }
}
