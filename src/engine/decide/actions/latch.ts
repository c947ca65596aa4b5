import { removeFrom } from '../../core/lists.js';
import type { Binding, LatchAction } from '../../core/profile.js';
import type { BoundNode } from '../state/bound-node.js';
import type { Keymap } from '../state/keymap.js';
import { Press } from '../state/press.js';
import { TriggerKeys } from '../state/trigger-keys.js';
import type { ActionContext } from './context.js';

interface Latch {
  id: string;
  held: Press;
  keymap: Keymap;
  keys: TriggerKeys | null;
}

/** Actions that one press holds and the next lets go. */
export class Latches {
  private readonly latches: Latch[] = [];

  constructor(private readonly context: ActionContext) {}

  get any(): boolean {
    return this.latches.length > 0;
  }

  toggle({ id, action }: LatchAction, press: Press): void {
    const { context } = this;
    const { node } = press;
    const latched = this.latches.find((latch) => latch.id === id && latch.held.node.device === node.device);
    if (latched !== undefined) return this.letGo(latched, false);
    const held = Press.hold(node, press.control, press.time);
    held.keepsModifiers = true;
    this.latches.push({ id, held, keymap: node.keymap, keys: TriggerKeys.of(press, context.nodes) });
    context.perform(action, held);
  }

  /** The keys that set a latch let it go, even where a change of window or the latch itself has taken their binding away. */
  bindingFor(node: BoundNode, control: number): Binding | null {
    for (const { keys } of this.latches) if (keys?.areRepeatedBy(node, control) === true) return keys.binding;
    return null;
  }

  /** A latch that no held keys can find again must not outlast the file that could. */
  dropStranded(): void {
    for (const latch of [...this.latches])
      if (latch.keys === null && latch.keymap !== latch.held.node.keymap) this.letGo(latch, true);
  }

  /** Those of one device, or all. */
  cancel(node?: BoundNode): void {
    for (const latch of [...this.latches]) if (node === undefined || latch.held.node === node) this.letGo(latch, true);
  }

  private letGo(latch: Latch, cancelled: boolean): void {
    if (removeFrom(this.latches, latch)) latch.held.end(cancelled);
  }
}
