import { EV_REL, REL_X, REL_Y } from '../../keys/codes.js';
import { whole } from '../emit/motion.js';
import type { InputNode } from './input-node.js';

/** The motion of a mouse or trackball while a `pointer` action is held. At other times it passes untouched. */
export class Ball {
  private x = 0;
  private y = 0;
  private carryX = 0;
  private carryY = 0;

  constructor(private readonly node: InputNode) {}

  moved(code: number, value: number): void {
    if (code === REL_X) this.x += value;
    else this.y += value;
  }

  endFrame(): void {
    const { x, y, node } = this;
    if (x === 0 && y === 0) return;
    this.x = this.y = 0;
    const { motion } = node.context;
    if (motion.modes.scrolls) return motion.glide(x, y);
    // It stays on the clone, so that the desktop's speed for this device still applies.
    this.carryX = this.send(REL_X, this.carryX + x * motion.modes.factor);
    this.carryY = this.send(REL_Y, this.carryY + y * motion.modes.factor);
  }

  /** Returns the fraction that is left. */
  private send(code: number, distance: number): number {
    const counts = whole(distance);
    if (counts !== 0) this.node.outputs.forward(EV_REL, code, counts);
    return distance - counts;
  }
}
