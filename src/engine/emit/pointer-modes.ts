import { objectList, removeFrom } from '../core/lists.js';

/** What one held `pointer` action does to motion. */
export interface PointerMode {
  scrolls: boolean;
  /** For scrolling, 120ths of a notch for each count. */
  factor: number;
}

/** The `pointer` actions that are held, on whatever device. Scales multiply, and the latest scroll sets the speed. */
export class PointerModes implements PointerMode {
  isActive = false;
  scrolls = false;
  factor = 1;
  private readonly held = objectList<PointerMode>();

  set(mode: PointerMode, isHeld: boolean): void {
    const { held } = this;
    if (isHeld) held.push(mode);
    else removeFrom(held, mode);
    const scroll = held.findLast(({ scrolls }) => scrolls);
    this.isActive = held.length > 0;
    this.scrolls = scroll !== undefined;
    this.factor = held.reduce((total, each) => (each.scrolls && each !== scroll ? total : total * each.factor), 1);
  }
}
